package org.deepopf.engine.internal.rows;

/** Whether a solve may break rows. */
public enum Enforcement {
  /** It may, at each group's penalty. */
  SOFT,
  /** It may not at any price, but for those that {@link Row#isSoft are always soft}. */
  HARD;

  /** Returns the most that the prices of a group with this penalty may add up to. */
  public double mostPrice(double penalty, boolean alwaysSoft) {
    return this == HARD && !alwaysSoft ? Double.POSITIVE_INFINITY : penalty;
  }
}
