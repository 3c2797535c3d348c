package org.deepopf.series.internal.loads;

import org.jspecify.annotations.Nullable;

/** Reads the snapshots of one layout. */
interface RowReader {
  /**
   * Returns the next snapshot, or null after the last.
   *
   * @param position its position in the file, which is its id unless the file gives one
   */
  @Nullable LoadRow next(long position);
}
