package org.deepopf.engine.internal.dispatch;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import org.deepopf.engine.internal.horizon.Alone;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.prediction.Candidate;
import org.deepopf.engine.internal.prediction.Horizon;
import org.deepopf.engine.internal.prediction.PricePredictor;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.result.Decision;
import org.deepopf.engine.internal.solve.PriceStart;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.engine.internal.solve.Solver;
import org.jspecify.annotations.Nullable;

/**
 * Solves the intervals of a horizon by themselves.
 *
 * @param solver null to use HiGHS alone
 * @param guessing whether it gives starts
 * @param predictor null if there is no network of prices
 */
record OneInterval(
    @Nullable Solver solver,
    boolean guessing,
    @Nullable PricePredictor predictor,
    double[] curvatures,
    Scratch scratch)
    implements Alone {
  @Override
  public Decision solve(Horizon.Period period, IntervalProblem problem, boolean softLimits) {
    var refinement =
        new Refinement(
            Candidate.of(period.prepared(), problem, period.minutes()),
            EXACT_GAP,
            softLimits,
            curvatures,
            scratch);
    return solver == null ? refinement.byHighsAlone() : refinement.by(solver);
  }

  @Override
  public @Nullable PriceStart guess(Horizon.Period period, IntervalProblem problem) {
    if (solver == null || !guessing) {
      return null;
    }
    Solution found =
        (predictor == null
                ? solver.solve(problem, period.prepared()::warmStart, EXACT_GAP, true)
                : solver.finish(
                    problem,
                    solver.attempt(problem, predictor.start(period.prepared(), problem), EXACT_GAP),
                    EXACT_GAP,
                    true))
            .solution();
    return found == null ? null : PriceStart.of(found);
  }
}
