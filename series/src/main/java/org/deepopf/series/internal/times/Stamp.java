package org.deepopf.series.internal.times;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.deepopf.series.internal.times.TimeFormat.RepeatedHour;
import org.jspecify.annotations.Nullable;

/**
 * A time as a clock shows it.
 *
 * @param zone null for the user's
 * @param choice what the file says of a time that comes twice, if anything
 * @param back how long before this time its interval starts
 */
public record Stamp(
    LocalDateTime local, @Nullable ZoneId zone, @Nullable RepeatedHour choice, Duration back) {
  Stamp(LocalDateTime local, @Nullable ZoneId zone) {
    this(local, zone, null, Duration.ZERO);
  }

  /** Returns the stamp of a moment. */
  public static Stamp of(Instant time) {
    return new Stamp(LocalDateTime.ofInstant(time, ZoneOffset.UTC), ZoneOffset.UTC);
  }

  Stamp plus(Duration span) {
    return new Stamp(local.plus(span), zone, choice, back);
  }

  Stamp in(@Nullable ZoneId other) {
    return new Stamp(local, other, choice, back);
  }

  Stamp choosing(@Nullable RepeatedHour other) {
    return new Stamp(local, zone, other, back);
  }
}
