package org.deepopf.engine.internal.problem;

import static org.deepopf.engine.internal.numerics.Tolerances.BALANCE_MW;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.network.DcLines;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.engine.internal.screening.Topology;

/**
 * How far each island's units and DC lines can meet its demand.
 *
 * @param imbalanceMw by island: demand minus supply, 0 where it can be balanced
 * @param scarcity by island: 1 if it is short, and −1 if it has a surplus. One that DC lines tie to
 *     such an island has that too, less their losses. Any other has 0.
 * @param sentMw by DC line: transfers that leave no other imbalance
 */
public record Adequacy(boolean balanced, double[] imbalanceMw, double[] scarcity, double[] sentMw) {

  /** Takes what each balance asks for, and lowers or raises that to what can be had. */
  static Adequacy of(Wiring wiring, Offers offers, double[] supplyMw) {
    Transfers transfers = Transfers.of(wiring.dcLines(), offers, supplyMw);
    double[] leftMw = transfers.leftToUnitsMw(offers.variables(), supplyMw);
    double[] scarcity = transfers.scarcity();
    double[] imbalanceMw = new double[scarcity.length];
    boolean balanced = true;
    for (int island = 0; island < imbalanceMw.length; island++) {
      double wantedMw = leftMw[island];
      double givenMw =
          Vectors.clamp(wantedMw, offers.islandMinMw(island), offers.islandMaxMw(island));
      supplyMw[island] = givenMw + (supplyMw[island] - wantedMw);
      if (Math.abs(wantedMw - givenMw) > BALANCE_MW) {
        imbalanceMw[island] = wantedMw - givenMw;
        scarcity[island] = Math.signum(imbalanceMw[island]);
        balanced = false;
      }
    }
    if (balanced) {
      Arrays.fill(scarcity, 0);
    }
    double[] sentMw = wiring.dcLines().sentMw(transfers.valuesMw());
    return new Adequacy(balanced, imbalanceMw, scarcity, sentMw);
  }

  /**
   * Returns whether the limits on a monitored flow count, which they do only where it is balanced.
   */
  boolean enforces(Topology topology, int monitored) {
    if (balanced) {
      return true;
    }
    Network network = topology.network();
    return IntStream.of(topology.limit(monitored, Outages.INTACT, 1).elements())
        .map(element -> islandOf(network, element))
        .allMatch(island -> island < 0 || imbalanceMw[island] == 0);
  }

  /** Returns the island of a branch or a unit, or −1 if it is in none. */
  private static int islandOf(Network network, int element) {
    int unit = element - network.wiring().branchCount();
    if (unit >= 0) {
      return network.islands().ofUnit(unit);
    }
    return network.closed()[element] ? network.islands().ofBranch(element) : -1;
  }

  /**
   * Returns the offers with the units and the DC lines of each island that cannot be balanced held
   * where they help it most.
   */
  Offers pin(Wiring wiring, Offers offers) {
    if (balanced) {
      return offers;
    }
    Variables variables = offers.variables();
    double[] lowMw = offers.terms().lowMw().clone();
    double[] highMw = offers.terms().highMw().clone();
    for (int unit : offers.runningUnits()) {
      double shortMw = imbalanceMw[variables.islandOfUnit(unit)];
      if (shortMw > 0) {
        lowMw[unit] = highMw[unit];
      } else if (shortMw < 0) {
        highMw[unit] = lowMw[unit];
      }
    }
    for (int v = variables.transfers.first(); v < variables.transfers.end(); v++) {
      if (IntStream.of(variables.balancesOf(v)).anyMatch(island -> imbalanceMw[island] != 0)) {
        DcLines.Leg leg = wiring.dcLines().legs().get(variables.transfers.indexOf(v));
        lowMw[v] = leg.partMw(sentMw[leg.line()]);
        highMw[v] = lowMw[v];
      }
    }
    return offers.under(offers.terms().within(lowMw, highMw));
  }

  /**
   * Returns the imbalance that each island's loads share.
   *
   * @param shortfallMw by island: what a dispatch gives less than the nearest that can be had. One
   *     from outside the units' ranges may leave less to share.
   */
  double[] sharedMw(double[] shortfallMw) {
    double[] sharedMw = new double[imbalanceMw.length];
    Arrays.setAll(
        sharedMw,
        i ->
            Vectors.clamp(
                imbalanceMw[i] + shortfallMw[i],
                Math.min(0, imbalanceMw[i]),
                Math.max(0, imbalanceMw[i])));
    return sharedMw;
  }
}
