package org.deepopf.lab.internal.baselines;

import org.deepopf.engine.internal.problem.Row;
import org.jspecify.annotations.Nullable;

/**
 * A row as HiGHS has it: Σ entry · fill equals the bound for a balance. For a limit, that sum less
 * the branch's overload is at most the bound.
 */
final class LinearRow {
  /** Null for a balance. */
  final @Nullable Row limit;

  final double[] entries;
  double boundMw;

  /** The number of the last snapshot in which the row had a price. */
  int lastBound;

  LinearRow(@Nullable Row limit, double[] entries) {
    this.limit = limit;
    this.entries = entries;
  }
}
