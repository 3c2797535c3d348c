package org.deepopf.engine;

/**
 * The balance of one island.
 *
 * @param referenceBus the number of its reference bus
 * @param imbalanceMw its load minus its generation
 */
public record IslandBalance(int referenceBus, double imbalanceMw) {}
