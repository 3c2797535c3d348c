package org.deepopf.engine.internal.network;

import java.util.SortedMap;

/**
 * One side of a branch's limit after one outage: sign · (f(branch) + Σ LODF · carried) ≤ limit. An
 * interface has no flow of its own, and its branches are the elements.
 *
 * @param outage its number in {@link Outages}
 * @param elements what trips, numbered as in {@link Flows#carriedMw}
 */
public record Limit(
    int branch, int outage, int sign, double limitMw, int[] elements, double[] lodf) {

  public double flowMw(Flows flows) {
    double flowMw = branch < flows.flowsMw().length ? flows.flowsMw()[branch] : 0;
    for (int e = 0; e < elements.length; e++) {
      flowMw += lodf[e] * flows.carriedMw(elements[e]);
    }
    return flowMw;
  }

  /** Returns by how much the flow passes the limit: negative while the limit holds. */
  public double excessMw(Flows flows) {
    return sign * flowMw(flows) - limitMw;
  }

  /**
   * Adds the weights of the intact flows that make up this one, times a factor, in a grid of so
   * many branches.
   */
  public void addBranchWeights(
      double times, int branches, SortedMap<Integer, Double> weightByBranch) {
    if (branch < branches) {
      weightByBranch.merge(branch, times, Double::sum);
    }
    for (int e = 0; e < elements.length; e++) {
      if (elements[e] < branches) {
        weightByBranch.merge(elements[e], times * lodf[e], Double::sum);
      }
    }
  }

  /** Returns the limit on the same flow, at another height. */
  public Limit at(double mw) {
    return new Limit(branch, outage, sign, mw, elements, lodf);
  }
}
