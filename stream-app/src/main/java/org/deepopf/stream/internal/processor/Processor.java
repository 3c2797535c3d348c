package org.deepopf.stream.internal.processor;

import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.GroupLag;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.Clients;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.ResumePoints;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.runtime.WorkAhead;
import org.deepopf.stream.internal.situation.ResultFollower;
import org.deepopf.stream.internal.telemetry.Arrival;
import org.deepopf.stream.internal.telemetry.Changelog;
import org.deepopf.stream.internal.telemetry.PointsAssignor;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.telemetry.TelemetryShifts;
import org.deepopf.stream.internal.telemetry.TelemetryStage;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.deepopf.stream.internal.topology.DispatchTopology;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/** The stream processor: the topology under Kafka Streams, with its probes, metrics and console. */
public final class Processor implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);

  /** A solve that is still under way at a stop is thrown away, so it is not waited for long. */
  private static final Duration SOLVE_PATIENCE = Duration.ofSeconds(3);

  private static final int READINGS_HELD = 8000;

  private final KafkaSettings kafka;
  private final Models models;
  private final Options options;
  private final Consumer<String> log;
  private final RegistryWait registryWait;
  private final Monitor monitor;
  private volatile @Nullable Endpoints web;
  private volatile @Nullable GroupAdmin admin;
  private volatile @Nullable Running running;

  /** The parts of a started processor. */
  private record Running(
      RunningTopology topology,
      Clients clients,
      Readiness readiness,
      KafkaStreamsMetrics metrics) {}

  /**
   * What to run.
   *
   * @param applicationId instances with the same id share the partitions
   * @param creation how missing topics are created
   * @param answerAgain whether records that have results are answered again if the group's offsets
   *     say so
   * @param registryPatience how long a record waits while the registry refuses its schema
   * @param commitPatience how long a partition may go without a commit before the instance is not
   *     ready
   */
  public record Options(
      String applicationId,
      int threads,
      TopicNames topics,
      TopicSettings creation,
      boolean answerAgain,
      Duration registryPatience,
      Duration commitPatience) {
    public static final Duration COMMIT_PATIENCE = Duration.ofSeconds(15);

    /** Returns one thread on the live topics. */
    public static Options of(String applicationId) {
      return of(applicationId, TopicNames.LIVE);
    }

    /** Returns one thread on some topics. */
    public static Options of(String applicationId, TopicNames topics) {
      return new Options(
          applicationId,
          1,
          topics,
          TopicSettings.DEFAULTS,
          false,
          RegistryWait.USUAL_PATIENCE,
          COMMIT_PATIENCE);
    }
  }

  /** Prepares a processor, which contacts nothing until it is started. */
  public Processor(KafkaSettings kafka, Models models, Options options, Consumer<String> log) {
    this.kafka = kafka;
    this.models = models;
    this.options = options;
    this.log = log;
    this.registryWait = new RegistryWait(kafka.registry(), options.registryPatience(), log);
    this.monitor = new Monitor(models);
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

  /**
   * Serves the probes, the metrics and the console from now on, and returns their address. Call it
   * before {@link #start}.
   *
   * @param simulated whether snapshots keep a time of their own, and not the clock's
   */
  public URI serve(HttpSettings http, boolean simulated) {
    var follower = new ResultFollower(kafka, models, simulated);
    var endpoints = new Endpoints(http, follower, models, metrics(), this::health);
    web = endpoints;
    return endpoints.address();
  }

  /** Creates the missing topics, registers the schemas, and starts the stream threads. */
  public RunningTopology start() {
    return start(TelemetrySettings.NONE);
  }

  /** As {@link #start()}, and also assembles snapshots from telemetry. */
  public RunningTopology start(TelemetrySettings telemetry) {
    TopicNames topics = options.topics();
    List<String> inputs =
        telemetry.isEmpty()
            ? List.of(topics.snapshots())
            : List.of(topics.snapshots(), topics.telemetry());
    options.creation().createMissing(kafka, topics.all());
    RecordLimits results = RecordLimits.of(kafka, topics.outputs());
    RecordLimits scans =
        telemetry.isEmpty() ? results : RecordLimits.of(kafka, List.of(topics.snapshots()));
    var config = new HashMap<>(PointsAssignor.config(telemetry.points().size()));
    config.putAll(
        KafkaTuning.streams(
            kafka, options.applicationId(), options.threads(), results.and(scans).bytes()));
    var steps =
        new DispatchSteps(models, kafka.registry(), registryWait, new Outputs(topics, results));
    TelemetryStage stage = telemetry.isEmpty() ? null : stage(telemetry, results, scans);
    options.creation().createMissing(kafka, inputs);

    var group = new GroupAdmin(kafka, String.valueOf(config.get("application.id")));
    admin = group;
    var resume = new ResumePoints(kafka, group, topics, inputs, options.answerAgain(), log);
    var changelog = new Changelog(kafka, group, topics.telemetry(), log);
    StreamsBuilder builder = new StreamsBuilder();
    Map<String, WorkAhead<?>> work = new HashMap<>();
    var outcomes =
        new WorkAhead<Step>(
            KafkaTuning.resultsHeld(models.mostBuses()),
            partition -> shift(partition, steps, resume));
    work.put(topics.snapshots(), outcomes);
    DispatchTopology.addTo(builder, steps.outputs(), outcomes::take, monitor::published);
    if (stage != null) {
      var arrivals =
          new WorkAhead<Arrival>(
              READINGS_HELD, new TelemetryShifts(kafka, group, stage, changelog, resume)::open);
      work.put(topics.telemetry(), arrivals);
      stage.addTo(builder, arrivals::take);
    }

    var clients = new Clients(work, monitor);
    var topology = new RunningTopology(builder.build(), config, clients, changelog::repairs, log);
    var readiness =
        new Readiness(
            topology,
            new GroupLag(kafka, group, inputs, log),
            clients.uncommitted(),
            registryWait,
            options.commitPatience(),
            log);
    readiness.addGauges(metrics());
    running = new Running(topology, clients, readiness, bind(topology));
    Endpoints endpoints = web;
    if (endpoints != null) {
      endpoints.follow(steps);
    }
    return topology;
  }

  private TelemetryStage stage(
      TelemetrySettings telemetry, RecordLimits results, RecordLimits scans) {
    RecordLimits both = results.and(scans);
    var outputs =
        new Outputs(
            options.topics(),
            new RecordLimits(results.bytes(), both.pastMs(), both.futureMs(), results.needsKey()));
    return new TelemetryStage(
        telemetry,
        models::grid,
        kafka.registry(),
        registryWait,
        outputs,
        scans.bytes(),
        metrics().registry(),
        monitor::published);
  }

  /**
   * Takes over a partition of snapshots. The last one that has a result is read only to be
   * committed.
   */
  private WorkAhead.Shift<Step> shift(
      TopicPartition partition, DispatchSteps steps, ResumePoints resume) {
    long answered = resume.answeredThrough(partition);
    var newest =
        new NewestSnapshots(kafka, steps.audits(), options.topics().audit(), partition, log);
    return new WorkAhead.Shift<>(
        answered,
        input ->
            input.source().offset() <= answered
                ? new Step.Repeated(input)
                : newest.mark(steps.answer(steps.decode(input))));
  }

  private KafkaStreamsMetrics bind(RunningTopology topology) {
    KafkaStreamsMetrics binder = topology.metrics();
    binder.bindTo(metrics().registry());
    return binder;
  }

  /** Returns how many answers and rejections this processor has committed. */
  public long committed() {
    return monitor.outcomes();
  }

  /** Returns how many of those were rejections. */
  public long rejections() {
    return monitor.rejections();
  }

  private int tasks() {
    Running now = running;
    return now == null ? 0 : now.topology().tasks();
  }

  private Health health() {
    Running now = running;
    return now == null ? Readiness.STARTING : now.readiness().health();
  }

  /**
   * Commits what is done, and leaves the group. Returns false if a thread is still at work. Its
   * snapshot will be answered by whoever takes its partition.
   */
  public boolean stop() {
    Running now = running;
    boolean stopped = true;
    if (now != null) {
      now.readiness().close();
      now.metrics().close();
      stopped = now.topology().stop(STOP_PATIENCE) && now.clients().awaitWorkers(SOLVE_PATIENCE);
    }
    GroupAdmin group = admin;
    if (group != null) {
      group.close();
    }
    Endpoints endpoints = web;
    if (endpoints != null) {
      endpoints.close();
    }
    return stopped;
  }

  @Override
  public void close() {
    stop();
  }
}
