package org.deepopf.grid.internal.cases;

import java.util.List;
import org.deepopf.grid.Grid;

/**
 * A case as it was understood, whatever its format.
 *
 * @param ignored what the file holds that has no bearing on a DC dispatch, in words
 * @param hasCosts if not, every unit of the grid is free
 */
public record ReadCase(Grid grid, List<String> ignored, boolean hasCosts) {
  public static final int MAX_BUSES = 200_000;
}
