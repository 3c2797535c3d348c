package org.deepopf.engine.internal.rows;

import java.util.List;
import java.util.stream.Stream;
import org.deepopf.grid.Security;

/**
 * What the check of a dispatch has found.
 *
 * @param worstLoading the greatest loading, as a fraction of its limit
 * @param near the worst row of each group that is broken or nearly binds
 * @param complete false if the check was hasty. Its findings are true, but there may be worse.
 */
public record Check(double worstLoading, List<Finding> near, boolean complete) {
  /** A check lists the rows loaded above this: those that bind, or nearly do. */
  public static final double NEARLY_BINDING = 0.99;

  /** Returns what this check and that of other groups have found together. */
  public Check plus(Check other) {
    return new Check(
        Math.max(worstLoading, other.worstLoading),
        Stream.concat(near.stream(), other.near.stream()).toList(),
        complete && other.complete);
  }

  /** Returns the same without the rows that the solvers leave out. */
  public Check enforced() {
    return new Check(worstLoading, near.stream().filter(Finding::enforced).toList(), complete);
  }

  public boolean secure() {
    for (int i = 0; i < near.size(); i++) {
      if (near.get(i).excessMw() > Security.TOLERANCE_MW) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether every row holds, but for those that are always soft. */
  public boolean holds() {
    for (int i = 0; i < near.size(); i++) {
      if (near.get(i).excessMw() > Security.TOLERANCE_MW && !near.get(i).isSoft()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the overload that a result reports, which is none if all are within the tolerance. */
  public double reportedOverloadMw() {
    return secure() ? 0 : overloadMw();
  }

  /** Returns the sum over groups of each one's worst excess. */
  public double overloadMw() {
    double sumMw = 0;
    for (int i = 0; i < near.size(); i++) {
      sumMw += Math.max(0, near.get(i).excessMw());
    }
    return sumMw;
  }

  /** Returns the penalty for the overload that a result reports, in $/h. */
  public double penaltyCost() {
    double cost = 0;
    int i = secure() ? near.size() : 0;
    // The rounding of limits that hold costs nothing, even beside a soft one that is broken.
    boolean softAlone = i == 0 && holds();
    while (i < near.size()) {
      // A run of equal penalties is summed first, so that the cost is that of overloadMw.
      double penalty = near.get(i).penalty();
      double sumMw = 0;
      do {
        sumMw += softAlone && !near.get(i).isSoft() ? 0 : Math.max(0, near.get(i).excessMw());
      } while (++i < near.size() && near.get(i).penalty() == penalty);
      cost += penalty * sumMw;
    }
    return cost;
  }
}
