package org.deepopf.stream.internal.events;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Status;
import org.deepopf.grid.Security;

/**
 * The trouble in a result's plan, in a few numbers however long the plan is.
 *
 * @param intervals how many later intervals the plan has
 * @param troubles at most one of each kind, the gravest first. Every interval that is not secure is
 *     in one.
 * @param unmonitoredBranches the most in any of them
 * @param outagesOff likewise
 */
public record PlanDigest(
    int intervals, List<Trouble> troubles, int unmonitoredBranches, int outagesOff) {
  private static final PlanDigest NONE = new PlanDigest(0, List.of(), 0, 0);

  /** What keeps a later interval from being secure, the gravest first. */
  public enum Kind {
    SHORTAGE,
    SURPLUS,
    /** It may be of 0 MW, where the units could not cover some loss. */
    OVERLOAD;

    private double mwIn(PlannedInterval it) {
      return switch (this) {
        case SHORTAGE -> it.unservedMw();
        case SURPLUS -> it.surplusMw();
        case OVERLOAD -> it.overloadMw();
      };
    }

    private boolean isIn(PlannedInterval it) {
      if (it.status() != Status.UNBALANCED) {
        return this == OVERLOAD && it.status() == Status.OVERLOADED;
      }
      Kind larger = it.surplusMw() > it.unservedMw() ? SURPLUS : SHORTAGE;
      return this == larger || mwIn(it) > Security.TOLERANCE_MW;
    }
  }

  /**
   * One kind of trouble. Its minutes count from the snapshot's time to an interval's start.
   *
   * @param intervals how many have it
   */
  public record Trouble(
      Kind kind,
      double firstMinutes,
      double firstMw,
      double worstMinutes,
      double worstMw,
      int intervals) {}

  public static PlanDigest of(List<PlannedInterval> plan) {
    List<Trouble> troubles = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      List<PlannedInterval> hit = plan.stream().filter(kind::isIn).toList();
      if (!hit.isEmpty()) {
        PlannedInterval first = hit.get(0);
        PlannedInterval worst =
            hit.stream()
                .reduce(
                    first, (a, b) -> kind.mwIn(b) > kind.mwIn(a) + Security.TOLERANCE_MW ? b : a);
        troubles.add(
            new Trouble(
                kind,
                first.minutesAhead(),
                kind.mwIn(first),
                worst.minutesAhead(),
                kind.mwIn(worst),
                hit.size()));
      }
    }
    return plan.isEmpty()
        ? NONE
        : new PlanDigest(
            plan.size(),
            List.copyOf(troubles),
            plan.stream().mapToInt(PlannedInterval::unmonitoredBranches).max().orElse(0),
            plan.stream().mapToInt(PlannedInterval::outagesOff).max().orElse(0));
  }

  /** Returns whether some later interval is not secure. */
  public boolean warns() {
    return !troubles.isEmpty();
  }

  /** Returns the most MW of a kind in any later interval, or NaN if there is no plan. */
  public double worstMw(Kind kind) {
    return intervals == 0
        ? Double.NaN
        : troubles.stream().filter(it -> it.kind() == kind).mapToDouble(Trouble::worstMw).sum();
  }

  /** Returns the minutes until the first interval that is not secure, or NaN if there is none. */
  public double minutesToTrouble() {
    return troubles.stream().mapToDouble(Trouble::firstMinutes).min().orElse(Double.NaN);
  }
}
