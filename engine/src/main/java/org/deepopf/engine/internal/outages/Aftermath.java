package org.deepopf.engine.internal.outages;

import java.util.BitSet;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Islands;

/**
 * What every outage does to one state of the grid, ready for any branch's factors:
 *
 * <pre>  f'(l) = f(l) + ρ · P(l) + Σ LODF(l, e) · (carried(e) + ρ · P(e))</pre>
 *
 * P is the pattern of the {@link PickUp}, and ρ = D / W is the share of its maximum that each unit
 * adds. For an outage of branches that splits nothing, ρ is 0.
 */
public final class Aftermath {
  private static final double[] NONE = {};

  /** By term: carried(e) + ρ · P(e). */
  public final double[] lostMw;

  /** By loss: D, the power that the kept part has to make up. */
  public final double[] deficitMw;

  private final Islands islands;
  private final Outages outages;
  private final PickUp pickUp;
  private final BitSet off;
  private final double[] flowsMw;
  private double leastShare;
  private double mostShare;

  /** Takes the outages that are switched off, and room for an entry for each term. */
  public Aftermath(
      Islands islands, Outages outages, PickUp pickUp, BitSet off, Flows flows, double[] room) {
    this.off = off;
    this.islands = islands;
    this.outages = outages;
    this.pickUp = pickUp;
    flowsMw = flows.flowsMw();
    lostMw = room;
    for (int term = 0; term < outages.element.length; term++) {
      lostMw[term] = flows.carriedMw(outages.element[term]);
    }
    deficitMw = outages.losses.length == 0 ? NONE : new double[outages.losses.length];
    if (deficitMw.length > 0) {
      addPickUp();
    }
  }

  private void addPickUp() {
    for (int term = 0; term < outages.element.length; term++) {
      if (outages.sign[term] != 0) {
        deficitMw[outages.lossOfTerm[term]] += outages.sign[term] * lostMw[term];
      }
    }
    for (int term = 0; term < outages.element.length; term++) {
      if (outages.lossOfTerm[term] >= 0) {
        double share = share(outages.lossOfTerm[term]);
        lostMw[term] += share * pickUp.pattern.carriedMw(outages.element[term]);
        leastShare = Math.min(leastShare, share);
        mostShare = Math.max(mostShare, share);
      }
    }
  }

  boolean isOff(int outage) {
    return off.get(outage);
  }

  /** Returns ρ. */
  public double share(int loss) {
    return deficitMw[loss] * pickUp.perSurvivingMw[loss];
  }

  /** Returns a bound on the size of {@link #startMw} over all outages. */
  public double largestStartMw(int branch) {
    double flowMw = flowsMw[branch];
    if (deficitMw.length == 0) {
      return Math.abs(flowMw);
    }
    double patternMw = pickUp.pattern.flowsMw()[branch];
    return Math.max(
        Math.abs(flowMw + leastShare * patternMw), Math.abs(flowMw + mostShare * patternMw));
  }

  /**
   * Returns f(l) + ρ · P(l). It is NaN, which exceeds no limit, if the outage is switched off or
   * {@link PickUp#spares spares} the branch.
   */
  double startMw(int branch, int outage) {
    if (off.get(outage)) {
      return Double.NaN;
    }
    if (deficitMw.length == 0 || !outages.hasLoss(outage)) {
      return flowsMw[branch];
    }
    int loss = outages.lossIn(outage, islands.ofBranch(branch));
    if (pickUp.spares(branch, outage, loss)) {
      return Double.NaN;
    }
    return loss < 0
        ? flowsMw[branch]
        : flowsMw[branch] + share(loss) * pickUp.pattern.flowsMw()[branch];
  }

  /** Returns f'(l), or NaN as above, given the branch's factors for the outage from an index on. */
  public double flowMw(int branch, int outage, double[] lodf, int first) {
    double afterMw = startMw(branch, outage);
    int at = first;
    for (int term = outages.firstTerm[outage]; term < outages.firstTerm[outage + 1]; term++) {
      afterMw += lodf[at++] * lostMw[term];
    }
    return afterMw;
  }
}
