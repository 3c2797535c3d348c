package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.solve.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot on its way through the steps.
 *
 * @param predicted the balanced prediction, or null if no network ran
 * @param attempt how predicted prices led to that, if they did
 * @param projected the nearest secure dispatch, once it has been found
 * @param nanos the time spent so far
 * @param work the same, as {@link org.deepopf.engine.internal.network.Work} counts it
 */
record Candidate(
    Prepared prepared,
    Conditions conditions,
    boolean outOfRange,
    @Nullable OperatingPoint predicted,
    boolean feasible,
    @Nullable Attempt attempt,
    @Nullable OperatingPoint projected,
    long nanos,
    double work)
    implements Prediction {

  /** A snapshot that has only been read. */
  Candidate(Prepared prepared, Conditions conditions, boolean outOfRange) {
    this(prepared, conditions, outOfRange, null, false, null, null, 0, 0);
  }

  /** Takes a checked prediction, and whether all that the network gave was finite. */
  Candidate predicting(
      @Nullable OperatingPoint point, boolean finite, @Nullable Attempt fromPrices) {
    boolean secure =
        finite
            && point != null
            && conditions.balanced()
            && point.secure()
            && point.reserveShortCost() == 0;
    return new Candidate(
        prepared, conditions, outOfRange, point, secure, fromPrices, null, nanos, work);
  }

  Candidate projecting(@Nullable OperatingPoint point) {
    return new Candidate(
        prepared, conditions, outOfRange, predicted, feasible, attempt, point, nanos, work);
  }

  /** Adds a step that began at the given {@link System#nanoTime()}. */
  Candidate after(long start, double moreWork) {
    return new Candidate(
        prepared,
        conditions,
        outOfRange,
        predicted,
        feasible,
        attempt,
        projected,
        nanos + System.nanoTime() - start,
        work + moreWork);
  }

  /** Returns the secure dispatch that is in hand, if any. */
  @Nullable OperatingPoint secure() {
    return feasible ? predicted : projected;
  }

  DispatchPath path() {
    return projected == null ? DispatchPath.PREDICTED : DispatchPath.PROJECTED;
  }
}
