package org.deepopf.engine.internal.screening;

import java.util.SortedMap;
import java.util.TreeMap;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.outages.Outages;

/**
 * One side of the limit on a monitored flow after one outage: sign · Σ factor · carried ≤ limit.
 * For a branch, that sum is its own flow and each LODF times what trips. For an interface, it is
 * over its branches, and for a constraint over units too.
 *
 * @param monitored numbered as in {@link Loading}
 * @param outage its number in {@link Outages}
 * @param elements numbered as in {@link Flows#carriedMw}
 */
public record Limit(
    int monitored, int outage, int sign, double limitMw, int[] elements, double[] factors) {
  public double flowMw(Flows flows) {
    double flowMw = 0;
    for (int e = 0; e < elements.length; e++) {
      flowMw += factors[e] * flows.carriedMw(elements[e]);
    }
    return flowMw;
  }

  /** Returns by how much the flow passes the limit: negative while the limit holds. */
  public double excessMw(Flows flows) {
    return sign * flowMw(flows) - limitMw;
  }

  public Loading loading(Flows flows) {
    return new Loading(monitored, outage, sign, flowMw(flows), limitMw);
  }

  /**
   * Adds the weights of the intact flows that make up this one, times a factor, in a grid of so
   * many branches.
   */
  public void addBranchWeights(
      double times, int branches, SortedMap<Integer, Double> weightByBranch) {
    for (int e = 0; e < elements.length; e++) {
      if (elements[e] < branches) {
        weightByBranch.merge(elements[e], times * factors[e], Double::sum);
      }
    }
  }

  /** Returns those weights by themselves. */
  public SortedMap<Integer, Double> branchWeights(int branches) {
    SortedMap<Integer, Double> weights = new TreeMap<>();
    addBranchWeights(1, branches, weights);
    return weights;
  }

  /** Returns the limit on the same flow, at another height. */
  public Limit at(double mw) {
    return new Limit(monitored, outage, sign, mw, elements, factors);
  }
}
