package org.deepopf.engine.internal.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.internal.problem.Block;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Stated;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** Says what keeps each unit of a dispatch from another set-point. */
public final class Holds {
  private Holds() {}

  static List<HeldBy> of(Offers offers, double[] valuesMw, @Nullable PlanAhead plan) {
    Stated stated = offers.terms().stated();
    Block reserves = offers.variables().reserves;
    HeldBy[] holds = new HeldBy[offers.variables().units()];
    Arrays.fill(holds, HeldBy.OFF);
    for (int unit : offers.runningUnits()) {
      holds[unit] =
          of(unit, stated, valuesMw[unit], reserves.count() == 0 ? 0 : valuesMw[reserves.at(unit)]);
      holds[unit] = plan == null ? holds[unit] : inHorizon(unit, holds[unit], plan);
    }
    return Arrays.asList(holds);
  }

  /** Returns what holds a unit that runs, in an interval by itself. */
  public static HeldBy of(int unit, Stated stated, double mw, double reserveMw) {
    double maxMw = stated.ranges().maxMw()[unit];
    if (stated.hasTarget(unit)) {
      return HeldBy.TARGET;
    }
    if (isAt(mw, maxMw)) {
      return HeldBy.MAXIMUM;
    }
    if (isAt(mw, stated.ranges().minMw()[unit])) {
      return HeldBy.MINIMUM;
    }
    if (isAt(mw, stated.highMw()[unit])) {
      return HeldBy.RAMP_UP;
    }
    if (isAt(mw, stated.lowMw()[unit])) {
      return HeldBy.RAMP_DOWN;
    }
    return isAt(mw + reserveMw, maxMw) ? HeldBy.RESERVE : HeldBy.PRICE;
  }

  /** A store has no ramp, so what it cannot reach is for want of energy, or of room. */
  private static HeldBy inHorizon(int unit, HeldBy alone, PlanAhead plan) {
    if ((alone == HeldBy.RAMP_UP || alone == HeldBy.RAMP_DOWN) && plan.isStore(unit)) {
      return HeldBy.ENERGY;
    }
    return alone == HeldBy.PRICE && plan.heldLater().get(unit) ? HeldBy.LATER : alone;
  }

  /** A unit that does not run misses any target but 0. */
  static List<MissedTarget> missedTargets(Stated stated, double[] valuesMw) {
    if (stated.targetMw().length == 0) {
      return List.of();
    }
    return IntStream.range(0, stated.targetMw().length)
        .filter(unit -> stated.hasTarget(unit) && !isAt(valuesMw[unit], stated.targetMw()[unit]))
        .mapToObj(
            unit -> new MissedTarget(unit + 1, Math.abs(valuesMw[unit] - stated.targetMw()[unit])))
        .toList();
  }

  private static boolean isAt(double mw, double boundMw) {
    return Math.abs(mw - boundMw) <= Security.TOLERANCE_MW;
  }
}
