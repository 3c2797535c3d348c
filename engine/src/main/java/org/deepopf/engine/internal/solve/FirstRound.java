package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.problem.OperatingPoint;
import org.jspecify.annotations.Nullable;

/**
 * The first round of a solve from predicted prices: the optimum for the predicted limits, after its
 * check. It holds all that any solver needs to go on, and is not changed once made.
 */
public final class FirstRound {
  /** The result of the round, if its gap is proven. */
  final @Nullable Solution solution;

  /** The state to go on from, unless the solve has ended. */
  final @Nullable WorkingSet rest;

  final int iterations;
  private final @Nullable OperatingPoint point;

  FirstRound(
      @Nullable OperatingPoint point,
      @Nullable Solution solution,
      @Nullable WorkingSet rest,
      int iterations) {
    this.point = point;
    this.solution = solution;
    this.rest = rest;
    this.iterations = iterations;
  }

  /** Returns the dispatch, or null if the prices led to none. */
  public @Nullable OperatingPoint point() {
    return point;
  }
}
