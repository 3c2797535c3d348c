package org.deepopf.engine.internal.dispatch;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.horizon.Alone;
import org.deepopf.engine.internal.horizon.Planner;
import org.deepopf.engine.internal.horizon.Stages;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Counts;
import org.deepopf.engine.internal.prediction.Candidate;
import org.deepopf.engine.internal.prediction.GivenOutputs;
import org.deepopf.engine.internal.prediction.Guess;
import org.deepopf.engine.internal.prediction.Horizon;
import org.deepopf.engine.internal.prediction.MeritState;
import org.deepopf.engine.internal.prediction.Observation;
import org.deepopf.engine.internal.prediction.OpenModel;
import org.deepopf.engine.internal.prediction.OutputPredictor;
import org.deepopf.engine.internal.prediction.Predictor;
import org.deepopf.engine.internal.prediction.PricePredictor;
import org.deepopf.engine.internal.prediction.ReadSnapshot;
import org.deepopf.engine.internal.problem.EconomicDispatch;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.program.PiecewiseSolver;
import org.deepopf.engine.internal.result.Decision;
import org.deepopf.engine.internal.result.DispatchResult;
import org.deepopf.engine.internal.solve.Projection;
import org.deepopf.engine.internal.solve.Solver;
import org.deepopf.engine.internal.solve.WarmStart;
import org.deepopf.engine.internal.topologies.Topologies;
import org.jspecify.annotations.Nullable;

/** The steps of one snapshot, with the workspace that one thread at a time needs for them. */
final class Worker implements AutoCloseable {

  final SnapshotReader reader;
  private final @Nullable OpenModel opened;
  private final @Nullable Predictor predictor;
  private final EconomicDispatch market = new EconomicDispatch();

  private final Scratch scratch;
  private final Solver solver;
  private final Settings settings;
  private final boolean proving;
  private final double maxGap;
  private final double[] curvatures;

  Worker(
      Wiring wiring,
      Topologies topologies,
      @Nullable OpenModel opened,
      Settings settings,
      double[] curvatures) {
    this.curvatures = curvatures;
    this.opened = opened;
    this.settings = settings;

    scratch = new Scratch(wiring);
    reader = new SnapshotReader(wiring, topologies, opened, settings, scratch);
    solver = new Solver(scratch);
    proving = settings.maxGap().isPresent();
    maxGap = Math.max(EXACT_GAP, settings.maxGap().orElse(0));
    predictor = opened == null ? null : predictor(opened, wiring);
  }

  private Predictor predictor(OpenModel model, Wiring wiring) {
    PriceModel priced = model.model.prices();
    OptionalDouble gap = proving ? OptionalDouble.of(maxGap) : OptionalDouble.empty();
    return priced == null
        ? new OutputPredictor(model, wiring, scratch)
        : new PricePredictor(priced, model.onnx, solver, gap, scratch);
  }

  /** Reads a snapshot, and predicts nothing. */
  Candidate read(Snapshot snapshot) {
    return new Candidate(reader.read(snapshot, false), Guess.NONE, 0);
  }

  Observation observe(Snapshot snapshot, List<KnownLimit> limits) {
    ReadSnapshot read = reader.read(snapshot, true);
    IntervalProblem problem = read.problem();
    return new Observation(
        MeritState.of(read.prepared().priced(limits), problem, market, scratch).inputs(),
        read.traits(),
        problem.mainIsland());
  }

  /** Runs every step. */
  Result dispatch(Snapshot snapshot, List<GeneratorOutput> measured) {
    return certify(project(predictAndCheck(snapshot, measured)));
  }

  Engine.Counted dispatchCounting(Snapshot snapshot) {
    scratch.counts.take();
    Result result = dispatch(snapshot, snapshot.generatorOutputs());
    Counts counts = scratch.counts.take();
    counts.add(Counts.Event.RESULT, 1);
    counts.add(Counts.Event.BUS_READ, result.anglesDeg().length);
    counts.add(Counts.Event.BUS_PRICED, result.lmp() == null ? 0 : result.anglesDeg().length);
    counts.add(Counts.Event.UNIT_READ, result.generationMw().length);
    return new Engine.Counted(result, counts);
  }

  /** Steps 1 to 3: predict, balance, reconstruct and check. */
  Candidate predictAndCheck(Snapshot snapshot) {
    return predictAndCheck(snapshot, snapshot.generatorOutputs());
  }

  private Candidate predictAndCheck(Snapshot snapshot, List<GeneratorOutput> measured) {
    long start = System.nanoTime();
    ReadSnapshot read = reader.read(snapshot, measured, false);
    boolean bypassed =
        read.horizon() != null
            || (proving && opened != null && opened.isBypassed(read.loadsOnly(), exact()));
    Guess guess = predictor == null || bypassed ? Guess.NONE : predictor.predict(read);
    return new Candidate(read, guess, System.nanoTime() - start);
  }

