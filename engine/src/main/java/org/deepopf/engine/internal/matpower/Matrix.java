package org.deepopf.engine.internal.matpower;

import java.util.List;

/**
 * Numbers as a MATLAB file lists them. Rows may differ in length.
 *
 * @param line where the assignment starts
 */
record Matrix(long line, List<Row> rows) {
  /** One row, and the line on which it starts. */
  record Row(long line, double[] values) {}
}
