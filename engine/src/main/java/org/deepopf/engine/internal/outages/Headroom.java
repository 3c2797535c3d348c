package org.deepopf.engine.internal.outages;

import org.deepopf.engine.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * By how much the shares of a pick-up ask units to pass the ends of their ranges.
 *
 * <p>To try every unit for every loss would take longer than the check. But the excess of all of an
 * island's units, the lost ones included, is convex in the share ρ and 0 at 0. So on either side it
 * lies under the chord to the largest ρ, which rules out most losses unseen.
 */
final class Headroom {
  private final Network network;
  private final Outages outages;
  private final PickUp pickUp;
  private final double[] generationMw;

  Headroom(Network network, Outages outages, PickUp pickUp, double[] generationMw) {
    this.network = network;
    this.outages = outages;
    this.pickUp = pickUp;
    this.generationMw = generationMw;
  }

  /** Returns the excess, summed over the units, of the outage that has the most. */
  double mostExcessMw(Aftermath aftermath) {
    // By island and direction: the largest share, and then the slope of its chord.
    double[] slope = new double[2 * network.islands().count()];
    for (int k = 0; k < outages.losses.length; k++) {
      slope[side(k, aftermath)] = Math.max(slope[side(k, aftermath)], Math.abs(aftermath.share(k)));
    }
    for (int side = 0; side < slope.length; side++) {
      double share = side % 2 == 0 ? slope[side] : -slope[side];
      slope[side] = share == 0 ? 0 : excessMw(side / 2, share, null) / slope[side];
    }
    double[] boundMw = new double[outages.count()];
    int likeliest = 0;
    for (int c = 0; c < boundMw.length; c++) {
      for (int k = outages.firstLoss[c]; k < outages.firstLoss[c + 1]; k++) {
        double share = aftermath.share(k);
        boundMw[c] +=
            share == 0
                ? Math.abs(aftermath.deficitMw[k])
                : Math.abs(share) * slope[side(k, aftermath)];
      }
      likeliest = boundMw[c] > boundMw[likeliest] ? c : likeliest;
    }
    double mostMw = excessMw(likeliest, aftermath);
    for (int c = 0; c < boundMw.length; c++) {
      if (boundMw[c] > mostMw && c != likeliest) {
        mostMw = Math.max(mostMw, excessMw(c, aftermath));
      }
    }
    return mostMw;
  }

  private int side(int loss, Aftermath aftermath) {
    return 2 * outages.losses[loss].island() + (aftermath.share(loss) < 0 ? 1 : 0);
  }

  /** Where no unit can move, all of the difference counts. */
  private double excessMw(int outage, Aftermath aftermath) {
    if (aftermath.isOff(outage)) {
      return 0;
    }
    double sumMw = 0;
    for (int k = outages.firstLoss[outage]; k < outages.firstLoss[outage + 1]; k++) {
      IslandLoss loss = outages.losses[k];
      double share = aftermath.share(k);
      sumMw += share == 0 ? Math.abs(aftermath.deficitMw[k]) : excessMw(loss.island(), share, loss);
    }
    return sumMw;
  }

  private double excessMw(int island, double share, @Nullable IslandLoss without) {
    double[] weightMw = pickUp.pattern.generationMw();
    double[] boundMw = share > 0 ? pickUp.ranges.maxMw() : pickUp.ranges.minMw();
    double sumMw = 0;
    for (int unit = 0; unit < weightMw.length; unit++) {
      double overMw =
          Math.abs(share) * weightMw[unit]
              - Math.max(0, Math.signum(share) * (boundMw[unit] - generationMw[unit]));
      if (overMw > 0
          && network.islands().ofUnit(unit) == island
          && (without == null || !without.takes(unit, network.wiring()))) {
        sumMw += overMw;
      }
    }
    return sumMw;
  }
}
