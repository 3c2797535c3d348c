package org.deepopf.series.internal.loads;

import java.time.Instant;
import org.deepopf.engine.Snapshot;
import org.jspecify.annotations.Nullable;

/** One snapshot of a load file, or the reason why it cannot be read. */
public sealed interface LoadRow {
  /** Returns the start of its interval, unless that could not be read. */
  @Nullable Instant time();

  /**
   * A snapshot. Only the engine can tell whether it fits a grid.
   *
   * @param gridId null unless the file names it
   * @param place its file and line, to put before a later reason for rejecting it
   */
  record Read(
      String snapshotId, Instant time, @Nullable String gridId, Snapshot snapshot, String place)
      implements LoadRow {}

  /**
   * A reason that names the file, the line and the column, with the id and the time where they
   * could be read.
   */
  record Rejected(String reason, @Nullable String snapshotId, @Nullable Instant time)
      implements LoadRow {}
}
