package org.deepopf.grid.internal.cases;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;

/**
 * A case as it was understood, whatever its format.
 *
 * @param ignored what the file holds that has no bearing on a DC dispatch, in words
 * @param hasCosts if not, every unit of the grid is free
 * @param reserveReachMw the most reserve that the ramp of the unit in a row allows. It throws if
 *     that ramp cannot be used.
 */
public record ReadCase(
    Grid grid, List<String> ignored, boolean hasCosts, IntToDoubleFunction reserveReachMw) {
  public static final int MAX_BUSES = 200_000;

  /** A case whose units have no ramps. */
  public ReadCase(Grid grid, List<String> ignored, boolean hasCosts) {
    this(grid, ignored, hasCosts, row -> Double.POSITIVE_INFINITY);
  }

  ReadCase with(Grid other, List<String> nowIgnored) {
    return new ReadCase(other, nowIgnored, hasCosts, reserveReachMw);
  }

  /** Returns the grid without the limits of a kind that a file replaces, and tells of any. */
  Grid without(CaseLimit kind, String file, Consumer<String> replaced) {
    if (grid.unenforcedLimits().contains(kind)
        || (kind == CaseLimit.INTERFACES && !grid.interfaces().isEmpty())) {
      replaced.accept("the case's own %s, which %s replaces".formatted(kind.id(), file));
    }
    return Grids.without(grid, kind);
  }
}
