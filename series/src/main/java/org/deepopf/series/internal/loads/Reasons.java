package org.deepopf.series.internal.loads;

import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoadException;

/** The reasons for which rows of a load file are rejected, worded for the command line. */
public final class Reasons {
  private Reasons() {}

  /** Returns the reason for a row that was read, and then refused. */
  public static String of(LoadRow.Read row, InputException refusal) {
    return row.place()
        + ": "
        + (refusal instanceof MissingLoadException missing
            ? "Bus %d has load in the case but none in the snapshot. Add it, or fill such buses in with --missing-loads case or zero."
                .formatted(missing.bus())
            : refusal.getMessage());
  }
}
