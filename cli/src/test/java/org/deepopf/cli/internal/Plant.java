package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.engine.Bundle;
import org.deepopf.lab.internal.demo.DemoFiles;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.TrainedLoads;
import org.deepopf.stream.internal.topology.TopicNames;

/** A cluster, real {@code run} processes on it, and numbered events of which some are bad. */
final class Plant implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final int BAD_EVERY = 97;

  final LocalCluster cluster;
  final KafkaSettings kafka;
  Path model;
  final Bundle bundle = DemoFiles.bundle();

  private final Path folder;
  private final List<Spawned> processes = new ArrayList<>();
  private final TrainedLoads loads = new TrainedLoads(bundle, 7);
  private final EventSerde<LoadSnapshot> serde;
  private final Producer<byte[], byte[]> producer;
  private int sent;

  Plant(Path folder) throws IOException {
    this(folder, LocalCluster.start(folder.resolve("cluster")));
  }

  private Plant(Path folder, LocalCluster cluster) throws IOException {
    this(folder, cluster, KafkaSettings.of(cluster.bootstrap(), cluster.registryUrl()));
  }

  /** Sends with the given settings. The cluster, unless it is null, is closed with the plant. */
  Plant(Path folder, LocalCluster cluster, KafkaSettings kafka) throws IOException {
    this.folder = folder;
    this.cluster = cluster;
    this.kafka = kafka;
    model = folder.resolve("model");
    bundle.write(model);
    if (cluster != null) {
      TopicSettings.DEFAULTS.createMissing(kafka, TopicNames.LIVE.all());
    }
    serde = new EventSerde<>(LoadSnapshot.class, kafka.registry());
    serde.prepare(Topics.SNAPSHOTS);
    producer = new KafkaProducer<>(kafka.with("batch.size", "200000").producerConfig());
  }

  static boolean isBad(int event) {
    return event % BAD_EVERY == 0;
  }

  /** Returns a command's arguments, with the bundle and the cluster. */
  Object[] command(Object... args) {
    Stream<Object> ours =
        Stream.of(
            "--model", model, "--bootstrap", kafka.bootstrap(), "--registry", kafka.registry());
    return Stream.concat(Arrays.stream(args), ours).toArray();
  }

  /** Starts a command as a process, with these variables. */
  Spawned spawn(Map<String, String> environment, Object... args) throws IOException {
    Path log = Files.createTempFile(folder, "process", ".log");
    ProcessBuilder builder = Run.process(command(args)).directory(folder.toFile());
    builder.environment().putAll(environment);
    processes.add(
        new Spawned(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log));
    return processes.get(processes.size() - 1);
  }

  int sent() {
    return sent;
  }

  void send(int count) {
    send(count, 0);
  }

  /** Sends the next events, keyed by their number, under a schema id or, for 0, our own. */
  void send(int count, int schemaId) {
    AtomicReference<Exception> lost = new AtomicReference<>();
    for (int end = sent + count; sent < end; sent++) {
      String id = Integer.toString(sent);
      LoadSnapshot event = Snapshots.toEvent("demo", id, Instant.ofEpochSecond(sent), loads.next());
      int fault = isBad(sent) ? sent % 3 : -1;
      if (fault == 0) {
        event.setGridId("nowhere");
      } else if (fault == 1) {
        event.setGeneratorsOut(List.of(-1));
      }
      byte[] value = serde.encode(Topics.SNAPSHOTS, event);
      if (schemaId != 0) {
        ByteBuffer.wrap(value).putInt(1, schemaId);
      }
      producer.send(
          new ProducerRecord<>(
              Topics.SNAPSHOTS, id.getBytes(UTF_8), fault == 2 ? Arrays.copyOf(value, 50) : value),
          (place, failure) -> lost.compareAndSet(null, failure));
    }
    producer.flush();
    if (lost.get() != null) {
      throw new AssertionError("An event never reached the broker.", lost.get());
    }
  }

  /** Waits until a process is ready, and returns the address of its console. */
  static URI console(Spawned process) throws Exception {
    return URI.create(process.awaitLine(" is ready").replaceAll(".* ", ""));
  }

  static String call(HttpRequest.Builder request) throws Exception {
    return HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }

  /** Returns the sum of the series whose lines start with the text. */
  static double metric(URI console, String prefix) throws Exception {
    return call(HttpRequest.newBuilder(console.resolve("/metrics")))
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  /** Waits for a condition, and shows what the processes said if it never holds. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      boolean deserted = processes.stream().noneMatch(it -> it.process().isAlive());
      if (deserted || System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("Waited in vain for " + what + ":\n" + logs());
      }
      Thread.sleep(20);
    }
  }

  String logs() throws IOException {
    StringBuilder logs = new StringBuilder();
    for (Spawned process : processes) {
      logs.append(process.output());
    }
    return logs.toString();
  }

  @Override
  public void close() {
    processes.forEach(Spawned::close);
    producer.close(Duration.ZERO);
    if (cluster != null) {
      cluster.close();
    }
  }
}
