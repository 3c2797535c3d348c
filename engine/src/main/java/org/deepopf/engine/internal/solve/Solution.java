package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.NEARLY_EXACT_GAP;

import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.rows.Enforcement;

/** A solver's admissible dispatch, with the prices that prove its gap. */
public record Solution(
    IntervalProblem problem,
    OperatingPoint point,
    Multipliers multipliers,
    double[] balancePrices,
    double gap) {

  public static Solution of(
      IntervalProblem problem,
      OperatingPoint point,
      Multipliers multipliers,
      double[] balancePrices,
      Enforcement limits) {
    double bound = multipliers.lowerBound(problem, point, balancePrices);
    double gap =
        (limits == Enforcement.HARD ? point.holds() : point.admissible())
            ? Gap.between(point.objective(), bound)
            : Double.POSITIVE_INFINITY;
    return new Solution(problem, point, multipliers, balancePrices, gap);
  }

  /** Returns the same prices beside another dispatch, which is as secure and about as cheap. */
  Solution at(OperatingPoint other) {
    return new Solution(
        problem,
        other,
        multipliers,
        balancePrices,
        gap + Gap.between(other.objective(), point.objective()));
  }

  /**
   * Returns this dispatch beside the prices of its pricing run. Its limits keep their true heights,
   * and losses are priced at its own flows, so that the payments balance.
   */
  public Solution pricedBy(Solution eased) {
    Multipliers prices = eased.multipliers.under(problem.topologyModel());
    if (eased.multipliers.lossCosts().length > 0) {
      double[] lossless = prices.busPrices(eased.balancePrices, problem.offers());
      prices =
          prices.withLosses(
              new LossPrices(problem)
                  .settle(point.flows().flowsMw(), lossless, eased.multipliers.lossCosts()));
    }
    return new Solution(problem, point, prices, eased.balancePrices, gap);
  }

  /** Returns whether its prices are fit to publish, for a solver that aimed at a gap. */
  public boolean hasPrices(double wantedGap) {
    return gap <= (wantedGap <= EXACT_GAP ? NEARLY_EXACT_GAP : EXACT_GAP);
  }
}