  /** Does the same with given outputs. */
  Candidate check(Snapshot snapshot, double[] generationMw) {
    long start = System.nanoTime();
    ReadSnapshot read = reader.read(snapshot, false);
    Guess guess = new GivenOutputs(generationMw, scratch).predict(read);
    return new Candidate(read, guess, System.nanoTime() - start);
  }

  /** Step 4, unless its result would be thrown away. */
  Candidate project(Candidate candidate) {
    OperatingPoint predicted = candidate.guess().point();
    IntervalProblem problem = candidate.problem();
    if (predicted == null
        || candidate.horizon() != null
        || candidate.feasible()
        || candidate.guess().attempt() != null
        || !problem.balanced()
        || exact()) {
      return candidate;
    }
    long start = System.nanoTime();
    WarmStart warmStart = candidate.prepared().warmStart();
    boolean wasted =
        predicted.admissible()
            && (warmStart.provesOverload(problem, predicted)
                || (proving && warmStart.costGap(problem, predicted, maxGap) > maxGap));
    OperatingPoint projected = wasted ? null : Projection.of(problem, predicted, scratch);
    return candidate.projecting(projected, System.nanoTime() - start);
  }

  /** Step 5. */
  DispatchResult certify(Candidate candidate) {
    long start = System.nanoTime();
    if (candidate.horizon() != null) {
      return plan(candidate, oneInterval(solver, true), Planner::plan, start);
    }
    Decision decision = candidate.guess().attempt() == null ? asItIs(candidate) : null;
    if (decision == null) {
      decision =
          new Refinement(candidate, maxGap, settings.softLimits(), curvatures, scratch).by(solver);
    }
    return priced(decision, candidate, solver).publish(candidate, null, settings, start);
  }

  /**
   * Returns a decision with the prices of a pricing run, where one is wanted and a limit is broken.
   * With no solver of our own, HiGHS makes that run.
   */
  private Decision priced(Decision decision, Candidate candidate, @Nullable Solver own) {
    if (!settings.pricingRun() || !decision.hasPrices(settings) || decision.point().secure()) {
      return decision;
    }
    IntervalProblem problem = decision.problem();
    IntervalProblem eased =
        problem.under(problem.topologyModel().eased(decision.point().flows(), scratch));
    try {
      var run =
          new Refinement(
              Candidate.of(candidate.prepared(), eased, candidate.minutes()),
              EXACT_GAP,
              settings.softLimits(),
              curvatures,
              scratch);
      return decision.pricedBy((own == null ? run.byHighsAlone() : run.by(own)).exact());
    } catch (InputException e) {
      // The set-points stand without prices. Those of the first solve would be settled as true
      // ones.
      return decision.pricedBy(null);
    }
  }

  DispatchResult planWith(Snapshot snapshot, Function<Stages, PiecewiseSolver> other) {
    return plan(
        read(snapshot), oneInterval(solver, false), it -> it.planBy(other), System.nanoTime());
  }

  private Alone oneInterval(@Nullable Solver own, boolean guessing) {
    return new OneInterval(
        own, guessing, predictor instanceof PricePredictor it ? it : null, curvatures, scratch);
  }

  private DispatchResult plan(
      Candidate candidate, Alone alone, Function<Planner, Planner.Planned> way, long start) {
    Horizon horizon = Objects.requireNonNull(candidate.horizon(), "There is nothing to plan.");

    Planner.Planned planned = way.apply(new Planner(horizon, alone, settings, curvatures, scratch));
    return planned.decision().publish(candidate, planned.plan(), settings, start);
  }

  DispatchResult solveWithHighs(Snapshot snapshot) {
    long start = System.nanoTime();
    Candidate candidate = read(snapshot);
    if (candidate.horizon() != null) {
      return plan(candidate, oneInterval(null, false), Planner::planByHighs, start);
    }
    Decision decision =
        new Refinement(candidate, EXACT_GAP, settings.softLimits(), curvatures, scratch)
            .byHighsAlone();
    return priced(decision, candidate, null).publish(candidate, null, settings, start);
  }

  /** Returns the prediction or its projection, if it may be published without refinement. */
  private @Nullable Decision asItIs(Candidate candidate) {
    if (exact()) {
      return null;
    }
    IntervalProblem problem = candidate.problem();
    OperatingPoint point = candidate.secure();
    if (!proving) {
      return point == null ? null : Decision.unrefined(problem, point, candidate.path(), null);
    }
    WarmStart warmStart = candidate.prepared().warmStart();
    if (point == null) {
      point = candidate.guess().point();
      if (point == null
          || !point.admissible()
          || !problem.balanced()
          || !warmStart.provesOverload(problem, point)) {
        return null;
      }
    }
    double gap = warmStart.gap(problem, point, maxGap);
    return gap <= maxGap ? Decision.unrefined(problem, point, candidate.path(), gap) : null;
  }

  private boolean exact() {
    return proving && maxGap <= EXACT_GAP;
  }

  @Override
  public void close() {
    if (predictor != null) {
      predictor.close();
    }
  }
}
