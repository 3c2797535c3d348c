package org.deepopf.engine.internal.dispatch;

import java.util.function.Function;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.SolverException;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.prediction.Candidate;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.result.Decision;
import org.deepopf.engine.internal.solve.FirstRound;
import org.deepopf.engine.internal.solve.HighsSolver;
import org.deepopf.engine.internal.solve.LossRounds;
import org.deepopf.engine.internal.solve.OneWaySolution;
import org.deepopf.engine.internal.solve.Resolver;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.engine.internal.solve.Solver;
import org.jspecify.annotations.Nullable;

/** One candidate's way through the solvers, until its gap is proven or they have all given up. */
final class Refinement {
  private final Candidate candidate;
  private final double maxGap;
  private final boolean softLimits;
  private final Scratch scratch;

  /** Those of the grid's losses, or none if they do not count. */
  private final double[] curvatures;

  private SolvedBy solvedBy = SolvedBy.OWN;
  private int iterations;

  Refinement(
      Candidate candidate,
      double maxGap,
      boolean softLimits,
      double[] curvatures,
      Scratch scratch) {
    this.curvatures = curvatures;
    this.candidate = candidate;
    this.maxGap = maxGap;
    this.softLimits = softLimits;
    this.scratch = scratch;
  }

  /** Uses our solver, and HiGHS where that gives up. */
  Decision by(Solver solver) {
    Function<IntervalProblem, @Nullable Solution> afresh =
        it ->
            orFallback(
                solver.solve(it, candidate.prepared()::warmStart, maxGap, softLimits), it, solver);
    IntervalProblem problem = candidate.problem();
    FirstRound attempt = candidate.guess().attempt();
    Solution first =
        attempt == null
            ? afresh.apply(problem)
            : orFallback(solver.finish(problem, attempt, maxGap, softLimits), problem, solver);
    if (!problem.given().lossy() || problem.mainIsland() < 0) {
      return decide(first, afresh);
    }
    var resolver = new Resolver(solver, afresh, scratch);
    OneWaySolution found =
        OneWaySolution.of(
            withLosses(first, resolver), softLimits, it -> withLosses(afresh.apply(it), resolver));
    return Decision.solved(found, maxGap).by(solvedBy, iterations + resolver.iterations());
  }

  private Solution withLosses(@Nullable Solution start, Resolver resolver) {
    if (start == null) {
      throw new SolverException();
    }
    return LossRounds.solve(start, resolver, curvatures, softLimits, scratch);
  }

  Decision byHighsAlone() {
    if (candidate.problem().given().lossy()) {
      throw new IllegalStateException("HiGHS alone cannot count losses.");
    }
    return decide(highs(candidate.problem()), this::highs);
  }

  private @Nullable Solution highs(IntervalProblem problem) {
    solvedBy = SolvedBy.HIGHS;
    return HighsSolver.solve(problem, maxGap, softLimits, scratch);
  }

  /** If the gap of HiGHS's answer is too wide, our solver goes on from its prices. */
  private @Nullable Solution orFallback(
      Solver.Outcome own, IntervalProblem problem, Solver solver) {
    iterations += own.iterations();
    if (own.solution() != null) {
      return own.solution();
    }
    Solution found = highs(problem);
    if (found == null || found.gap() <= maxGap) {
      return found;
    }
    Solver.Outcome polished = solver.polish(problem, found, maxGap, softLimits);
    iterations += polished.iterations();
    return polished.solution() == null ? found : polished.solution();
  }

  /** Returns what the solvers found, or else the best secure dispatch so far, with its true gap. */
  private Decision decide(
      @Nullable Solution convex, Function<IntervalProblem, @Nullable Solution> again) {
    IntervalProblem problem = candidate.problem();
    OperatingPoint secure = candidate.secure();
    if (convex != null) {
      OneWaySolution found = OneWaySolution.of(convex, softLimits, again);
      if (secure == null || beats(found, secure)) {
        return Decision.solved(found.withTiesSettled(maxGap, softLimits, scratch), maxGap)
            .by(solvedBy, iterations);
      }
    }
    if (secure == null) {
      throw new SolverException();
    }
    double gap = candidate.prepared().warmStart().gap(problem, secure, 0);
    return Decision.unrefined(problem, secure, candidate.path(), gap).by(solvedBy, iterations);
  }

  private boolean beats(OneWaySolution found, OperatingPoint secure) {
    OperatingPoint point = found.solution().point();

    return (softLimits || point.holds())
        && (found.solution().hasPrices(maxGap)
            || found.gap() <= maxGap
            || point.objective() <= secure.objective());
  }
}
