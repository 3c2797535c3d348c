package org.deepopf.series.internal.loads;

import org.jspecify.annotations.Nullable;

/** Reads the snapshots of one layout. */
interface RowReader {
  /**
   * Returns the next snapshot, or null after the last. Throws a BadRowException for one that is
   * rejected, having moved past it.
   *
   * @param position its position in the file, which is its id unless the file gives one
   */
  LoadRow.@Nullable Read next(long position);
}
