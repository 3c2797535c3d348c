package org.deepopf.engine;

import java.util.OptionalDouble;

/**
 * How snapshots are answered. What counts as secure is not here: see {@link
 * org.deepopf.grid.Security}.
 */
public final class Settings {
  private static final Settings DEFAULTS =
      new Settings(OptionalDouble.of(0.001), MissingLoads.REJECT);

  private final OptionalDouble maxGap;
  private final MissingLoads missingLoads;

  private Settings(OptionalDouble maxGap, MissingLoads missingLoads) {
    this.maxGap = maxGap;
    this.missingLoads = missingLoads;
  }

  /** Returns the defaults: cost proven within 0.1 %, and incomplete snapshots refused. */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /**
   * Returns settings that prove each cost to lie within this fraction of the optimum. 0 is exact,
   * and gives prices.
   */
  public Settings withMaxGap(double fraction) {
    if (!(fraction >= 0 && Double.isFinite(fraction))) {
      throw new InputException(
          "The largest gap is " + fraction + ". Give a fraction of 0 or more, such as 0.001.");
    }
    return new Settings(OptionalDouble.of(Math.abs(fraction)), missingLoads);
  }

  /** Returns settings that publish a secure prediction or its projection, whatever it costs. */
  public Settings withMaxGapOff() {
    return new Settings(OptionalDouble.empty(), missingLoads);
  }

  /** Returns settings that treat left-out buses as given. */
  public Settings withMissingLoads(MissingLoads policy) {
    return new Settings(maxGap, policy);
  }

  /** Returns the largest proven gap that is published, or nothing if the proof is off. */
  public OptionalDouble maxGap() {
    return maxGap;
  }

  /** Returns how left-out buses are treated. */
  public MissingLoads missingLoads() {
    return missingLoads;
  }
}
