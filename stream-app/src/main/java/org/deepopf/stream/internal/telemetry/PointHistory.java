package org.deepopf.stream.internal.telemetry;

import java.nio.ByteBuffer;

/**
 * All that scans need to know of some readings of one tag. Histories merge in any order, so a late
 * reading still counts, and never replaces a newer one.
 *
 * @param value the last good value
 * @param goodMs when that was measured
 * @param badSinceMs when the run of bad readings after it began
 * @param lastMs the time of the last reading of any quality
 */
record PointHistory(double value, long goodMs, long badSinceMs, long lastMs) {
  private static final long NEVER = -1;

  static final PointHistory EMPTY = new PointHistory(0, NEVER, NEVER, NEVER);

  static PointHistory good(long timeMs, double value) {
    return new PointHistory(value, timeMs, NEVER, timeMs);
  }

  static PointHistory bad(long timeMs) {
    return new PointHistory(0, NEVER, timeMs, timeMs);
  }

  /** Returns both histories as one. Of two good values with one time, the other's wins. */
  PointHistory merge(PointHistory other) {
    PointHistory good = other.goodMs >= goodMs ? other : this;
    long since = Math.min(badSince(good.goodMs), other.badSince(good.goodMs));
    return new PointHistory(
        good.value,
        good.goodMs,
        since == Long.MAX_VALUE ? NEVER : since,
        Math.max(lastMs, other.lastMs));
  }

  boolean missing() {
    return goodMs == NEVER;
  }

  /** Returns whether a bad reading has come since the last good one. */
  boolean doubted() {
    return badSinceMs != NEVER;
  }

  boolean stale(long scan, ScanRules rules) {
    boolean longBad =
        badSinceMs != NEVER && scan - badSinceMs >= ScanRules.BAD_SCANS * rules.scanMs();
    return longBad || scan - lastMs > rules.maxAgeMs();
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(4 * Long.BYTES)
        .putDouble(value)
        .putLong(goodMs)
        .putLong(badSinceMs)
        .putLong(lastMs)
        .array();
  }

  static PointHistory fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new PointHistory(in.getDouble(), in.getLong(), in.getLong(), in.getLong());
  }

  /** A good reading that falls within a bad run shortens it, to begin there at the earliest. */
  private long badSince(long lastGoodMs) {
    return badSinceMs != NEVER && lastMs > lastGoodMs
        ? Math.max(badSinceMs, lastGoodMs)
        : Long.MAX_VALUE;
  }
}
