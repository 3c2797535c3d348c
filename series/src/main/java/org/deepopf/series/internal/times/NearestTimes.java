package org.deepopf.series.internal.times;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Remembers which times lie next to one that is sought, in case that is not there. */
public final class NearestTimes {
  private final Instant sought;
  private @Nullable Instant before;
  private @Nullable Instant after;

  public NearestTimes(Instant sought) {
    this.sought = sought.truncatedTo(ChronoUnit.MILLIS);
  }

  /** Takes a time, and returns whether it is the one that is sought, to the millisecond. */
  public boolean add(Instant given) {
    Instant time = given.truncatedTo(ChronoUnit.MILLIS);
    if (time.isBefore(sought) && (before == null || time.isAfter(before))) {
      before = time;
    } else if (time.isAfter(sought) && (after == null || time.isBefore(after))) {
      after = time;
    }
    return time.equals(sought);
  }

  /** Returns a sentence that names the nearest, or the given one if there has been no time. */
  public String text(String ifNone) {
    if (before != null && after != null) {
      return "The nearest are %s and %s.".formatted(before, after);
    }
    if (before != null) {
      return "The last is %s.".formatted(before);
    }
    return after == null ? ifNone : "The first is %s.".formatted(after);
  }
}
