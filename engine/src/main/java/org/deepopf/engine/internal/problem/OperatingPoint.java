package org.deepopf.engine.internal.problem;

import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Screening;

/**
 * A dispatch that has been through the check.
 *
 * @param all what the check found in the whole grid
 * @param screening the same, without the islands that cannot be balanced
 * @param admissible whether each unit is in its range and each island gets its supply
 */
public record OperatingPoint(
    Flows flows, Screening all, Screening screening, double cost, boolean admissible) {

  public double[] generationMw() {
    return flows.generationMw();
  }

  public boolean secure() {
    return admissible && screening.secure();
  }

  /** Returns the cost, plus the penalty if the dispatch is not secure. */
  public double objective(double overloadPenalty) {
    return screening.secure() ? cost : cost + overloadPenalty * screening.overloadMw();
  }
}
