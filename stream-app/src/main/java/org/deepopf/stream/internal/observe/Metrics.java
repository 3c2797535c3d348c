package org.deepopf.stream.internal.observe;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.deepopf.engine.SolvedBy;
import org.deepopf.grid.Security;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.schemas.SolutionPath;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.deepopf.stream.internal.events.PlanDigest;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.topology.Step.Cause;

/**
 * The Prometheus metrics. Every series exists from the start, so no event can add one, and a rate
 * sees the first event of its kind.
 */
public final class Metrics {
  private static final double[] COMPUTE_SECONDS = {
    1e-5, 2.5e-5, 5e-5, 1e-4, 2.5e-4, 1e-3, 2.5e-3, 0.01, 0.1, 1, 10, 100
  };
  private static final double[] LATENCY_SECONDS = {
    0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300
  };
  private static final double[] GAPS = {1e-9, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1};

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, GridMeters> grids = new HashMap<>();
  private final Map<Cause, Counter> rejections = new EnumMap<>(Cause.class);
  private final Counter aborts =
      counter("deepopf.transactions.aborted", "Transactions given up and done again", Tags.empty());
  private final MultiGauge modelIds =
      MultiGauge.builder("deepopf.model.info")
          .description("The model that serves a grid")
          .register(registry);
  private final Models models;

  /** Creates the series of these grids. */
  public Metrics(Models models) {
    this.models = models;
    models.gridIds().forEach(grid -> grids.put(grid, new GridMeters(Tags.of("grid", grid))));
    for (Cause cause : Cause.values()) {
      rejections.put(
          cause, counter("deepopf.rejections", "Records rejected", Tags.of("cause", cause.id())));
    }
    new JvmMemoryMetrics().bindTo(registry);
  }

  public MeterRegistry registry() {
    return registry;
  }

  /** Counts a committed answer. One that is superseded says nothing of the grid's present state. */
  public void answered(
      AnswerDigest answer, boolean superseded, long latencyMillis, long nowMillis) {
    FeasibilityAudit audit = answer.audit();
    GridMeters grid = Objects.requireNonNull(grids.get(audit.getGridId()));
    PathMeters path = Objects.requireNonNull(grid.paths.get(audit.getPath()));
    Objects.requireNonNull(path.answers().get(audit.getStatus())).increment();
    Objects.requireNonNull(grid.solvers.get(audit.getSolver())).increment();
    path.compute().record(audit.getComputeMicros() / 1e6);
    grid.latency.record(latencyMillis / 1e3);
    if (audit.getGapBound() != null) {
      grid.gap.record(audit.getGapBound());
    }
    if (audit.getOutOfRange()) {
      grid.outOfRange.increment();
    }
    double shortMw = 0;
    for (double mw : PrimitiveLists.doubles(answer.reserveShortMw())) {
      shortMw += mw;
    }
    if (shortMw > Security.TOLERANCE_MW) {
      grid.reserveShortfalls.increment();
    }
    grid.lastAnswerMillis = nowMillis;
    grid.newestSnapshotMillis.accumulateAndGet(
        Math.min(nowMillis, audit.getTime().toEpochMilli()), Math::max);
    if (superseded) {
      grid.superseded.increment();
    } else {
      grid.uncheckedOutages = audit.getUncheckedOutages();
      grid.uncheckedMw = audit.getUncheckedMw();
      grid.unmonitoredBranches = audit.getUnmonitoredBranches();
      grid.outagesOff = audit.getOutagesOff();
      grid.reserveShortMw = shortMw;
      grid.lossesMw = answer.lossesMw();
      grid.missedTargets = audit.getMissedTargets().size();
      grid.worstBiasMw =
          audit.getWorstFlowBias() == null
              ? Double.NaN
              : Math.abs(audit.getWorstFlowBias().getMw());
      grid.ignoredFlows = audit.getIgnoredFlows().size();
      grid.storedMwh = answer.storedMwh();
      grid.plan = answer.plan();
    }
  }

  /** Counts a committed rejection. */
  public void rejected(Cause cause) {
    Objects.requireNonNull(rejections.get(cause)).increment();
  }

  /** Counts an aborted transaction. */
  public void aborted() {
    aborts.increment();
  }

