package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.situation.GridStatus.Doubt;
import org.jspecify.annotations.Nullable;

/** What speaks against taking one grid's newest result for the present. */
final class Doubts {
  /** What a scan's grace, a solve, and clocks that differ may add to a snapshot's age. */
  private static final long SLACK_MILLIS = Duration.ofSeconds(30).toMillis();

  private static final int STEPS_MEASURED = 20;

  private final long intervalMillis;
  private final boolean simulated;
  private long latestSeenMillis = Long.MIN_VALUE;
  private long latestNamedMillis = Long.MIN_VALUE;
  private @Nullable Published misdated;
  private @Nullable Rejection newestRejected;
  private @Nullable Rejection lastUndated;

  Doubts(Duration interval, boolean simulated) {
    this.intervalMillis = interval.toMillis();
    this.simulated = simulated;
  }

  /**
   * Takes a result, with the time of a later snapshot that it says was answered before it. Returns
   * false if it is dated too far ahead to count. An all-clear for a time that has not come must not
   * hide what is found until then, so it is given less leeway than a warning.
   */
  boolean admit(Published result, long supersededByMillis) {
    long time = result.timeMillis();
    boolean farAhead = !simulated && Snapshots.isMisdated(time, result.sentMillis());
    latestSeenMillis = farAhead ? latestSeenMillis : Math.max(latestSeenMillis, time);
    latestNamedMillis = Math.max(latestNamedMillis, supersededByMillis);
    boolean secure = result.audit().getStatus() == DispatchStatus.SECURE;
    if (!farAhead && !(secure && isAhead(time, result.sentMillis()))) {
      return true;
    }
    misdated = misdated == null || result.follows(misdated) ? result : misdated;
    return false;
  }

  /** Takes the rejection of a snapshot that is this grid's, or may be. */
  void add(Rejection it) {
    Long time = it.timeMillis();
    if (time == null || isAhead(time, it.sentMillis())) {
      lastUndated = lastUndated == null || it.follows(lastUndated) ? it : lastUndated;
    } else if (newestRejected == null || time >= timeOf(newestRejected)) {
      newestRejected = it;
    }
  }

  /** Returns the last result that was not admitted, or null. */
  @Nullable Published misdated() {
    return misdated;
  }

  /** Returns whether a result has named a newer one that has not been read. */
  boolean lacksNewest() {
    return latestNamedMillis > latestSeenMillis;
  }

  /** Returns the doubts about the newest result, given the times of all that were admitted. */
  List<Doubt> about(@Nullable Published newest, NavigableSet<Long> times, long nowMillis) {
    List<Doubt> doubts = new ArrayList<>();
    if (lacksNewest()) {
      doubts.add(
          Doubt.unknown(
              null, "Only older snapshots have been found. The result of the newest is missing."));
    }
    Rejection rejected = rejectedSince(newest);
    if (rejected != null) {
      String which =
          rejected.timeMillis() == null
              ? "What may be the newest snapshot was rejected. "
              : "The newest snapshot was rejected. Snapshot " + rejected.subject() + ": ";
      doubts.add(Doubt.unknown(rejected.sentMillis(), which + rejected.reason()));
    }
    if (newest == null) {
      return doubts;
    }
    long time = simulated ? newest.sentMillis() : newest.timeMillis();
    long allowedMillis = SLACK_MILLIS + (simulated ? 0 : allowedGapMillis(times));
    if (misdated != null && !newest.follows(misdated)) {
      doubts.add(ahead(misdated));
    } else if (isAhead(time, nowMillis)) {
      doubts.add(ahead(newest));
    } else if (latestNamedMillis > newest.timeMillis() && !lacksNewest()) {
      doubts.add(
          Doubt.unknown(
              null,
              "Consumers pass over this result, since a snapshot dated %s was answered before it."
                  .formatted(Instant.ofEpochMilli(latestNamedMillis))));
    } else if (time < nowMillis - allowedMillis) {
      doubts.add(
          new Doubt(
              "STALE",
              time + allowedMillis,
              "The newest snapshot is too old to describe the present."));
    }
    return doubts;
  }

  /** A market may clear the next interval, or the one after. */
  private boolean isAhead(long timeMillis, long nowMillis) {
    return !simulated && timeMillis > nowMillis + 2 * intervalMillis + SLACK_MILLIS;
  }

  private static Doubt ahead(Published result) {
    return Doubt.unknown(
        result.sentMillis(),
        "A snapshot is dated %s, in the future, and is %s. Check its sender's clock."
            .formatted(result.audit().getTime(), result.audit().getStatus()));
  }

  private @Nullable Rejection rejectedSince(@Nullable Published newest) {
    if (newestRejected != null
        && (newest == null
            || timeOf(newestRejected) > newest.timeMillis()
            || (timeOf(newestRejected) == newest.timeMillis()
                && !newest.follows(newestRejected)))) {
      return newestRejected;
    }
    return lastUndated == null || (newest != null && newest.follows(lastUndated))
        ? null
        : lastUndated;
  }

  /** One snapshot may be missed. A step counts as no longer than the interval of dispatch. */
  private long allowedGapMillis(NavigableSet<Long> all) {
    long[] times = all.descendingSet().stream().limit(STEPS_MEASURED).mapToLong(it -> it).toArray();
    if (times.length < 2) {
      return intervalMillis;
    }
    double[] steps = new double[times.length - 1];
    Arrays.setAll(steps, i -> (double) times[i] - (double) times[i + 1]);
    Arrays.sort(steps);
    return 2 * Math.min(intervalMillis, (long) steps[steps.length / 2]);
  }

  private static long timeOf(Rejection dated) {
    return Objects.requireNonNull(dated.timeMillis());
  }
}
