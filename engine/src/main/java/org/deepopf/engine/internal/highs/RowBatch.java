package org.deepopf.engine.internal.highs;

import java.util.Arrays;

/** Rows on their way to HiGHS, which takes many in one call much faster than one by one. */
public final class RowBatch {
  int count;
  int entries;
  double[] lower = new double[8];
  double[] upper = new double[8];
  int[] starts = new int[8];
  int[] columns = new int[64];
  double[] values = new double[64];

  /** Starts a row: least ≤ Σ entries ≤ most. */
  public void row(double least, double most) {
    if (count == starts.length) {
      lower = Arrays.copyOf(lower, 2 * count);
      upper = Arrays.copyOf(upper, 2 * count);
      starts = Arrays.copyOf(starts, 2 * count);
    }
    lower[count] = least;
    upper[count] = most;
    starts[count++] = entries;
  }

  /** Adds an entry to the latest row. */
  public void entry(int column, double value) {
    if (value == 0) {
      return;
    }
    if (entries == columns.length) {
      columns = Arrays.copyOf(columns, 2 * entries);
      values = Arrays.copyOf(values, 2 * entries);
    }
    columns[entries] = column;
    values[entries++] = value;
  }

  public boolean isEmpty() {
    return count == 0;
  }
}
