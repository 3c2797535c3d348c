package org.deepopf.engine.internal.outages;

import static org.deepopf.engine.internal.numerics.Tolerances.EXPOSURE_TIE_MW;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** What one topology leaves outside the check, and how many megawatts depend on it. */
public final class Exposure {

  // What the unchecked outages would cut off: for each, a run of buses and a run of units.
  private final String[] label;
  private final int[] firstBus;
  private final int[] firstUnit;
  private final int[] buses;
  private final int[] units;

  private final Wiring wiring;
  private final Outages outages;
  private final int uncheckedCount;

  private final int[] busesOutOfService;
  private final List<CaseLimit> notEnforced;

  public Exposure(Network network, Outages outages, Security security) {
    this.outages = outages;
    wiring = network.wiring();
    uncheckedCount = (int) outages.leftOut().stream().filter(it -> !it.harmless()).count();

    busesOutOfService =
        IntStream.range(0, wiring.busCount()).filter(bus -> !wiring.live(bus)).toArray();
    notEnforced = security.notEnforced(wiring.grid());
    List<Outages.Unchecked> hanging = outermost(outages.unchecked, wiring.busCount());
    label = new String[hanging.size()];
    firstBus = new int[label.length + 1];
    firstUnit = new int[label.length + 1];
    IntStream.Builder allBuses = IntStream.builder();
    IntStream.Builder allUnits = IntStream.builder();
    for (int i = 0; i < label.length; i++) {
      label[i] = hanging.get(i).label();
      firstBus[i + 1] = firstBus[i] + hanging.get(i).cutOff().size();
      firstUnit[i + 1] = firstUnit[i];
      for (int bus : hanging.get(i).cutOff().buses()) {
        allBuses.add(bus);
        for (int unit : wiring.unitsAt[bus]) {
          allUnits.add(unit);
          firstUnit[i + 1]++;
        }
      }
    }
    buses = allBuses.build().toArray();
    units = allUnits.build().toArray();
  }

  /** Drops the outages that cut off only a part of what another does, as along a feeder. */
  private static List<Outages.Unchecked> outermost(List<Outages.Unchecked> unchecked, int buses) {
    List<Outages.Unchecked> largestFirst = new ArrayList<>(unchecked);
    largestFirst.sort(Comparator.comparingInt(it -> -it.cutOff().size()));
    List<Outages.Unchecked> kept = new ArrayList<>();
    @Nullable BusSet[] holder = new BusSet[buses];
    for (Outages.Unchecked outage : largestFirst) {
      BusSet cutOff = outage.cutOff();
      BusSet around = cutOff.isEmpty() ? null : holder[cutOff.anyBus()];
      if (around == null || !around.containsAll(cutOff)) {
        for (int bus : cutOff.buses()) {
          holder[bus] = cutOff;
        }
        kept.add(outage);
      }
    }
    return kept;
  }

  /** Takes the outages that would be checked, if a snapshot had not switched them off. */
  public Coverage coverage(
      double[] demandMw,
      double[] generationMw,
      Deficits losses,
      int unratedBranches,
      int unmonitoredBranches,
      BitSet off) {
    String worst = null;
    double worstMw = 0;
    for (int i = 0; i < label.length; i++) {
      double mw = cutOffMw(i, demandMw, generationMw);
      if (mw > worstMw + EXPOSURE_TIE_MW || worst == null) {
        worst = label[i];
        worstMw = mw;
      }
    }
    for (int c = off.nextSetBit(0); c >= 0; c = off.nextSetBit(c + 1)) {
      double mw = cutOffByOutageMw(c, demandMw, generationMw);
      if (mw > worstMw + EXPOSURE_TIE_MW || worst == null) {
        worst = outages.contingency(c).label();
        worstMw = mw;
      }
    }
    double disconnectedMw = 0;
    for (int bus : busesOutOfService) {
      disconnectedMw += Math.abs(demandMw[bus]);
    }
    return new Coverage(
        uncheckedCount + off.cardinality(),
        rounded(worstMw),
        worst,
        losses.uncovered(),
        losses.lostLoadMw(),
        losses.pickupExcessMw(),
        notEnforced,
        unratedBranches,
        disconnectedMw,
        unmonitoredBranches,
        off.cardinality());
  }

  /**
   * Returns the larger of what an outage's buses draw and what they give. A negative load gives.
   */
  private double cutOffMw(int outage, double[] demandMw, double[] generationMw) {
    double grossMw = 0;
    double netMw = 0;
    for (int at = firstBus[outage]; at < firstBus[outage + 1]; at++) {
      grossMw += Math.abs(demandMw[buses[at]]);
      netMw += demandMw[buses[at]];
    }
    for (int at = firstUnit[outage]; at < firstUnit[outage + 1]; at++) {
      grossMw += Math.abs(generationMw[units[at]]);
      netMw -= generationMw[units[at]];
    }
    return (grossMw + Math.abs(netMw)) / 2;
  }

  /** Does the same for one of the topology's outages. */
  private double cutOffByOutageMw(int outage, double[] demandMw, double[] generationMw) {
    double drawnMw = 0;
    double givenMw = 0;
    for (int k = outages.firstLoss[outage]; k < outages.firstLoss[outage + 1]; k++) {
      for (int bus : outages.losses[k].cutOff().buses()) {
        drawnMw += Math.max(0, demandMw[bus]);
        givenMw += Math.max(0, -demandMw[bus]);
        for (int unit : wiring.unitsAt[bus]) {
          drawnMw += Math.max(0, -generationMw[unit]);
          givenMw += Math.max(0, generationMw[unit]);
        }
      }
    }
    return Math.max(drawnMw, givenMw);
  }

  /** Rounds to the watt, which hides the rounding in sums. */
  static double rounded(double mw) {
    return Math.rint(mw * 1e6) / 1e6;
  }
}
