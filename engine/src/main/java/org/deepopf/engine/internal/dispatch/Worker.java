package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.SolverException;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Gap;
import org.deepopf.engine.internal.solve.HighsSolver;
import org.deepopf.engine.internal.solve.Projection;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.engine.internal.solve.Solver;
import org.deepopf.engine.internal.solve.WarmStart;
import org.jspecify.annotations.Nullable;

/** The steps of one snapshot, with the workspace that one thread at a time needs for them. */
final class Worker implements AutoCloseable {
  private final Wiring wiring;
  private final Topologies topologies;
  private final @Nullable DispatchPredictor predictor;
  private final DispatchPredictor.@Nullable Session session;
  private final Loads loads;
  private final Scratch scratch;
  private final Solver solver;
  private final Settings settings;
  private final boolean proving;
  private final double maxGap;

  Worker(
      Wiring wiring,
      Topologies topologies,
      @Nullable DispatchPredictor predictor,
      Settings settings) {
    this.wiring = wiring;
    this.topologies = topologies;
    this.predictor = predictor;
    this.settings = settings;
    session = predictor == null ? null : predictor.session();
    loads = new Loads(wiring, settings.missingLoads());
    scratch = new Scratch(wiring);
    solver = new Solver(scratch);
    proving = settings.maxGap().isPresent();
    maxGap = Math.max(Gap.EXACT, settings.maxGap().orElse(0));
  }

  /** Reads a snapshot, and predicts nothing. */
  Candidate read(Snapshot snapshot) {
    return read(snapshot, loads.read(snapshot));
  }

  private Candidate read(Snapshot snapshot, double[] loadMw) {
    EquipmentChanges changes = EquipmentChanges.of(snapshot, wiring);
    Prepared prepared = topologies.of(changes);
    Problem problem = SnapshotLimits.under(snapshot, prepared.problem());
    Offers offers = SnapshotTerms.offers(snapshot, changes, problem, settings.interval());
    Conditions conditions = Conditions.of(problem, loads.demandMw(loadMw), offers);
    boolean asInTheCase = problem == topologies.usual().problem() && offers == problem.offers();
    boolean outOfRange = predictor != null && !(asInTheCase && predictor.covers(loadMw));
    return new Candidate(
        prepared.under(conditions.problem()), conditions, outOfRange, null, false, null, 0);
  }

  /** Steps 1 to 3: predict, or take the given outputs, then balance, reconstruct and check. */
  Candidate predictAndCheck(Snapshot snapshot, double @Nullable [] guessMw) {
    long start = System.nanoTime();
    double[] loadMw = loads.read(snapshot);
    Candidate blank = read(snapshot, loadMw);
    Conditions conditions = blank.conditions();
    double[] valuesMw;
    boolean finite;
    if (guessMw != null) {
      valuesMw = conditions.valuesMw(guessMw);
      finite = replaceNonFinite(valuesMw);
      conditions.balance(valuesMw);
    } else if (predictor != null && session != null) {
      valuesMw = conditions.valuesMw(new double[0]);
      session.predict(loadMw, valuesMw);
      finite = replaceNonFinite(valuesMw);
      predictor.balance(conditions, valuesMw);
    } else {
      return blank.with(null, false, System.nanoTime() - start);
    }
    OperatingPoint point = conditions.evaluate(valuesMw, scratch);
    boolean feasible =
        finite && conditions.balanced() && point.secure() && point.reserveShortCost() == 0;
    return blank.with(point, feasible, System.nanoTime() - start);
  }

  /** Gives the later steps something to work from, and returns whether all was finite. */
  private static boolean replaceNonFinite(double[] generationMw) {
    boolean finite = true;
    for (int unit = 0; unit < generationMw.length; unit++) {
      if (!Double.isFinite(generationMw[unit])) {
        generationMw[unit] = 0;
        finite = false;
      }
    }
    return finite;
  }

  /** Step 4, unless its result would be thrown away. */
  Candidate project(Candidate candidate) {
    OperatingPoint predicted = candidate.predicted();
    Conditions conditions = candidate.conditions();
    if (predicted == null || candidate.feasible() || !conditions.balanced() || exact()) {
      return candidate;
    }
    long start = System.nanoTime();
    WarmStart warmStart = candidate.prepared().warmStart();
    boolean wasted =
        predicted.admissible()
            && (warmStart.provesOverload(conditions, predicted)
                || (proving && warmStart.costGap(conditions, predicted, maxGap) > maxGap));
    OperatingPoint projected = wasted ? null : Projection.of(conditions, predicted, scratch);
    return candidate.afterProjection(projected, System.nanoTime() - start);
  }

  /** Step 5. */
  DispatchResult certify(Candidate candidate) {
    long start = System.nanoTime();
    Decision decision = asItIs(candidate);
    if (decision == null) {
      Solver.Outcome outcome =
          solver.solve(
              candidate.conditions(),
              candidate.prepared()::warmStart,
              maxGap,
              settings.softLimits());
      Solution solution = outcome.solution();
      decision =
          solution != null
              ? Decision.solved(solution).by(SolvedBy.OWN, outcome.iterations())
              : lastResort(candidate, maxGap).by(SolvedBy.HIGHS, outcome.iterations());
    }
    return decision.publish(candidate, settings, start);
  }

  DispatchResult solveWithHighs(Snapshot snapshot) {
    long start = System.nanoTime();
    Candidate candidate = read(snapshot);
    return lastResort(candidate, Gap.EXACT)
        .by(SolvedBy.HIGHS, 0)
        .publish(candidate, settings, start);
  }

  /** Returns the prediction or its projection, if it may be published without refinement. */
  private @Nullable Decision asItIs(Candidate candidate) {
    if (exact()) {
      return null;
    }
    Conditions conditions = candidate.conditions();
    OperatingPoint point = candidate.secure();
    if (!proving) {
      return point == null ? null : Decision.unrefined(point, candidate.path(), null);
    }
    WarmStart warmStart = candidate.prepared().warmStart();
    if (point == null) {
      point = candidate.predicted();
      if (point == null
          || !point.admissible()
          || !conditions.balanced()
          || !warmStart.provesOverload(conditions, point)) {
        return null;
      }
    }
    double gap = warmStart.gap(conditions, point, maxGap);
    return gap <= maxGap ? Decision.unrefined(point, candidate.path(), gap) : null;
  }

  /** Returns what HiGHS finds, or else the best secure dispatch so far, each with its true gap. */
  private Decision lastResort(Candidate candidate, double wantedGap) {
    Conditions conditions = candidate.conditions();
    Solution solution = HighsSolver.solve(conditions, wantedGap, settings.softLimits(), scratch);
    OperatingPoint secure = candidate.secure();
    double penalty = conditions.problem().overloadPenalty();
    boolean beatsSecure =
        solution != null
            && (secure == null
                || ((settings.softLimits() || solution.point().secure())
                    && (solution.gap() <= wantedGap
                        || solution.point().objective(penalty) <= secure.objective(penalty))));
    if (solution != null && beatsSecure) {
      return Decision.solved(solution);
    }
    if (secure == null) {
      throw new SolverException();
    }
    double gap = candidate.prepared().warmStart().gap(conditions, secure, 0);
    return Decision.unrefined(secure, candidate.path(), gap);
  }

  private boolean exact() {
    return proving && maxGap <= Gap.EXACT;
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
    }
  }
}
