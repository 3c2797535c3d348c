package org.deepopf.reports.internal.totals;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntPredicate;
import org.deepopf.engine.Result;
import org.deepopf.engine.Status;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot's prices in brief, in $/MWh. A bus is given by its position in the case.
 *
 * @param mean the mean over the buses, weighted by their loads
 * @param penalties what these prices may hold beside the units' costs
 */
public record BusPrices(
    double mean,
    double lowest,
    int lowestBus,
    double highest,
    int highestBus,
    Set<Penalty> penalties) {

  /** A price that is set by an option, and not by any unit. */
  public enum Penalty {
    OVERLOAD,
    /** That of a limit which has one of its own. */
    OWN,
    RESERVE,
    SHORTAGE,
    /** Any of a later interval, to which a ramp or a store ties this one. */
    AHEAD;

    /** Returns those that a result with prices pays. */
    public static Set<Penalty> of(Result result) {
      Set<Penalty> penalties = EnumSet.noneOf(Penalty.class);
      if (!result.pricingRun()) {
        result.overloads().forEach(it -> penalties.add(it.penalty() == null ? OVERLOAD : OWN));
      }
      if (Arrays.stream(result.reserveShortMw()).anyMatch(mw -> mw > 0)) {
        penalties.add(RESERVE);
      }
      if (result.status() == Status.UNBALANCED) {
        penalties.add(SHORTAGE);
      }
      if (result.penaltyAhead()) {
        penalties.add(AHEAD);
      }
      return penalties;
    }
  }

  /**
   * Sums up the prices of the buses that are supplied, or returns null if none is. A negative load
   * has no weight, and if no bus has load they all weigh the same.
   */
  public static @Nullable BusPrices of(
      double[] lmp, double[] loadMw, IntPredicate supplied, Set<Penalty> penalties) {
    var byLoad = new WeightedMean();
    var plain = new WeightedMean();
    int lowest = -1;
    int highest = -1;
    for (int bus = 0; bus < lmp.length; bus++) {
      if (supplied.test(bus)) {
        byLoad.add(lmp[bus], Math.max(0, loadMw[bus]));
        plain.add(lmp[bus], 1);
        lowest = lowest < 0 || lmp[bus] < lmp[lowest] ? bus : lowest;
        highest = highest < 0 || lmp[bus] > lmp[highest] ? bus : highest;
      }
    }
    double mean = Double.isNaN(byLoad.mean()) ? plain.mean() : byLoad.mean();
    return lowest < 0
        ? null
        : new BusPrices(mean, lmp[lowest], lowest, lmp[highest], highest, penalties);
  }
}
