package org.deepopf.stream.internal.telemetry;

import java.util.Locale;

/**
 * What a tag measures: one row of a point map.
 *
 * @param id a bus's number for a load, and otherwise a row of the case
 * @param scale the factor from the reading's value to megawatts
 */
public record Point(String tag, Kind kind, int id, double scale) {
  /** The engine takes no number of megawatts beyond this. */
  static final double LARGEST_MW = 1e8;

  /** Returns whether a reading's value can stand in a snapshot as this point's. */
  boolean takes(double value) {
    double mw = value * scale;
    return switch (kind) {
      case GENERATOR_OUTPUT -> Math.abs(mw) <= LARGEST_MW;
      case BRANCH_RATING -> mw > 0 && mw <= LARGEST_MW;
      case LOAD, BRANCH_STATUS, GENERATOR_STATUS, GENERATOR_MAX -> true;
    };
  }

  /** The part of a snapshot that a point sets. */
  public enum Kind {
    LOAD,
    BRANCH_STATUS,
    GENERATOR_STATUS,
    GENERATOR_MAX,
    GENERATOR_OUTPUT,
    BRANCH_RATING;

    /** Returns whether an old value could lead the dispatch astray at once. */
    boolean perishable() {
      return this == GENERATOR_OUTPUT || this == BRANCH_RATING;
    }

    /** Returns the kind as a point map spells it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
