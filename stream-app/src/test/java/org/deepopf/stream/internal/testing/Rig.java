package org.deepopf.stream.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.processor.Processor;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.topology.TopicNames;

/** Topics of a test's own on the module's one broker, with a producer and a processor for them. */
public final class Rig implements AutoCloseable {
  public static final LocalCluster CLUSTER = startCluster();
  public static final TopicSettings TWO_PARTITIONS = new TopicSettings(2, TopicSettings.FOREVER);

  private static final AtomicInteger RIGS = new AtomicInteger();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  public final String name = "rig" + RIGS.incrementAndGet();
  public final TopicNames topics;
  public final List<String> log = new CopyOnWriteArrayList<>();
  public final KafkaSettings kafka;

  private final Producer<byte[], byte[]> producer;
  private final EventSerde<LoadSnapshot> serde;
  private Processor processor;
  private int port;

  public Rig() {
    this(settings());
  }

  public Rig(KafkaSettings kafka) {
    this(kafka, null);
  }

  /** The telemetry stage writes to the live topic of snapshots, so only one test can take that. */
  public Rig(KafkaSettings kafka, String snapshots) {
    this.kafka = kafka;
    topics =
        new TopicNames(
            snapshots == null ? name + "-in" : snapshots,
            name + "-dispatch",
            name + "-audit",
            name + "-rejected");
    TWO_PARTITIONS.createMissing(kafka, topics.all());
    producer = new KafkaProducer<>(kafka.with("max.request.size", "8000000").producerConfig());
    serde = new EventSerde<>(LoadSnapshot.class, kafka.registry());
  }

  public static KafkaSettings settings() {
    return KafkaSettings.of(CLUSTER.bootstrap(), CLUSTER.registryUrl());
  }

  /** Starts a processor, on the port of the one before if there was one. */
  public Processor start(Models models) {
    return start(models, TelemetrySettings.NONE);
  }

  public Processor start(Models models, TelemetrySettings telemetry) {
    processor =
        new Processor(
            kafka, models, new Processor.Options(name, 1, topics, TWO_PARTITIONS), log::add);
    port = processor.serve(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    RunningTopology.await(processor.start(telemetry).running());
    return processor;
  }

  public byte[] encode(LoadSnapshot snapshot) {
    return serde.encode(topics.snapshots(), snapshot);
  }

  /** Sends to the first partition, so that all stay in order. */
  public void send(LoadSnapshot snapshot) {
    send(snapshot.getSnapshotId(), encode(snapshot));
  }

  public void send(String key, byte[] value) {
    send(new ProducerRecord<>(topics.snapshots(), 0, key.getBytes(UTF_8), value));
  }

  public void send(ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }

  public void flush() {
    producer.flush();
  }

  public void awaitCommitted(long outcomes) throws Exception {
    Fixtures.await(outcomes + " outcomes", () -> processor.committed() >= outcomes);
  }

  /** Returns a topic's committed records, partition by partition. */
  public List<ConsumerRecord<byte[], byte[]>> read(String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (var span : PartitionReader.spans(kafka, topic)) {
      try (var reader = new PartitionReader(kafka, span)) {
        for (var record = reader.next(); record != null; record = reader.next()) {
          records.add(record);
        }
      }
    }
    return records;
  }

  public URI uri(String path) {
    return URI.create("http://localhost:" + port + path);
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return call(HttpRequest.newBuilder(uri(path)));
  }

  public static HttpResponse<String> call(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Registers a schema as another program would, and returns its id. */
  public static int register(String registryUrl, String subject, String schema) throws Exception {
    var json = new ObjectMapper();
    var request =
        HttpRequest.newBuilder(URI.create(registryUrl + "/subjects/" + subject + "/versions"))
            .header("Content-Type", "application/json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    json.createObjectNode().put("schema", schema).toString()));
    return json.readTree(call(request).body()).get("id").intValue();
  }

  /** Returns the sum of the series whose lines start with the text. */
  public double metric(String prefix) throws IOException, InterruptedException {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  @Override
  public void close() {
    producer.close();
    if (processor != null) {
      processor.close();
    }
  }

  private static LocalCluster startCluster() {
    try {
      Path folder = Files.createTempDirectory("deepopf-test");
      LocalCluster cluster = LocalCluster.start(folder);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(cluster, folder)));
      return cluster;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void remove(LocalCluster cluster, Path folder) {
    cluster.close();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
