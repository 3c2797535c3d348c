package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot on its way through the steps.
 *
 * @param predicted the balanced prediction, or null if there is no network
 * @param projected the nearest secure dispatch, once it has been found
 * @param nanos the time spent so far
 */
record Candidate(
    Prepared prepared,
    Conditions conditions,
    boolean outOfRange,
    @Nullable OperatingPoint predicted,
    boolean feasible,
    @Nullable OperatingPoint projected,
    long nanos)
    implements Prediction {

  Candidate with(@Nullable OperatingPoint prediction, boolean secure, long spentNanos) {
    return new Candidate(prepared, conditions, outOfRange, prediction, secure, null, spentNanos);
  }

  /** Returns the secure dispatch that is in hand, if any. */
  @Nullable OperatingPoint secure() {
    return feasible ? predicted : projected;
  }

  DispatchPath path() {
    return projected == null ? DispatchPath.PREDICTED : DispatchPath.PROJECTED;
  }

  Candidate afterProjection(@Nullable OperatingPoint point, long moreNanos) {
    return new Candidate(
        prepared, conditions, outOfRange, predicted, feasible, point, nanos + moreNanos);
  }
}
