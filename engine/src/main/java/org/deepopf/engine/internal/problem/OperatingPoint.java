package org.deepopf.engine.internal.problem;

import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.rows.Check;

/**
 * A dispatch that has been through the check.
 *
 * @param valuesMw by variable
 * @param all what the check found in the whole grid
 * @param enforced the same, without the islands that cannot be balanced
 * @param reserveShortCost the penalty for the reserve that the zones lack
 * @param admissible whether each variable is in its range and each island gets its supply
 */
public record OperatingPoint(
    double[] valuesMw,
    Flows flows,
    Check all,
    Check enforced,
    double cost,
    double reserveShortCost,
    boolean admissible) {

  public double[] generationMw() {
    return flows.generationMw();
  }

  public boolean secure() {
    return admissible && enforced.secure();
  }

  /** Returns whether it is secure, but for the limits that are always soft. */
  public boolean holds() {
    return admissible && enforced.holds();
  }

  /**
   * Returns the cost and the penalty for missing reserve, plus that for overloads if the dispatch
   * is not secure.
   */
  public double objective() {
    return cost + reserveShortCost + enforced.penaltyCost();
  }

  /**
   * Returns the cost with every penalty: also those for each island's imbalance, and for overloads
   * there.
   */
  public double totalCost(double[] imbalanceMw, double balancePenalty) {
    double sum = cost + reserveShortCost + all.penaltyCost();
    for (double mw : imbalanceMw) {
      sum += balancePenalty * Math.abs(mw);
    }
    return sum;
  }
}
