package org.deepopf.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class LocalClusterTest {
  @TempDir Path folder;

  @Test
  void committedRecordsAndSchemasSurviveARestartAndAnAbandonedTransactionDoesNot()
      throws Exception {
    Path data = folder.resolve("with a space");
    int port;
    int registryPort;
    try (var cluster = LocalCluster.start(data)) {
      port = URI.create("//" + cluster.bootstrap()).getPort();
      registryPort = URI.create(cluster.registryUrl()).getPort();
      new RegistryCalls(cluster.registryUrl()).post("/subjects/s/versions", "\"int\"");
      var dead = transactional(cluster, "dead", 2000);
      try (var live = transactional(cluster, "live", 60_000)) {
        send(live, "first");
        live.commitTransaction();
        send(dead, "abandoned");
        dead.close(Duration.ZERO);
        send(live, "second");
        live.commitTransaction();
      }
      assertThat(readTwo(cluster)).containsExactly("first", "second");
      assertThatThrownBy(() -> LocalCluster.start(data)).hasMessageContaining("is in use");
    }
    try (var cluster = LocalCluster.start(data, port, registryPort)) {
      assertThat(readTwo(cluster)).containsExactly("first", "second");
      assertThat(new RegistryCalls(cluster.registryUrl()).get("/schemas/ids/1/schema").text())
          .isEqualTo("'int'");
    }
  }

  @Test
  void aBusyPortIsNamed() throws IOException {
    try (var busy = new ServerSocket(0, 1, InetAddress.getByName(Ports.HOST))) {
      int port = busy.getLocalPort();
      assertThatThrownBy(() -> LocalCluster.start(folder, port, 0))
          .hasMessageStartingWith("The broker cannot listen on port " + port);
      assertThatThrownBy(() -> LocalCluster.start(folder, 0, port))
          .hasMessageStartingWith("The registry cannot listen on port " + port);
    }
  }

  @Test
  void foldersThatAreNotOursAreLeftAlone() throws IOException {
    Files.createDirectories(folder.resolve("theirs/kafka"));
    Files.createDirectories(folder.resolve("newer"));
    Files.writeString(folder.resolve("newer/cluster.properties"), "format=2\nid=x\n");
    Files.writeString(folder.resolve("file"), "");

    assertThatThrownBy(() -> LocalCluster.start(folder.resolve("theirs")))
        .hasMessageContaining("not ours");
    assertThatThrownBy(() -> LocalCluster.start(folder.resolve("newer")))
        .hasMessageContaining("newer release");
    assertThatThrownBy(() -> LocalCluster.start(folder.resolve("file")))
        .hasMessageContaining("not a folder");
  }

  private static KafkaProducer<String, String> transactional(
      LocalCluster cluster, String id, int timeoutMs) {
    var producer =
        new KafkaProducer<>(
            Map.<String, Object>of(
                "bootstrap.servers",
                cluster.bootstrap(),
                "transactional.id",
                id,
                "transaction.timeout.ms",
                timeoutMs),
            new StringSerializer(),
            new StringSerializer());
    producer.initTransactions();
    return producer;
  }

  private static void send(KafkaProducer<String, String> producer, String value) throws Exception {
    producer.beginTransaction();
    producer.send(new ProducerRecord<>("topic", 0, "key", value)).get();
  }

  private static List<String> readTwo(LocalCluster cluster) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            cluster.bootstrap(),
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest");
    try (var consumer =
        new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition("topic", 0)));
      List<String> values = new ArrayList<>();
      while (values.size() < 2) {
        consumer.poll(Duration.ofMillis(100)).forEach(it -> values.add(it.value()));
      }
      return values;
    }
  }
}
