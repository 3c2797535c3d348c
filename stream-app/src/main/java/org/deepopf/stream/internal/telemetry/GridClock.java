package org.deepopf.stream.internal.telemetry;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A grid's event time.
 *
 * @param nowMs the latest time that has been believed, or −1 before the clock has started
 * @param closedMs scans up to this time are closed
 * @param held how many entries wait in the store for a jump of the clock
 * @param candidates scans far ahead that readings have named since the last reading in step
 */
record GridClock(long nowMs, long closedMs, int held, List<Long> candidates) {
  static final GridClock UNSTARTED = new GridClock(-1, -1, 0, List.of());

  private static final int MOST_CANDIDATES = 64;

  boolean started() {
    return nowMs >= 0;
  }

  GridClock withCandidate(long scan, int nowHeld) {
    List<Long> named =
        candidates.contains(scan)
            ? candidates
            : Stream.concat(candidates.stream(), Stream.of(scan))
                .skip(Math.max(0, candidates.size() + 1 - MOST_CANDIDATES))
                .toList();
    return new GridClock(nowMs, closedMs, nowHeld, named);
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate((2 + candidates.size()) * Long.BYTES + 2 * Integer.BYTES);
    out.putLong(nowMs).putLong(closedMs).putInt(held).putInt(candidates.size());
    candidates.forEach(out::putLong);
    return out.array();
  }

  static GridClock fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    long nowMs = in.getLong();
    long closedMs = in.getLong();
    int held = in.getInt();
    List<Long> candidates = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      candidates.add(in.getLong());
    }
    return new GridClock(nowMs, closedMs, held, List.copyOf(candidates));
  }
}
