package org.deepopf.series.internal.tables;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.deepopf.grid.internal.text.CsvTable;
import org.jspecify.annotations.Nullable;

/**
 * A unit of power, or of the energy in one interval.
 *
 * @param exponent the power of ten that turns it into MW or MWh
 */
record PowerUnit(int exponent, boolean energy) {
  static final PowerUnit MW = new PowerUnit(0, false);

  private static final int MAX_CHARS = 200;
  private static final Pattern IN_HEADING =
      Pattern.compile(
          "(?i:[(\\[] ?(?:in )?([kmg]?wh?) ?[)\\]]|(?<![a-z])(?:in"
              + " )?([kmg]wh?)(?![a-z\\d])|(?<=load|demand|power|value|pd|^p)([kmg]wh?)$)");
  private static final Pattern IN_TITLE =
      Pattern.compile("(?i)(?:\\bin|\\bunits?\\W*+|[(\\[]) ?([kmg]wh?)\\b");

  /** Returns the unit that a text is, or null. */
  static @Nullable PowerUnit of(String text) {
    String key = CsvTable.key(text);
    if (!key.matches("[kmg]?wh?")) {
      return null;
    }
    return new PowerUnit(3 * "wkmg".indexOf(key.charAt(0)) - 6, key.endsWith("h"));
  }

  static @Nullable PowerUnit inHeading(String heading) {
    Matcher unit = IN_HEADING.matcher(heading.length() > MAX_CHARS ? "" : heading);
    return unit.find()
        ? of(
            Stream.of(unit.group(1), unit.group(2), unit.group(3))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(""))
        : null;
  }

  static @Nullable PowerUnit inTitles(List<String> titles) {
    return titles.stream()
        .flatMap(it -> IN_TITLE.matcher(it).results())
        .findFirst()
        .map(it -> of(it.group(1)))
        .orElse(null);
  }

  static String without(String heading) {
    return heading.length() > MAX_CHARS
        ? heading
        : IN_HEADING.matcher(heading).replaceFirst("").replaceAll("^[\\s_,/]++|[\\s_,/-]++$", "");
  }

  double toMw(double value, Supplier<Duration> interval) {
    double scale = Math.pow(10, Math.abs(exponent));
    double mega = exponent < 0 ? value / scale : value * scale;
    return energy ? mega * 3600 / interval.get().toSeconds() : mega;
  }
}
