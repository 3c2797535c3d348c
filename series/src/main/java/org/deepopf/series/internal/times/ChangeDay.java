package org.deepopf.series.internal.times;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.LinkedHashMap;
import java.util.Map;
import org.deepopf.series.internal.times.TimeFormat.RepeatedHour;
import org.jspecify.annotations.Nullable;

/**
 * The slots, such as hours, of a day on which the clocks change. Some publishers name them by the
 * clock, so that one is missing or comes twice. Some count them, to 23 or 25. CAISO names them by
 * the clock, and calls the repeated one 25. The slots that the day has tell which.
 */
final class ChangeDay {
  private final LocalDate date;
  private final ZoneId zone;
  private final Duration step;
  private final ZoneOffsetTransition change;
  private final int slotsInDay;
  private final int shift;

  /** The first slot that the clocks skip or repeat. */
  private final int odd;

  /** How many rows each slot has, in the order of their first ones. Slots count from 0. */
  private final Map<Integer, Integer> rows = new LinkedHashMap<>();

  private boolean flagged;
  private boolean lastIsRepeat;

  private ChangeDay(LocalDate date, ZoneId zone, Duration step, ZoneOffsetTransition change) {
    this.date = date;
    this.zone = zone;
    this.step = step;
    this.change = change;
    slotsInDay = (int) Duration.ofDays(1).dividedBy(step);
    shift = (int) change.getDuration().abs().dividedBy(step);
    odd =
        (int)
            Duration.between(
                    date.atStartOfDay(),
                    change.isGap() ? change.getDateTimeBefore() : change.getDateTimeAfter())
                .dividedBy(step);
  }

  /** Returns a day with no slots yet, or null if the clocks do not change on it. */
  static @Nullable ChangeDay of(LocalDate date, ZoneId zone, Duration step) {
    ZoneOffsetTransition change =
        zone.getRules().nextTransition(date.atStartOfDay(zone).toInstant().minusSeconds(1));
    boolean today =
        change != null
            && (change.isGap() ? change.getDateTimeBefore() : change.getDateTimeAfter())
                .toLocalDate()
                .equals(date);
    return today ? new ChangeDay(date, zone, step, change) : null;
  }

  boolean isShort() {
    return change.isGap();
  }

  /** Takes a row of the day, and whether anything in it can mark a repeat. */
  void add(int slot, boolean marksRepeats) {
    lastIsRepeat |=
        slot == slotsInDay && rows.containsKey(odd) && !rows.containsKey(slotsInDay - 1);
    rows.merge(slot, 1, Integer::sum);
    flagged |= marksRepeats;
  }

  /** Says that the slot after the usual last is the repeated one, wherever it stands. */
  void lastIsRepeat() {
    lastIsRepeat = true;
  }

  Stamp start(int slot, RepeatedHour choice) {
    int last = rows.keySet().stream().mapToInt(it -> it).max().orElse(slot);
    if (slot >= slotsInDay + (isShort() ? 0 : shift)) {
      throw new DateTimeException(
          "the day has no such hour or period. Correct it, or check --step.");
    }
    if (isShort()) {
      boolean hasOdd = rows.containsKey(odd);
      if (hasOdd && shift == 1 && odd > 0 && !rows.containsKey(odd - 1)) {
        return byClock(
            slot == odd ? slot - 1 : slot, choice); // It is named by the clock at its end.
      }
      return hasOdd && last < slotsInDay - shift ? counted(slot) : byClock(slot, choice);
    }
    if (last >= slotsInDay) {
      return lastIsRepeat && shift == 1
          ? byClock(
              slot == slotsInDay ? odd : slot,
              slot == slotsInDay ? RepeatedHour.SECOND : RepeatedHour.FIRST)
          : counted(slot);
    }
    boolean repeats =
        rows.getOrDefault(odd, 0) > rows.getOrDefault(odd + shift, rows.getOrDefault(odd - 1, 1));
    if (slot >= odd + shift && !flagged && !repeats && last < slotsInDay - 1) {
      throw new DateTimeException(
          "the clocks went back on this day, and the file has too little of it to show how its"
              + " hours are counted. Give the whole day.");
    }
    return byClock(slot, choice);
  }

  private Stamp counted(int slot) {
    return Stamp.of(date.atStartOfDay(zone).toInstant().plus(step.multipliedBy(slot)));
  }

  private Stamp byClock(int slot, RepeatedHour choice) {
    return new Stamp(date.atStartOfDay().plus(step.multipliedBy(slot)), zone).choosing(choice);
  }
}
