package org.deepopf.stream.internal.telemetry;

import java.util.Locale;

/**
 * What a tag measures: one row of a point map.
 *
 * @param id a bus's number for a load, and otherwise a row of the case
 * @param scale the factor from the reading's value to megawatts
 */
public record Point(String tag, Kind kind, int id, double scale) {
  /** The part of a snapshot that a point sets. */
  public enum Kind {
    LOAD,
    BRANCH_STATUS,
    GENERATOR_STATUS,
    GENERATOR_MAX;

    /** Returns the kind as a point map spells it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