  /** Adds a gauge. */
  public void gauge(String name, String description, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value).description(description).tags(tags).register(registry);
  }

  /** Adds a counter that is kept elsewhere. */
  public void count(String name, String description, LongSupplier source) {
    FunctionCounter.builder(name, this, it -> (double) source.getAsLong())
        .description(description)
        .register(registry);
  }

  /** Returns all metrics in Prometheus's text format. */
  public synchronized String scrape() {
    modelIds.register(
        models.current().stream()
            .map(it -> Tags.of("grid", it.gridId(), "model_id", it.modelId()))
            .<MultiGauge.Row<?>>map(tags -> MultiGauge.Row.of(tags, 1))
            .toList());
    return registry.scrape();
  }

  private Counter counter(String name, String description, Tags tags) {
    return Counter.builder(name).description(description).tags(tags).register(registry);
  }

  private DistributionSummary histogram(
      String name, String description, Tags tags, double[] edges) {
    return DistributionSummary.builder(name)
        .description(description)
        .tags(tags)
        .serviceLevelObjectives(edges)
        .register(registry);
  }

  private record PathMeters(Map<DispatchStatus, Counter> answers, DistributionSummary compute) {}

  private final class GridMeters {
    final Map<SolutionPath, PathMeters> paths = new EnumMap<>(SolutionPath.class);
    final Map<String, Counter> solvers = new HashMap<>();
    final DistributionSummary latency;
    final DistributionSummary gap;
    final Counter outOfRange;
    final Counter reserveShortfalls;
    final Counter superseded;
    final AtomicLong newestSnapshotMillis = new AtomicLong();
    volatile long lastAnswerMillis;

    // Before the first answer, a 0 would claim that every outage is checked.
    volatile double uncheckedOutages = Double.NaN;
    volatile double uncheckedMw = Double.NaN;
    volatile double unmonitoredBranches = Double.NaN;
    volatile double outagesOff = Double.NaN;
    volatile double reserveShortMw = Double.NaN;
    volatile double lossesMw = Double.NaN;
    volatile double missedTargets = Double.NaN;
    volatile double worstBiasMw = Double.NaN;
    volatile double ignoredFlows = Double.NaN;
    volatile double storedMwh = Double.NaN;
    volatile PlanDigest plan = PlanDigest.of(List.of());

    GridMeters(Tags grid) {
      for (SolutionPath path : SolutionPath.values()) {
        Tags tags = grid.and("path", path.name());
        Map<DispatchStatus, Counter> answers = new EnumMap<>(DispatchStatus.class);
        DistributionSummary compute =
            histogram(
                "deepopf.compute.seconds", "From prediction to certificate", tags, COMPUTE_SECONDS);
        for (DispatchStatus status : DispatchStatus.values()) {
          answers.put(
              status,
              counter(
                  "deepopf.snapshots", "Snapshots answered", tags.and("status", status.name())));
        }
        paths.put(path, new PathMeters(answers, compute));
      }
      for (SolvedBy solver : SolvedBy.values()) {
        solvers.put(
            solver.id(),
            counter(
                "deepopf.solver.results",
                "Snapshots answered, by what refined them",
                grid.and("solver", solver.id())));
      }
      latency =
          histogram(
              "deepopf.latency.seconds",
              "From the input's timestamp to the commit",
              grid,
              LATENCY_SECONDS);
      gap =
          histogram(
              "deepopf.gap.bound", "Proven distance from the optimum, as a fraction", grid, GAPS);
      outOfRange = counter("deepopf.out.of.range", "Snapshots outside the trained range", grid);
      reserveShortfalls =
          counter("deepopf.reserve.shortfalls", "Snapshots in which a zone lacked reserve", grid);
      superseded = counter("deepopf.superseded", "Snapshots answered after a newer one", grid);
      addGauges(grid);
      addPlanGauges(grid);
      addSwitchedOffGauges(grid);
    }

    private void addSwitchedOffGauges(Tags grid) {
      gauge(
          grid,
          "unmonitored.branches",
          "Branches that the last answer's snapshot freed of their limits",
          () -> unmonitoredBranches);
      gauge(
          grid,
          "outages.off",
          "Contingencies that the last answer's snapshot switched off",
          () -> outagesOff);
      gauge(
          grid,
          "ahead.unmonitored.branches",
          "The most in any later interval of the last answer",
          () -> plan.intervals() == 0 ? Double.NaN : plan.unmonitoredBranches());
      gauge(
          grid,
          "ahead.outages.off",
          "The most in any later interval of the last answer",
          () -> plan.intervals() == 0 ? Double.NaN : plan.outagesOff());
    }

    private void addPlanGauges(Tags grid) {
      gauge(grid, "stored.mwh", "What the last answer leaves in all stores", () -> storedMwh);
      gauge(
          grid,
          "ahead.intervals",
          "The later intervals that the last answer planned",
          () -> plan.intervals());
      gauge(
          grid,
          "ahead.trouble.seconds",
          "From the last answer's time to the first later interval that is not secure",
          () -> 60 * plan.minutesToTrouble());
      for (PlanDigest.Kind kind : PlanDigest.Kind.values()) {
        gauge(
            grid.and("kind", kind.name().toLowerCase(Locale.ROOT)),
            "ahead.trouble.mw",
            "The most in any later interval of the last answer",
            () -> plan.worstMw(kind));
      }
    }

    private void addGauges(Tags grid) {
      gauge(
          grid,
          "newest.snapshot.timestamp.seconds",
          "The time of the newest snapshot that this instance has answered, or 0",
          () -> newestSnapshotMillis.get() / 1e3);
      gauge(
          grid,
          "last.answer.timestamp.seconds",
          "When this instance last committed an answer, or 0",
          () -> lastAnswerMillis / 1e3);
      gauge(
          grid,
          "reserve.short.mw",
          "The reserve that the zones lacked in the last answer",
          () -> reserveShortMw);
      gauge(
          grid,
          "unchecked.outages",
          "Contingencies left out of the last answer's check",
          () -> uncheckedOutages);
      gauge(
          grid,
          "unchecked.mw",
          "The most load or generation that one of them would cut off",
          () -> uncheckedMw);
      gauge(grid, "losses.mw", "What the branches lost in the last answer", () -> lossesMw);
      gauge(
          grid,
          "missed.targets",
          "Units away from their targets in the last answer",
          () -> missedTargets);
      gauge(
          grid,
          "worst.flow.bias.mw",
          "The size of the last answer's largest bias",
          () -> worstBiasMw);
      gauge(
          grid,
          "ignored.flows",
          "Measured flows that the last answer left out",
          () -> ignoredFlows);
    }

    private void gauge(Tags grid, String name, String description, Supplier<Number> value) {
      Gauge.builder("deepopf." + name, value)
          .description(description)
          .tags(grid)
          .register(registry);
    }
  }
}
