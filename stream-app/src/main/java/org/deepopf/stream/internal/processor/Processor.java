package org.deepopf.stream.internal.processor;

import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.GroupLag;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.Clients;
import org.deepopf.stream.internal.runtime.InputTopics;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.ResumePoints;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.runtime.Transactions;
import org.deepopf.stream.internal.situation.ResultFollower;
import org.deepopf.stream.internal.telemetry.Changelog;
import org.deepopf.stream.internal.telemetry.PointsAssignor;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.telemetry.TelemetryStage;
import org.deepopf.stream.internal.topology.AnswerSizes;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/** The stream processor: the topology under Kafka Streams, with its probes, metrics and console. */
public final class Processor implements AutoCloseable {
  /** Work that is still under way at a stop is done again, so it is not waited for long. */
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(3);

  private final KafkaSettings kafka;
  private final Models models;
  private final Options options;
  private final Consumer<String> log;
  private final RegistryWait registryWait;
  private final Monitor monitor;
  private final Transactions transactions;
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(4);
  private volatile @Nullable Endpoints web;
  private volatile @Nullable GroupAdmin admin;
  private volatile @Nullable Running running;

  /** The parts of a started processor. */
  private record Running(
      RunningTopology topology,
      Clients clients,
      Readiness readiness,
      OtherWriters otherWriters,
      KafkaStreamsMetrics metrics) {}

  /**
   * What to run.
   *
   * @param applicationId instances with the same id share the partitions
   * @param threads the stream threads, or {@link #ENOUGH_THREADS}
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

    /** One thread for each partition of the snapshots, up to the cores. */
    public static final int ENOUGH_THREADS = 0;

    /** Returns how many threads to start. */
    public int threads(int partitions) {
      return threads != ENOUGH_THREADS
          ? threads
          : Math.min(partitions, Runtime.getRuntime().availableProcessors());
    }

    /** Returns the same with the threads that {@code run} has by default. */
    public Options withEnoughThreads() {
      return new Options(
          applicationId,
          ENOUGH_THREADS,
          topics,
          creation,
          answerAgain,
          registryPatience,
          commitPatience);
    }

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
    this.transactions = new Transactions(monitor);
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
    try {
      return launch(telemetry);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(kafka, e);
    }
  }

  private RunningTopology launch(TelemetrySettings telemetry) {
    TopicNames topics = options.topics();
    List<String> inputs =
        telemetry.isEmpty()
            ? List.of(topics.snapshots())
            : List.of(topics.snapshots(), topics.telemetry());
    TelemetryStage.check(telemetry, models::grid);
    options
        .creation()
        .createMissing(
            kafka, Stream.concat(topics.all().stream(), inputs.stream()).distinct().toList());
    RecordLimits results = RecordLimits.of(kafka, topics.outputs());
    RecordLimits scans =
        telemetry.isEmpty() ? results : RecordLimits.of(kafka, List.of(topics.snapshots()));
    var config = new HashMap<>(PointsAssignor.config(telemetry.points().size()));
    String id =
        String.valueOf(
            kafka.streamsConfig().getOrDefault("application.id", options.applicationId()));
    var group = new GroupAdmin(kafka, id);
    admin = group;
    config.putAll(
        KafkaTuning.streams(
            kafka,
            id,
            options.threads(group.partitions(topics.snapshots()).size()),
            results.and(scans).bytes(),
            KafkaTuning.areQuick(models.mostBuses(), !telemetry.isEmpty())));

    var inputTopics = new InputTopics(group, inputs);
    var outputs = new Outputs(topics, results, group.group(), inputTopics.ids());
    AnswerSizes.check(models, outputs, telemetry::intervalsAhead, log);
    var steps = new DispatchSteps(models, kafka.registry(), registryWait, outputs);
    var resume = new ResumePoints(kafka, group, inputTopics.ids(), log);
    var changelog = new Changelog(kafka, group, topics.telemetry(), log);
    var whole = new WholeTopology(kafka, resume, transactions, monitor::published);
    whole.addDispatch(steps, log);
    if (!telemetry.isEmpty()) {
      whole.addTelemetry(stage(telemetry, outputs, scans), topics.telemetry(), group, changelog);
    }
    if (!options.answerAgain()) {
      resume.skipAnswered(topics);
      if (!telemetry.isEmpty()) {
        resume.skipAssembled(topics, changelog::isBlank);
      }
    }

    var otherWriters = new OtherWriters(kafka, topics.audit(), group.group(), log);
    timer.execute(new LastVersions(kafka, steps.audits(), models, log).before(topics.audit()));
    var clients = new Clients(transactions, inputTopics);
    var topology = new RunningTopology(whole.build(), config, clients, changelog::repairs, log);

    var lag = new GroupLag(kafka, group, inputs, log);
    var readiness =
        new Readiness(topology, lag, transactions, registryWait, options.commitPatience(), log);
    readiness.addGauges(metrics());
    running = new Running(topology, clients, readiness, otherWriters, bind(topology));
    repeat(readiness::look, topology);
    repeat(inputTopics::look, topology);
    repeat(otherWriters::look, topology);
    Endpoints endpoints = web;
    if (endpoints != null) {
      endpoints.follow(steps);
    }
    return topology;
  }

  private TelemetryStage stage(TelemetrySettings telemetry, Outputs results, RecordLimits scans) {
    RecordLimits own = results.limits();
    RecordLimits both = own.and(scans);
    var limits = new RecordLimits(own.bytes(), both.pastMs(), both.futureMs(), own.needsKey());
    return new TelemetryStage(
        telemetry,
        models::grid,
        models::security,
        kafka.registry(),
        registryWait,
        new Outputs(results.topics(), limits, results.writer(), results.inputs()),
        scans.bytes(),
        metrics().registry(),
        monitor::published);
  }

  /** Takes a look every second. One that throws stops the processor. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  private void repeat(Runnable look, RunningTopology topology) {
    Runnable task =
        () -> {
          try {
            look.run();
          } catch (RuntimeException e) {
            topology.fail(e);
          }
        };
    timer.scheduleWithFixedDelay(task, 1, 1, TimeUnit.SECONDS);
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
      registryWait.stop();
      if (!now.topology().stop(STOP_PATIENCE)) {
        now.clients().cutOff();
        stopped = now.topology().stop(STOP_PATIENCE);
      }
    }
    timer.shutdownNow();
    if (now != null) {
      now.otherWriters().close();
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
