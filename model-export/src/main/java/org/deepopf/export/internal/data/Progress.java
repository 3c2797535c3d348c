package org.deepopf.export.internal.data;

import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;

/** Is told how far a long job has come. Steps may come from several threads. */
public interface Progress {
  /** Shows nothing. */
  Progress NONE = new Progress() {};

  /** A stage of so many steps begins, and the one before it ends. */
  default void begin(String stage, long steps) {}

  /** One step is done. */
  default void step() {}

  /**
   * A snapshot that looked valid cannot be solved, and takes no part. Unless someone listens, that
   * ends the job.
   */
  default void leftOut(Snapshot snapshot, InputException reason) {
    throw reason;
  }
}
