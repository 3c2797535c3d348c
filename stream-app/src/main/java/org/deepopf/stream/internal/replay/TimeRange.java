package org.deepopf.stream.internal.replay;

import java.time.Instant;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.topology.Step;

/** The times from one up to, and without, another. The ends of time stand for no bound. */
public record TimeRange(Instant from, Instant to) {
  public static final TimeRange ALL = new TimeRange(Instant.MIN, Instant.MAX);

  public TimeRange {
    if (!from.isBefore(to)) {
      throw new InputException("--from must lie before --to, which is left out of the range.");
    }
  }

  /**
   * Returns whether a record belongs, by the snapshot's own time. Bytes that are no snapshot go by
   * the record's timestamp, and without one they are placed before all times.
   */
  boolean selects(Step step, long timestamp) {
    return step instanceof Step.Decoded decoded
        ? contains(decoded.snapshot().getTime())
        : containsTimestamp(timestamp);
  }

  /** Returns whether a record's timestamp lies within. A negative one is before all times. */
  public boolean containsTimestamp(long timestamp) {
    return contains(timestamp < 0 ? Instant.MIN : Instant.ofEpochMilli(timestamp));
  }

  public boolean contains(Instant time) {
    return !time.isBefore(from) && time.isBefore(to);
  }
}
