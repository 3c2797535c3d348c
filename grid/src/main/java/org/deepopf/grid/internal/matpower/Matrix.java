package org.deepopf.grid.internal.matpower;

import java.util.List;

/**
 * Numbers as a MATLAB file lists them. Rows may differ in length.
 *
 * @param line where the assignment starts
 */
record Matrix(long line, List<NumberRow> rows) {
  /** One row, and the line on which it starts. */
  record NumberRow(long line, double[] values) {}
}
