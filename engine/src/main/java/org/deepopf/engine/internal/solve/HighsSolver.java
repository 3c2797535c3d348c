package org.deepopf.engine.internal.solve;

import java.util.List;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.solve.HighsProgram.Form;
import org.jspecify.annotations.Nullable;

/**
 * The exact dispatch by HiGHS, from nothing. Limits are hard unless that is infeasible, or they are
 * to be soft. Each answer is verified by its gap, and where the QP solver stalls or errs, an LP
 * with tangents takes over.
 */
public final class HighsSolver {
  private HighsSolver() {}

  /** Returns the best solution found, with its true gap, or null if there is none to publish. */
  public static @Nullable Solution solve(
      IntervalProblem problem, double maxGap, boolean softLimits, Scratch scratch) {
    if (softLimits) {
      return attempt(problem, Enforcement.SOFT, maxGap, scratch).best;
    }
    Attempt hard = attempt(problem, Enforcement.HARD, maxGap, scratch);
    if (hard.best != null) {
      return hard.best;
    }
    Solution soft = attempt(problem, Enforcement.SOFT, maxGap, scratch).best;
    boolean stands =
        soft == null
            || hard.infeasible
            || soft.point().holds()
            || soft.multipliers().provesOverload(problem, soft.point());
    return stands ? soft : null;
  }

  private record Attempt(@Nullable Solution best, boolean infeasible) {}

  private static Attempt attempt(
      IntervalProblem problem, Enforcement limits, double maxGap, Scratch scratch) {
    Solution best = null;
    for (Form form : List.of(new Form(limits, false), new Form(limits, true))) {
      try (HighsProgram program = new HighsProgram(problem, form, scratch)) {
        Solution solution = program.solve(maxGap);
        if (solution != null && (best == null || solution.gap() < best.gap())) {
          best = solution;
        }

        if (program.infeasible() || (best != null && best.gap() <= maxGap)) {
          return new Attempt(best, program.infeasible());
        }
      }
    }
    return new Attempt(best, false);
  }
}
