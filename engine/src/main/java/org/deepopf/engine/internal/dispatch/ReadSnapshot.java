package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.solve.FirstRound;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot as it has been read. The loads last until the next one is.
 *
 * @param traits those of a network of prices, if they were asked for or the model has one
 */
record ReadSnapshot(
    Prepared prepared,
    Conditions conditions,
    boolean outOfRange,
    double[] loadMw,
    double[] traits,
    boolean loadsOnly) {
  /**
   * Takes a checked prediction, and whether all that the network gave was finite. A dispatch from
   * prices may lack reserve, since it weighs the penalty.
   */
  Candidate predicting(
      @Nullable OperatingPoint point,
      boolean finite,
      @Nullable FirstRound fromPrices,
      long nanos,
      double work) {
    boolean feasible =
        finite
            && point != null
            && conditions.balanced()
            && point.secure()
            && (fromPrices != null || point.reserveShortCost() == 0);
    return new Candidate(
        prepared, conditions, outOfRange, point, feasible, fromPrices, null, nanos, work);
  }
}
