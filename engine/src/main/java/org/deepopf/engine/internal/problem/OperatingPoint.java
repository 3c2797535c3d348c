package org.deepopf.engine.internal.problem;

import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Screening;

/**
 * A dispatch that has been through the check.
 *
 * @param valuesMw by variable
 * @param all what the check found in the whole grid
 * @param screening the same, without the islands that cannot be balanced
 * @param reserveShortCost the penalty for the reserve that the zones lack
 * @param admissible whether each variable is in its range and each island gets its supply
 */
public record OperatingPoint(
    double[] valuesMw,
    Flows flows,
    Screening all,
    Screening screening,
    double cost,
    double reserveShortCost,
    boolean admissible) {

  public double[] generationMw() {
    return flows.generationMw();
  }

  public boolean secure() {
    return admissible && screening.secure();
  }

  /**
   * Returns the cost and the penalty for missing reserve, plus that for overloads if the dispatch
   * is not secure.
   */
  public double objective(double overloadPenalty) {
    return cost
        + reserveShortCost
        + (screening.secure() ? 0 : overloadPenalty * screening.overloadMw());
  }
}
