package org.deepopf.cli.internal.options;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads spans of time such as 500ms, 60s, 5m, 1h and 30d. */
public final class Durations {
  private static final Pattern SPAN = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|min|h|d)");

  private Durations() {}

  /** Returns a span above zero. */
  public static Duration parse(String option, String text) {
    Duration span = parseOrZero(option, text);
    if (span.isZero()) {
      throw OptionValues.invalid(option, text, "Give a span above zero.");
    }
    return span;
  }

  public static Duration parseOrZero(String option, String text) {
    if (text.equals("0")) {
      return Duration.ZERO;
    }
    Matcher span = SPAN.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!span.matches()) {
      throw OptionValues.invalid(
          option, text, "Give a whole number and a unit, as in 500ms, 60s, 5m, 1h or 30d.");
    }
    long count = Long.parseLong(span.group(1));
    return switch (span.group(2)) {
      case "ms" -> Duration.ofMillis(count);
      case "s" -> Duration.ofSeconds(count);
      case "h" -> Duration.ofHours(count);
      case "d" -> Duration.ofDays(count);
      default -> Duration.ofMinutes(count);
    };
  }
}
