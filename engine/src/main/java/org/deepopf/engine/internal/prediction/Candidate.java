package org.deepopf.engine.internal.prediction;

import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.topologies.Prepared;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot on its way through the steps.
 *
 * @param projected the nearest secure dispatch, once it has been found
 * @param nanos the time spent so far
 */
public record Candidate(
    Prepared prepared,
    IntervalProblem problem,
    boolean outOfRange,
    double minutes,
    @Nullable Horizon horizon,
    Guess guess,
    @Nullable OperatingPoint projected,
    long nanos)
    implements Prediction {
  public Candidate(ReadSnapshot read, Guess guess, long nanos) {
    this(
        read.prepared(),
        read.problem(),
        read.outOfRange(),
        read.minutes(),
        read.horizon(),
        guess,
        null,
        nanos);
  }

  public Candidate projecting(@Nullable OperatingPoint point, long moreNanos) {
    return new Candidate(
        prepared, problem, outOfRange, minutes, horizon, guess, point, nanos + moreNanos);
  }

  /** Returns one interval's problem, to be solved by itself. */
  public static Candidate of(Prepared prepared, IntervalProblem problem, double minutes) {
    return new Candidate(
        prepared.under(problem.topologyModel()),
        problem,
        false,
        minutes,
        null,
        Guess.NONE,
        null,
        0);
  }

  @Override
  public boolean feasible() {
    return guess.feasible();
  }

  /** Returns the secure dispatch that is in hand, if any. */
  public @Nullable OperatingPoint secure() {
    OperatingPoint point = guess.feasible() ? guess.point() : projected;
    return point != null && problem.dcLines().runOneWay(point.valuesMw()) ? point : null;
  }

  public DispatchPath path() {
    return projected == null ? DispatchPath.PREDICTED : DispatchPath.PROJECTED;
  }
}
