package org.deepopf.engine;

import org.jspecify.annotations.Nullable;

/**
 * The balance of one island.
 *
 * @param referenceBus the number of its reference bus
 * @param imbalanceMw its load minus its generation
 * @param energyPrice the price at its reference bus in $/MWh, or null where the result has no
 *     prices. The rest of a bus's price is congestion.
 */
public record IslandBalance(int referenceBus, double imbalanceMw, @Nullable Double energyPrice) {

  /** An island with no price. */
  public IslandBalance(int referenceBus, double imbalanceMw) {
    this(referenceBus, imbalanceMw, null);
  }
}
