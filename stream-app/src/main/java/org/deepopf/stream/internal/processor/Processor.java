package org.deepopf.stream.internal.processor;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.http.WebServer;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.observe.GroupLag;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.Clients;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.RecordLimit;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.telemetry.TelemetryStage;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.deepopf.stream.internal.topology.DispatchTopology;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/** The stream processor: the topology under Kafka Streams, with its probes, metrics and console. */
public final class Processor implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);

  private final KafkaSettings kafka;
  private final Models models;
  private final Options options;
  private final Consumer<String> log;
  private final RegistryWait registryWait;
  private final Monitor monitor;
  private volatile @Nullable WebServer web;
  private volatile @Nullable GroupLag lag;
  private volatile @Nullable RunningTopology topology;

  /**
   * What to run.
   *
   * @param applicationId instances with the same id share the partitions
   * @param creation how missing topics are created
   */
  public record Options(
      String applicationId, int threads, TopicNames topics, TopicSettings creation) {
    /** Returns one thread on the live topics. */
    public static Options of(String applicationId) {
      return new Options(applicationId, 1, TopicNames.LIVE, TopicSettings.DEFAULTS);
    }
  }

  /** Prepares a processor, which contacts nothing until it is started. */
  public Processor(KafkaSettings kafka, Models models, Options options, Consumer<String> log) {
    this.kafka = kafka;
    this.models = models;
    this.options = options;
    this.log = log;
    this.registryWait = new RegistryWait(log);
    this.monitor = new Monitor(models, options.topics(), this::health);
    Metrics metrics = monitor.metrics();
    metrics.gauge(
        "deepopf.ready", "1 while snapshots are being answered", () -> health().ready() ? 1 : 0);
    metrics.gauge(
        "deepopf.lag.records",
        "Input offsets that the group has yet to commit",
        () -> health().lagRecords());
    metrics.gauge(
        "deepopf.registry.waiting",
        "1 while a record waits for the registry",
        () -> registryWait.waiting() ? 1 : 0);
    metrics.gauge("deepopf.tasks", "Input partitions of this instance", this::tasks);
  }

  public Metrics metrics() {
    return monitor.metrics();
  }

  /** Serves the probes, the metrics and the console from now on, and returns the port. */
  public int serve(InetSocketAddress address) {
    WebServer server = monitor.serve(address);
    web = server;
    return server.port();
  }

  /** Creates the missing topics, registers the schemas, and starts the stream threads. */
  public RunningTopology start() {
    return start(TelemetrySettings.NONE);
  }

  /** As {@link #start()}, and also assembles snapshots from telemetry. */
  public RunningTopology start(TelemetrySettings telemetry) {
    TopicNames topics = options.topics();
    var config =
        KafkaTuning.streams(kafka, options.applicationId(), options.threads(), models.mostBuses());
    options.creation().createMissing(kafka, topics.all());
    Outputs outputs = new Outputs(topics, RecordLimit.of(kafka, topics.outputs()));
    StreamsBuilder builder = new StreamsBuilder();
    DispatchTopology.addTo(
        builder, new DispatchSteps(models, kafka.registry(), registryWait, outputs));
    if (!telemetry.isEmpty()) {
      int snapshotBytes = RecordLimit.of(kafka, List.of(topics.snapshots()));
      new TelemetryStage(
              telemetry,
              this::grid,
              kafka.registry(),
              registryWait,
              outputs,
              snapshotBytes,
              metrics().registry())
          .addTo(builder);
      options.creation().createMissing(kafka, List.of(Topics.TELEMETRY));
    }
    RunningTopology started =
        new RunningTopology(builder.build(), config, Clients.deferring(monitor), log);
    topology = started;
    String group = String.valueOf(config.get("application.id"));
    lag = new GroupLag(kafka, group, topics.snapshots(), log);
    return started;
  }

  /** Returns how many answers and rejections this processor has committed. */
  public long committed() {
    return monitor.outcomes();
  }

  private @Nullable Grid grid(String gridId) {
    return models.current().stream()
        .filter(it -> it.bundle().gridId().equals(gridId))
        .map(ServedModel::grid)
        .findFirst()
        .orElse(null);
  }

  private int tasks() {
    RunningTopology now = topology;
    return now == null ? 0 : now.tasks();
  }

  private Health health() {
    RunningTopology now = topology;
    GroupLag group = lag;
    double records = group == null ? Double.NaN : group.records();
    if (now == null || !now.running().isDone()) {
      return new Health(true, false, "starting", records);
    }
    if (!now.state().isRunningOrRebalancing()) {
      return new Health(now.state() == State.PENDING_SHUTDOWN, false, "stopped", records);
    }
    if (group != null && !group.brokerUp()) {
      return new Health(true, false, "waiting for Kafka", records);
    }
    if (registryWait.waiting()) {
      return new Health(true, false, "waiting for the registry", records);
    }
    return new Health(
        true, true, now.state() == State.RUNNING ? "running" : "rebalancing", records);
  }

  /**
   * Commits what is done, and leaves the group. Returns false if a thread is still at work after 20
   * seconds. Its snapshot will be answered by whoever takes its partition.
   */
  public boolean stop() {
    RunningTopology now = topology;
    if (now != null) {
      now.ended().complete(null);
    }
    registryWait.cancel();
    boolean stopped = now == null || now.stop(STOP_PATIENCE);
    GroupLag group = lag;
    if (group != null) {
      group.close();
    }
    WebServer server = web;
    if (server != null) {
      server.close();
    }
    monitor.close();
    return stopped;
  }

  @Override
  public void close() {
    stop();
  }
}
