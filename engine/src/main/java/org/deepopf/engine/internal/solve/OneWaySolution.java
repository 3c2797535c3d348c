package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.util.function.Function;
import org.deepopf.engine.SolverException;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OneWay;
import org.jspecify.annotations.Nullable;

/**
 * The best solution in which each DC line runs one way.
 *
 * @param solution its prices and its own gap are for the directions that the lines have in it
 * @param gap the proven gap over all directions
 */
public record OneWaySolution(Solution solution, double gap) {

  /**
   * Takes a solution that may run lines both ways.
   *
   * @param solver gives another such solution, or null if it gives up
   */
  public static OneWaySolution of(
      Solution convex, boolean softLimits, Function<IntervalProblem, @Nullable Solution> solver) {
    IntervalProblem problem = convex.problem();
    if (problem.dcLines().runOneWay(convex.point().valuesMw())) {
      return new OneWaySolution(convex, convex.gap());
    }
    var leastCost = new LeastCost(problem, softLimits, solver);
    var search = new OneWay<>(problem.dcLines(), leastCost, problem.offers(), convex);
    Solution best = search.best();
    if (best == null) {
      throw new SolverException();
    }
    if (!problem.given().lossy() && !leastCost.beats(convex, best)) {
      // Sending both ways saved nothing, so the prices hold for either direction.
      Solution same = convex.at(best.point());
      return new OneWaySolution(same, same.gap());
    }
    double gap = 0;
    for (Solution end : search.ends()) {
      if (leastCost.secure(end) || !leastCost.secure(best)) {
        gap = Math.max(gap, leastCost.gap(best, end) + end.gap());
      }
    }
    return new OneWaySolution(best, gap);
  }

  /** Returns the same with its ties settled, if it is exact enough to have prices. */
  public OneWaySolution withTiesSettled(double wantedGap, boolean softLimits, Scratch scratch) {
    if (!solution.hasPrices(wantedGap)) {
      return this;
    }
    Solution settled = Ties.settle(solution, softLimits, scratch);
    return new OneWaySolution(settled, gap + (settled.gap() - solution.gap()));
  }

  private record LeastCost(
      IntervalProblem problem,
      boolean softLimits,
      Function<IntervalProblem, @Nullable Solution> solver)
      implements OneWay.Convex<Solution> {

    @Override
    public @Nullable Solution solve(Offers offers) {
      IntervalProblem narrower = problem.within(offers);
      Solution solution = narrower == null ? null : solver.apply(narrower);
      if (narrower != null && solution == null) {
        throw new SolverException();
      }
      return solution;
    }

    @Override
    public double[] valuesMw(Solution answer) {
      return answer.point().valuesMw();
    }

    @Override
    public boolean beats(Solution answer, Solution other) {
      return secure(answer) == secure(other) ? gap(other, answer) > EXACT_GAP / 10 : secure(answer);
    }

    /** Under soft limits an overload is only a cost. */
    boolean secure(Solution solution) {
      return softLimits || solution.point().holds();
    }

    double gap(Solution solution, Solution bound) {

      return Gap.between(solution.point().objective(), bound.point().objective());
    }
  }
}
