package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Coverage;
import org.deepopf.grid.CaseLimit;
import org.jspecify.annotations.Nullable;

/** What one topology leaves outside the check, and how many megawatts depend on it. */
final class Exposure {
  private static final double TIE_MW = 1e-9;

  private final Hanging[] hanging;
  private final int uncheckedCount;
  private final int unratedBranches;
  private final int[] busesOutOfService;
  private final List<CaseLimit> notEnforced;

  /** The buses and units that an unchecked outage would cut off. */
  private record Hanging(String label, int[] buses, int[] units) {

    static Hanging of(Outages.Unchecked outage, Map<Integer, List<Integer>> unitsAt) {
      int[] buses = outage.cutOff().buses().toArray();
      Stream<Integer> units =
          IntStream.of(buses).boxed().flatMap(bus -> unitsAt.getOrDefault(bus, List.of()).stream());
      return new Hanging(outage.label(), buses, units.mapToInt(unit -> unit).toArray());
    }

    /** Returns the larger of what they draw and what they give. A negative load gives. */
    double mw(double[] demandMw, double[] generationMw) {
      double grossMw = 0;
      double netMw = 0;
      for (int bus : buses) {
        grossMw += Math.abs(demandMw[bus]);
        netMw += demandMw[bus];
      }
      for (int unit : units) {
        grossMw += Math.abs(generationMw[unit]);
        netMw -= generationMw[unit];
      }
      return (grossMw + Math.abs(netMw)) / 2;
    }
  }

  Exposure(Network network, Outages outages, Ratings ratings) {
    Wiring wiring = network.wiring();
    uncheckedCount = (int) outages.leftOut().stream().filter(it -> !it.harmless()).count();
    boolean emergencies = outages.count() > 0;
    unratedBranches =
        (int)
            IntStream.range(0, wiring.branchCount())
                .filter(l -> network.closed()[l])
                .filter(
                    l ->
                        Double.isInfinite(ratings.normalMw()[l])
                            || (emergencies && Double.isInfinite(ratings.emergencyMw()[l])))
                .count();
    busesOutOfService =
        IntStream.range(0, wiring.busCount()).filter(bus -> !wiring.live(bus)).toArray();
    notEnforced = wiring.grid().unenforcedLimits();
    Map<Integer, List<Integer>> unitsAt =
        IntStream.range(0, wiring.unitCount())
            .boxed()
            .collect(Collectors.groupingBy(unit -> wiring.unitBus[unit]));
    hanging =
        outermost(outages.unchecked, wiring.busCount()).stream()
            .map(it -> Hanging.of(it, unitsAt))
            .toArray(Hanging[]::new);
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
        cutOff.buses().forEach(bus -> holder[bus] = cutOff);
        kept.add(outage);
      }
    }
    return kept;
  }

  Coverage coverage(double[] demandMw, double[] generationMw, Losses losses) {
    String worst = null;
    double worstMw = 0;
    for (Hanging outage : hanging) {
      double mw = outage.mw(demandMw, generationMw);
      if (mw > worstMw + TIE_MW || worst == null) {
        worst = outage.label();
        worstMw = mw;
      }
    }
    double disconnectedMw = 0;
    for (int bus : busesOutOfService) {
      disconnectedMw += Math.abs(demandMw[bus]);
    }
    return new Coverage(
        uncheckedCount,
        rounded(worstMw),
        worst,
        losses.uncovered(),
        losses.lostLoadMw(),
        losses.pickupExcessMw(),
        notEnforced,
        unratedBranches,
        disconnectedMw);
  }

  /** Rounds to the watt, which hides the rounding in sums. */
  static double rounded(double mw) {
    return Math.rint(mw * 1e6) / 1e6;
  }
}
