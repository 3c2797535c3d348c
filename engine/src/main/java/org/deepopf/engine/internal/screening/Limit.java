package org.deepopf.engine.internal.screening;

import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_SHIFT_FACTOR;

import java.util.SortedMap;
import java.util.TreeMap;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.outages.BranchFactors;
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

  /**
   * Returns the derivative of its excess by each injection.
   *
   * @param summed whether to take one solve for all of its branches, in place of the factors that
   *     are kept for each
   */
  double[] ptdf(Wiring wiring, BranchFactors byBranch, boolean summed) {
    int branches = wiring.branchCount();
    double[] ptdf =
        summed ? byBranch.ptdf(branchWeights(branches)) : new double[wiring.injectionCount()];
    for (int e = 0; e < elements.length; e++) {
      int terminal = elements[e] - wiring.firstTerminal();
      if (terminal >= 0) {
        wiring.dcLines().addTerminalSlope(terminal, factors[e], ptdf);
      } else if (elements[e] >= branches) {
        ptdf[elements[e] - branches] += factors[e];
      } else if (!summed) {
        Vectors.addScaled(ptdf, factors[e], byBranch.ptdf(elements[e]), ptdf.length);
      }
    }
    for (int unit = 0; unit < ptdf.length; unit++) {
      ptdf[unit] = Math.abs(ptdf[unit]) < LEAST_SHIFT_FACTOR ? 0 : sign * ptdf[unit];
    }
    return ptdf;
  }

  private SortedMap<Integer, Double> branchWeights(int branches) {
    SortedMap<Integer, Double> weights = new TreeMap<>();
    addBranchWeights(1, branches, weights);
    return weights;
  }

  /** Returns the limit on the same flow, at another height. */
  public Limit at(double mw) {
    return new Limit(monitored, outage, sign, mw, elements, factors);
  }
}
