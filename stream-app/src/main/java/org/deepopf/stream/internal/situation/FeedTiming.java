package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import org.deepopf.stream.internal.events.Snapshots;

/**
 * How a snapshot's own time stands to the clock: the terms of the {@link GreenRule}.
 *
 * @param intervalMillis the interval of dispatch
 * @param simulated whether snapshots keep a time of their own, so that only their sending ages
 */
record FeedTiming(long intervalMillis, boolean simulated) {
  /** What a scan's grace, a solve, and clocks that differ may add to a snapshot's age. */
  private static final long SLACK_MILLIS = Duration.ofSeconds(30).toMillis();

  private static final int TIMES_MEASURED = 20;

  /** A market may clear the next interval, or the one after. */
  long reachMillis() {
    return 2 * intervalMillis + SLACK_MILLIS;
  }

  boolean hasCome(long timeMillis, long nowMillis) {
    return simulated || timeMillis <= nowMillis + SLACK_MILLIS;
  }

  /** Returns whether it was sent before its time. */
  boolean isEarly(Sending it) {
    return !simulated && it.timeMillis() > it.sentMillis();
  }

  /**
   * Returns whether one was sent shortly before another's time. If it also follows the other, that
   * one was early, although a sender whose clock is fast gives it a timestamp that hides this.
   */
  boolean isStampedBefore(Sending it, Sending other) {
    return !simulated
        && it.sentMillis() < other.timeMillis()
        && other.timeMillis() <= it.sentMillis() + reachMillis();
  }

  /** Returns whether it was sent while it could still describe the present. */
  boolean isTimely(Sending it) {
    return it.timeMillis() >= it.sentMillis() - reachMillis();
  }

  /** A warning is given more leeway than an all-clear. */
  boolean isMisdated(Sending it) {
    return isFarAhead(it)
        || (!simulated && !it.warns() && it.timeMillis() > it.sentMillis() + reachMillis());
  }

  /** Returns whether it is so far ahead that it supersedes no other. */
  boolean isFarAhead(Sending it) {
    return !simulated && Snapshots.isMisdated(it.timeMillis(), it.sentMillis());
  }

  /** Returns the last moment that it can know of. */
  long knownUntilMillis(Sending it) {
    return isEarly(it) ? it.sentMillis() : it.timeMillis();
  }

  /** Returns the moment from which its age counts. */
  long bornMillis(Sending it) {
    return simulated ? it.sentMillis() : it.timeMillis();
  }

  /**
   * Returns the age up to which a result describes the present. One snapshot may be missed. Those
   * that were sent late, out of order or for a time still to come say nothing of the feed's step.
   *
   * @param newestFirst the snapshots for each time
   * @param heardMillis the last moment that any of them knows of
   */
  long allowedAgeMillis(Collection<? extends Versions<?>> newestFirst, long heardMillis) {
    if (simulated) {
      return SLACK_MILLIS;
    }
    long[] times = new long[TIMES_MEASURED];
    int count = 0;
    Sending firstOfTheLater = null;
    for (Versions<?> versions : newestFirst) {
      Sending it = versions.first();
      if (count == times.length) {
        break;
      }
      if (hasCome(it.timeMillis(), heardMillis)
          && (firstOfTheLater == null || !it.follows(firstOfTheLater))) {
        firstOfTheLater = hasCome(it.timeMillis(), it.sentMillis()) ? it : firstOfTheLater;
        if (isTimely(it)) {
          times[count++] = it.timeMillis();
        }
      }
    }
    if (count < 2) {
      return intervalMillis + SLACK_MILLIS;
    }
    long[] steps = new long[count - 1];
    Arrays.setAll(steps, i -> times[i] - times[i + 1]);
    Arrays.sort(steps);
    return 2 * Math.min(intervalMillis, steps[(steps.length - 1) / 2]) + SLACK_MILLIS;
  }
}
