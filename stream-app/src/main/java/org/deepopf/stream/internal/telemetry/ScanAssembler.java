package org.deepopf.stream.internal.telemetry;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.telemetry.TelemetryMeters.Fate;

/**
 * Takes one grid's readings in order, and closes its scans on their times alone.
 *
 * <p>A reading far ahead of the clock may be misdated, or the first after a gap. It is held, and
 * what follows decides: the clock jumps once such readings would close a scan of their own with no
 * reading in step among them. The clock starts in the same way.
 */
final class ScanAssembler {
  private static final int SPARE_HELD = 1000;

  private final PointMap points;
  private final ScanRules rules;
  private final GridState state;
  private final TelemetryMeters meters;

  ScanAssembler(PointMap points, ScanRules rules, GridState state, TelemetryMeters meters) {
    this.points = points;
    this.rules = rules;
    this.state = state;
    this.meters = meters;
  }

  /** Takes a reading. Each scan that it closes is handed on while the state is as of that scan. */
  void accept(TelemetryReading reading, LongConsumer publish) {
    if (reading.getTag().equals(ReservedTags.RESET)) {
      state.clear();
      return;
    }
    long timeMs = reading.getTime().toEpochMilli();
    GridClock clock = state.clock();
    boolean late = timeMs <= clock.closedMs();
    boolean ahead = clock.started() && timeMs - clock.nowMs() > rules.maxJumpMs();
    meters.count(outcome(reading, late, ahead));
    if (late) {
      // Sent by exception, the value may not come again, so the scans to come must have it.
      settle(reading);
    } else if (ahead || !clock.started()) {
      hold(reading, clock, publish);
    } else {
      // Only a reading for a later scan than the next must wait apart, which takes two more writes.
      if (timeMs <= rules.scanOf(clock.closedMs() + 1)) {
        settle(reading);
      } else {
        keep(reading);
      }
      advance(clock, Math.max(clock.nowMs(), timeMs), publish);
    }
  }

  private void hold(TelemetryReading reading, GridClock clock, LongConsumer publish) {
    long timeMs = reading.getTime().toEpochMilli();
    int held = clock.held();
    if (held > (rules.graceMs() / rules.scanMs() + 4) * points.tags().size() + SPARE_HELD) {
      dropBeyond(clock.started() ? clock.nowMs() + rules.maxJumpMs() : -rules.scanMs());
      held = 0;
    }
    held += keep(reading) ? 1 : 0;
    OptionalLong first =
        firstScanAfterJump(clock, timeMs, ReservedTags.isHeartbeat(reading.getTag()));
    if (first.isEmpty()) {
      state.setClock(clock.withCandidate(rules.scanOf(timeMs), held));
      return;
    }
    if (clock.started()) {
      long last = Math.min(rules.scanOf(clock.nowMs()), first.getAsLong() - rules.scanMs());
      for (long scan = rules.scanOf(clock.closedMs() + 1); scan <= last; scan += rules.scanMs()) {
        close(scan, publish);
      }
      meters.skipped((first.getAsLong() - last) / rules.scanMs() - 1);
    }
    advance(new GridClock(-1, first.getAsLong() - 1, 0, List.of()), timeMs, publish);
  }

  /**
   * A heartbeat speaks for the whole feed. Other readings may all be from one device with a wrong
   * clock, so they must go on for a scan more, in which a living feed would have interrupted them.
   */
  private OptionalLong firstScanAfterJump(GridClock clock, long timeMs, boolean heartbeat) {
    long doubtMs = heartbeat || !clock.started() ? 0 : rules.scanMs();
    return clock.candidates().stream()
        .mapToLong(Long::longValue)
        .filter(scan -> rules.closes(scan + doubtMs, timeMs) && timeMs - scan <= rules.maxJumpMs())
        .min();
  }

  private void advance(GridClock clock, long nowMs, LongConsumer publish) {
    long closedMs = clock.closedMs();
    for (long scan = rules.scanOf(closedMs + 1);
        rules.closes(scan, nowMs);
        scan += rules.scanMs()) {
      close(scan, publish);
      closedMs = scan;
    }
    boolean closedAny = closedMs != clock.closedMs();
    if (closedAny) {
      state.settleThrough(closedMs + rules.scanMs());
      dropBeyond(nowMs + rules.maxJumpMs());
    }
    if (nowMs > clock.nowMs()) {
      meters.clockMoved();
    }
    var next = new GridClock(nowMs, closedMs, closedAny ? 0 : clock.held(), List.of());
    if (!next.equals(clock)) {
      state.setClock(next);
    }
  }

  private void close(long scan, LongConsumer publish) {
    state.settleThrough(scan);
    publish.accept(scan);
  }

  /** A misdated value must not lie in wait, to replace the true one when its day comes. */
  private void dropBeyond(long timeMs) {
    meters.dropped(state.dropAfter(Math.max(-1, rules.scanOf(timeMs))));
  }

  private void settle(TelemetryReading reading) {
    if (points.tags().contains(reading.getTag())) {
      state.addSettled(reading.getTag(), history(reading));
    }
  }

  /** Stores a reading of a known tag for its scan, and returns whether that took a new entry. */
  private boolean keep(TelemetryReading reading) {
    return points.tags().contains(reading.getTag())
        && state.addWaiting(
            rules.scanOf(reading.getTime().toEpochMilli()), reading.getTag(), history(reading));
  }

  private Fate outcome(TelemetryReading reading, boolean late, boolean ahead) {
    boolean known = points.tags().contains(reading.getTag());
    if (!known && !ReservedTags.isHeartbeat(reading.getTag())) {
      return Fate.UNKNOWN_TAG;
    }
    if (late || ahead) {
      return late ? Fate.LATE : Fate.AHEAD;
    }
    if (!known) {
      return Fate.HEARTBEAT;
    }
    return isGood(reading) ? Fate.GOOD : Fate.BAD;
  }

  private static PointHistory history(TelemetryReading reading) {
    long timeMs = reading.getTime().toEpochMilli();
    return isGood(reading)
        ? PointHistory.good(timeMs, reading.getValue())
        : PointHistory.bad(timeMs);
  }

  static boolean isGood(TelemetryReading reading) {
    return reading.getQuality() == Quality.GOOD && Double.isFinite(reading.getValue());
  }
}
