package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.SettingSources;

/**
 * Three brokers on loopback, each a process of its own and a controller too. Clients log in, and an
 * authorizer denies them whatever they have not been granted. Only {@code admin} may do everything.
 */
final class BrokerTrio implements AutoCloseable {
  static final int SIZE = 3;

  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";
  private static final List<String> USERS =
      List.of("admin", "deepopf", "deepopf-replay", "scada", "market");

  private final Path folder;
  private final int[] ports = freePorts(3 * SIZE);
  private final Spawned[] brokers = new Spawned[SIZE];

  BrokerTrio(Path folder) {
    this.folder = folder;
  }

  /** Returns once all three serve clients. */
  void start() throws IOException, InterruptedException {
    String clusterId = Uuid.randomUuid().toString();
    for (int node = 0; node < SIZE; node++) {
      Files.writeString(config(node), settings(node));
      Run format =
          Run.program(
              java(
                  "kafka.tools.StorageTool",
                  "format",
                  "-t",
                  clusterId,
                  "-c",
                  config(node).toString()));
      assertThat(format.exit()).as(format.err()).isZero();
      start(node);
    }
    try (var admin = new GroupAdmin(as("admin", ""), "none")) {
      while (serving(admin) < SIZE) {
        for (Spawned broker : brokers) {
          assertThat(broker.process().isAlive()).as(broker.output()).isTrue();
        }
        Thread.sleep(200);
      }
    }
  }

  private static int serving(GroupAdmin admin) {
    try {
      return admin.call(it -> it.describeCluster().nodes()).size();
    } catch (RetriableException e) {
      return 0;
    }
  }

  void start(int node) throws IOException {
    brokers[node] = Spawned.start(folder, java("kafka.Kafka", config(node).toString()));
  }

  /** Ends a broker as kill -9 does. */
  void kill(int node) {
    brokers[node].close();
  }

  String bootstrap() {
    return IntStream.range(0, SIZE)
        .mapToObj(it -> "127.0.0.1:" + ports[3 * it])
        .collect(Collectors.joining(","));
  }

  /** Returns a user's settings, as the variables that the commands read. */
  static Map<String, String> environment(String user) {
    return Map.of(
        "DEEPOPF_KAFKA_SECURITY_PROTOCOL",
        "SASL_PLAINTEXT",
        "DEEPOPF_KAFKA_SASL_MECHANISM",
        "PLAIN",
        "DEEPOPF_KAFKA_SASL_JAAS_CONFIG",
        "%s username=\"%s\" password=\"test\";".formatted(LOGIN, user));
  }

  KafkaSettings as(String user, String registryUrl) {
    return SettingSources.read(null, environment(user))
        .with(KafkaSettings.BOOTSTRAP, bootstrap())
        .with(KafkaSettings.REGISTRY_URL, registryUrl);
  }

  /** Runs a script as admin, with Kafka's own tools on its PATH. */
  Run runAsAdmin(Path script) throws IOException {
    Path bin = Files.createDirectories(folder.resolve("bin"));
    for (var tool :
        Map.of("kafka-topics.sh", "TopicCommand", "kafka-acls.sh", "AclCommand").entrySet()) {
      String text =
          "#!/bin/sh\nexec '%s' -XX:TieredStopAtLevel=1 org.apache.kafka.tools.%s \"$@\"\n"
              .formatted(JAVA, tool.getValue());
      Files.writeString(bin.resolve(tool.getKey()), text).toFile().setExecutable(true);
    }
    Path login =
        Files.write(
            folder.resolve("admin.properties"),
            as("admin", "").streamsConfig().entrySet().stream().map(Object::toString).toList());
    var builder =
        new ProcessBuilder(
            "sh",
            script.toString(),
            "--bootstrap-server",
            bootstrap(),
            "--command-config",
            login.toString());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().merge("PATH", bin + ":", (path, first) -> first + path);
    return Run.program(builder);
  }

  @Override
  public void close() {
    Stream.of(brokers).filter(Objects::nonNull).forEach(Spawned::close);
  }

  private Path config(int node) {
    return folder.resolve("broker" + node + ".properties");
  }

  /**
   * Only the wait for a dead broker and the number of internal partitions are below Kafka's
   * defaults.
   */
  private String settings(int node) {
    String listeners =
        "CLIENT://127.0.0.1:%d,INTERNAL://127.0.0.1:%d"
            .formatted(ports[3 * node], ports[3 * node + 1]);
    return """
    process.roles=broker,controller
    node.id=%d
    log.dirs=%s
    controller.quorum.voters=%s
    listeners=%s,CONTROLLER://127.0.0.1:%d
    advertised.listeners=%s
    controller.listener.names=CONTROLLER
    inter.broker.listener.name=INTERNAL
    listener.security.protocol.map=CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
    sasl.enabled.mechanisms=PLAIN
    listener.name.client.plain.sasl.jaas.config=%s %s;
    authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
    super.users=User:admin;User:ANONYMOUS
    auto.create.topics.enable=false
    default.replication.factor=3
    min.insync.replicas=2
    offsets.topic.num.partitions=3
    transaction.state.log.num.partitions=3
    broker.heartbeat.interval.ms=1000
    broker.session.timeout.ms=6000
    """
        .formatted(
            node,
            folder.resolve("data" + node),
            IntStream.range(0, SIZE)
                .mapToObj(it -> it + "@127.0.0.1:" + ports[3 * it + 2])
                .collect(Collectors.joining(",")),
            listeners,
            ports[3 * node + 2],
            listeners,
            LOGIN,
            USERS.stream().map(it -> "user_" + it + "=\"test\"").collect(Collectors.joining(" ")));
  }

  private static ProcessBuilder java(String... mainAndArguments) {
    var command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(List.of(mainAndArguments));
    return new ProcessBuilder(command);
  }

  /** They lie below the ports of outgoing connections, one of which could take a dead broker's. */
  private static int[] freePorts(int count) {
    return IntStream.range(15_000, 20_000).filter(BrokerTrio::isFree).limit(count).toArray();
  }

  private static boolean isFree(int port) {
    try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
