package org.deepopf.engine;

import org.jspecify.annotations.Nullable;

/**
 * What an operator says of one branch's limits. Make one with {@link #of} and the {@code with}
 * methods.
 *
 * @param branch the branch's row in the case
 * @param monitored false if it is to have no limit at all. Null means true.
 * @param limitShare what both of its ratings are multiplied by. Null means 1.
 * @param penalty the price in $/MWh at which its limit may always be passed, or null if it is a
 *     limit like the others
 */
public record BranchControl(
    int branch,
    @Nullable Boolean monitored,
    @Nullable Double limitShare,
    @Nullable Double penalty) {
  /** Returns a control that changes nothing yet. */
  public static BranchControl of(int branch) {
    return new BranchControl(branch, null, null, null);
  }

  /** Returns the same control, with the branch monitored or not. */
  public BranchControl withMonitored(boolean watched) {
    return new BranchControl(branch, watched, limitShare, penalty);
  }

  /** Returns the same control, with the ratings multiplied by a share. */
  public BranchControl withLimitShare(double share) {
    return new BranchControl(branch, monitored, share, penalty);
  }

  /** Returns the same control, with a limit that may be passed at this price. */
  public BranchControl withPenalty(double price) {
    return new BranchControl(branch, monitored, limitShare, price);
  }

  /** Returns whether the branch keeps its limits. */
  public boolean isMonitored() {
    return monitored == null || monitored;
  }
}
