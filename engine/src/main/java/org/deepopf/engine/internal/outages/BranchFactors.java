package org.deepopf.engine.internal.outages;

import java.util.SortedMap;
import org.deepopf.engine.internal.network.BranchSensitivity;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.PowerFlow;
import org.deepopf.engine.internal.numerics.ArrayCache;

/**
 * Every branch's distribution factors, computed when first needed and kept within a budget. What is
 * kept equals what would be computed again, so the cache cannot change a result.
 */
public final class BranchFactors {
  private final Network network;
  private final Outages outages;
  private final ArrayCache<Integer, double[]> ptdf;
  private final ArrayCache<Integer, double[]> lodf;

  public BranchFactors(Network network, Outages outages) {
    this.network = network;
    this.outages = outages;
    ptdf = new ArrayCache<>(network.wiring().injectionCount());
    lodf = new ArrayCache<>(outages.element.length);
  }

  /**
   * Returns a branch's power transfer distribution factors: its flow for each MW from each unit,
   * and through each dispatched DC line.
   */
  public double[] ptdf(int branch) {
    return ptdf.get(
        branch, () -> network.powerFlow().cause().shift(branch, 1).anglesAtInjections());
  }

  /** Returns the same for a weighted sum of flows. It takes one solve, and is not kept. */
  public double[] ptdf(SortedMap<Integer, Double> weightByBranch) {
    if (weightByBranch.isEmpty()) {
      return new double[network.wiring().injectionCount()];
    }
    PowerFlow.Cause cause = network.powerFlow().cause();
    weightByBranch.forEach(cause::shift);
    return cause.anglesAtInjections();
  }

  /**
   * Returns a branch's line outage distribution factors: its flow for each MW lost in each term.
   */
  public double[] lodf(int branch) {
    return lodf.get(branch, () -> computeLodf(branch));
  }

  public double[] computeLodf(int branch) {
    return outages.lodf(BranchSensitivity.of(network, branch));
  }

  public long bytes() {
    return ptdf.bytes() + lodf.bytes();
  }
}
