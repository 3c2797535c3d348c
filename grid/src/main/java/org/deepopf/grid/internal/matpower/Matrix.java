package org.deepopf.grid.internal.matpower;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers as a MATLAB file lists them. Rows may differ in length.
 *
 * @param line where the assignment starts
 */
record Matrix(long line, List<NumberRow> rows) {
  /** Returns its number if it has exactly one. */
  @Nullable Double scalar() {
    return rows.size() == 1 && rows.get(0).values().length == 1 ? rows.get(0).values()[0] : null;
  }

  /** One row, and the line on which it starts. */
  record NumberRow(long line, double[] values) {}
}
