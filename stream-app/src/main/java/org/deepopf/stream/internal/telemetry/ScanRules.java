package org.deepopf.stream.internal.telemetry;

import java.time.Duration;

/**
 * When scans close, and when a point can no longer be believed. All spans are in event time.
 *
 * @param graceMs how long after a scan's moment its readings are still waited for
 * @param maxAgeMs how long a point may go without a reading, or {@link #NO_MAX_AGE}
 * @param maxUnusable the share of points that may be stale or missing in a published snapshot
 * @param maxJumpMs how far one reading may move the clock
 */
public record ScanRules(
    long scanMs, long graceMs, long maxAgeMs, double maxUnusable, long maxJumpMs) {
  /** Points are sent by exception, so by default a quiet one is taken to be unchanged. */
  public static final long NO_MAX_AGE = Long.MAX_VALUE;

  /** A point is stale once it has had only bad readings for this many scans. */
  static final int BAD_SCANS = 10;

  /** Returns the defaults for a scan period. */
  public static ScanRules of(Duration scan) {
    long scanMs = scan.toMillis();
    return new ScanRules(scanMs, 5000, NO_MAX_AGE, 0.2, Math.max(30 * scanMs, 60_000));
  }

  /** Returns the first scan at or after a time. */
  long scanOf(long timeMs) {
    return -Math.floorDiv(-timeMs, scanMs) * scanMs;
  }

  /** Returns whether a clock has passed a scan's moment, and its grace. */
  boolean closes(long scan, long clockMs) {
    return clockMs > scan && clockMs >= scan + graceMs;
  }
}
