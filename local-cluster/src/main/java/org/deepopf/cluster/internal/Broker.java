package org.deepopf.cluster.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** One Kafka node that is both broker and KRaft controller. */
final class Broker implements AutoCloseable {
  private static final int NODE_ID = 1;
  private static final int EXIT_UNUSABLE = 2;
  private static final String CONTROLLER = "CONTROLLER";
  private static final String IDENTITY = "meta.properties";

  private static final Map<String, String> TUNING =
      Map.ofEntries(
          // One node, with small internal topics that are quick to create and load.
          Map.entry("offsets.topic.replication.factor", "1"),
          Map.entry("offsets.topic.num.partitions", "1"),
          Map.entry("transaction.state.log.replication.factor", "1"),
          Map.entry("transaction.state.log.min.isr", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          Map.entry("share.coordinator.state.topic.replication.factor", "1"),
          Map.entry("share.coordinator.state.topic.min.isr", "1"),
          // A dead producer's transaction holds readers up until this sweep finds it.
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "500"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          Map.entry("group.min.session.timeout.ms", "1000"),
          // Under the streams protocol the broker sets what the processor otherwise chooses.
          Map.entry("group.streams.initial.rebalance.delay.ms", "0"),
          Map.entry("group.streams.min.session.timeout.ms", "2000"),
          Map.entry("group.streams.session.timeout.ms", "8000"),
          Map.entry("group.streams.min.heartbeat.interval.ms", "500"),
          Map.entry("group.streams.heartbeat.interval.ms", "1000"),
          Map.entry("broker.heartbeat.interval.ms", "500"),
          // A topic that another program's first write creates is like the ones we create.
          Map.entry("num.partitions", "4"),
          Map.entry("log.retention.ms", "-1"),
          Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20)),
          // The system's own sizing, since the default buffers hold barely one loopback packet.
          Map.entry("socket.receive.buffer.bytes", "-1"),
          Map.entry("socket.send.buffer.bytes", "-1"),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "4"),
          Map.entry("background.threads", "2"));

  private final KafkaRaftServer server;

  private Broker(KafkaRaftServer server) {
    this.server = server;
  }

  /** Returns once the broker serves clients. */
  static Broker start(Path data, String clusterId, int port, @Nullable BrokerLogin login) {
    Exit.setHaltProcedure(explained(data, Runtime.getRuntime()::halt));
    Exit.setExitProcedure(explained(data, System::exit));
    KafkaRaftServer server = null;
    try {
      if (!Files.exists(data.resolve(IDENTITY))) {
        format(data, clusterId, login);
      }
      server = new KafkaRaftServer(new KafkaConfig(config(data, port, login), false), Time.SYSTEM);
      server.startup();
      return new Broker(server);
    } catch (Exception e) { // Scala throws checked exceptions that it does not declare.
      if (server != null) {
        server.shutdown();
      }
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String reason = String.valueOf(cause.getMessage()).replaceAll("\\s+", " ");
      throw new ClusterException(
          "The broker could not start on port " + port + " from " + data + ": " + reason, e);
    }
  }

  /** Kafka ends the whole process when it cannot write, and says why only in its log. */
  private static Exit.Procedure explained(Path data, IntConsumer end) {
    return (code, message) -> {
      System.err.printf(
          "The broker in %s has failed, and its disk has %d MB free. Free some space if that is too"
              + " little, or run again with DEEPOPF_LOG=warn for the details.%n",
          data, data.toFile().getUsableSpace() >> 20);
      end.accept(EXIT_UNUSABLE);
    };
  }

  private static void format(Path data, String clusterId, @Nullable BrokerLogin login)
      throws Exception {
    List<String> accounts =
        login == null
            ? List.of()
            : List.of(
                "SCRAM-SHA-512=[name=%s,password=%s]".formatted(login.user(), login.password()));
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(NODE_ID)
        .setClusterId(clusterId)
        .addDirectory(data.toString())
        .setMetadataLogDirectory(data.toString())
        .setControllerListenerName(CONTROLLER)
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .setScramArguments(accounts)
        .run();
    // On a full disk Kafka leaves this file empty without a word, and would never start from it.
    Path identity = data.resolve(IDENTITY);
    if (Files.size(identity) == 0) {
      Files.delete(identity);
      throw new IOException(
          "Cannot write " + identity + ". Free some space on its disk, or give another folder.");
    }
  }

  private static Map<String, String> config(Path data, int port, @Nullable BrokerLogin login) {
    String controller = Ports.HOST + ":" + Ports.claim(0, "controller");
    String listeners =
        "CLIENT://%s:%s,INTERNAL://%s:%s"
            .formatted(Ports.HOST, port, Ports.HOST, Ports.claim(0, "broker"));
    Map<String, String> config = new HashMap<>(TUNING);
    config.put("process.roles", "broker,controller");
    config.put("node.id", Integer.toString(NODE_ID));
    config.put("log.dirs", data.toString());
    config.put("controller.quorum.voters", NODE_ID + "@" + controller);
    config.put("controller.listener.names", CONTROLLER);
    config.put("inter.broker.listener.name", "INTERNAL");
    config.put("listeners", listeners + "," + CONTROLLER + "://" + controller);
    config.put("advertised.listeners", listeners);
    config.put(
        "listener.security.protocol.map",
        "CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT,CLIENT:"
            + (login == null ? "PLAINTEXT" : "SASL_SSL"));
    if (login != null) {
      config.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
      config.put(
          "listener.name.client.scram-sha-512.sasl.jaas.config",
          "org.apache.kafka.common.security.scram.ScramLoginModule required;");
      config.put("ssl.keystore.type", "PKCS12");
      config.put("ssl.keystore.location", login.keystore().toString());
      config.put("ssl.keystore.password", login.keystorePassword());
    }
    return config;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
