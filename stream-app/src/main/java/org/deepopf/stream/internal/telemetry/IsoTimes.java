package org.deepopf.stream.internal.telemetry;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;

/** Reads times in ISO 8601, with a T or a space before the hour. */
final class IsoTimes {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][XX][X]['['VV']']")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private IsoTimes() {}

  /**
   * Returns a time, which is in the given zone unless it names its own.
   *
   * @throws DateTimeException if it is none, or the zone's clocks skip or repeat it
   */
  static Instant parse(String text, ZoneId zone) {
    TemporalAccessor parsed =
        TIME.parseBest(text.replace(' ', 'T'), ZonedDateTime::from, LocalDateTime::from);
    if (!(parsed instanceof LocalDateTime local)) {
      return Instant.from(parsed);
    }
    if (zone.getRules().getValidOffsets(local).size() != 1) {
      throw new DateTimeException(text + " is not one moment in " + zone);
    }
    return local.atZone(zone).toInstant();
  }
}
