package org.deepopf.series.internal.tables;

import org.jspecify.annotations.Nullable;

/** Reads what a table holds, one time after another. */
interface TableSamples {
  /** Returns the next, or null after the last. */
  @Nullable Sample next();
}
