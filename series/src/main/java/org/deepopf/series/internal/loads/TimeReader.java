package org.deepopf.series.internal.loads;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.series.internal.loads.LoadFormat.DateOrder;
import org.deepopf.series.internal.loads.LoadFormat.RepeatedHour;
import org.jspecify.annotations.Nullable;

/**
 * The times of one file, which share one order of day and month, and one zone. A time that cannot
 * be used throws a DateTimeException with a message for the user.
 */
final class TimeReader {
  private final LoadFormat format;
  private final Consumer<String> notes;
  private @Nullable DateOrder order;
  private String lastText = "";
  private @Nullable Stamp lastStamp;
  private LocalDateTime previous = LocalDateTime.MIN;
  private @Nullable ZoneOffsetTransition passed;
  private boolean repeatNoted;

  /** Searches the times that are still to be read. */
  interface LaterTimes {
    boolean anyMatch(Predicate<String> test);
  }

  TimeReader(LoadFormat format, Consumer<String> notes) {
    this.format = format;
    this.notes = notes;
    this.order = format.dateOrder();
  }

  /** Reads a time. If its order is open and no later time settles it, the file is unusable. */
  Stamp stamp(String text, Supplier<String> place, LaterTimes later) {
    if (lastStamp != null && text.equals(lastText)) {
      return lastStamp;
    }
    try {
      Stamp stamp = TimeSpellings.parse(text, () -> order(text, place, later));
      lastText = text;
      lastStamp = stamp;
      return stamp;
    } catch (DateTimeException e) {
      throw new DateTimeException(whyNotATime(text), e);
    }
  }

  /** Returns whether the zone's clocks show this time twice. */
  boolean comesTwice(Stamp stamp) {
    return stamp.offset() == null
        && format.zone().getRules().getValidOffsets(stamp.local()).size() > 1;
  }

  /** Returns the moment of a snapshot. Call it once for each, in file order. */
  Instant instant(Stamp stamp, String place) {
    LocalDateTime local = stamp.local();
    if (stamp.offset() != null) {
      return local.toInstant(stamp.offset());
    }
    boolean wentBack = !local.isAfter(previous) && local.plusHours(1).isAfter(previous);
    previous = local;
    ZoneOffsetTransition change = format.zone().getRules().getTransition(local);
    if (change == null) {
      if (wentBack && !repeatNoted) {
        repeatNoted = true;
        notes.accept(
            "%s: the time repeats or steps back, and is read in zone %s. If clocks went back, give --zone and --repeated-hour in-order."
                .formatted(place, format.zone().getId().replaceFirst("^Z$", "UTC")));
      }
      return local.atZone(format.zone()).toInstant();
    }
    if (change.isGap()) {
      throw new DateTimeException(
          "%s does not exist in %s, where clocks went forward. Check --zone; for a file in standard time give a fixed offset, such as --zone %s."
              .formatted(local, format.zone(), change.getOffsetBefore()));
    }
    passed = wentBack ? change : passed;
    RepeatedHour choice = format.repeatedHour();
    if (choice == null) {
      throw new DateTimeException(
          "%s is ambiguous: it comes twice in %s, where clocks went back. Give --repeated-hour in-order, first or second."
              .formatted(local, format.zone()));
    }
    boolean second =
        choice == RepeatedHour.IN_ORDER ? change.equals(passed) : choice == RepeatedHour.SECOND;
    return local.toInstant(second ? change.getOffsetAfter() : change.getOffsetBefore());
  }

  private DateOrder order(String text, Supplier<String> place, LaterTimes later) {
    if (order == null && !settleBy(text)) {
      TimeSpellings.parse(text, () -> DateOrder.DMY); // What is no time either way is a bad row.
      later.anyMatch(this::settleBy);
    }
    if (order == null) {
      throw new InputException(
          "%s: %s is ambiguous: the day or the month may come first, and no date nearby settles it. Give --date-order dmy or --date-order mdy."
              .formatted(place.get(), Messages.quote(text)));
    }
    return order;
  }

  private boolean settleBy(String text) {
    order = TimeSpellings.orderShownBy(text);
    return order != null;
  }

  private String whyNotATime(String text) {
    if (text.isEmpty()) {
      return "the time is empty. Write it as in 2026-04-03 14:30.";
    }
    DateOrder shown = TimeSpellings.orderShownBy(text);
    return Messages.quote(text)
        + (shown != null && order != null && shown != order
            ? " has day and month in another order than is in use. Correct it, or check"
                + " --date-order."
            : " is not a time. Write it as in 2026-04-03 14:30 or 2026-04-03T14:30:00+02:00.");
  }
}
