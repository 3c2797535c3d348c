package org.deepopf.series.internal.times;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.deepopf.series.internal.times.TimeFormat.Mark;
import org.deepopf.series.internal.times.TimeFormat.RepeatedHour;
import org.jspecify.annotations.Nullable;

/**
 * An hour or a period of a day as a cell or a heading writes it: 7, HE07, 07:00, 06-07 or 02X.
 *
 * @param mark the end of the hour that the text itself names, if any
 * @param choice which of the two hours of that name it is, if the text says
 */
public record HourLabel(
    int number, int minutes, @Nullable Mark mark, @Nullable RepeatedHour choice) {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)(he|hb|hour ?ending|hour|hr|h|p)?[ _]?(\\d{1,4})(?:[.,]0{1,2}|:(\\d\\d)(?::00)?)?(?:"
              + " ?([ap])m)?( ?[-–] ?\\d\\d?(?::\\d\\d)?)? ?(a|b|x|r|\\*|dst)?");

  /** Returns the label that a text is, or null. */
  public static @Nullable HourLabel of(String text) {
    Matcher label = LABEL.matcher(text);
    if (!label.matches()) {
      return null;
    }
    String prefix = String.valueOf(label.group(1)).toLowerCase(Locale.ROOT);
    int number = Integer.parseInt(label.group(2));
    int minutes = label.group(3) == null ? 0 : Integer.parseInt(label.group(3));
    if (minutes > 59 || (label.group(4) != null && (number > 12 || label.group(5) != null))) {
      return null;
    }
    return new HourLabel(
        label.group(4) == null
            ? number
            : number % 12 + (label.group(4).equalsIgnoreCase("p") ? 12 : 0),
        minutes,
        label.group(5) != null || prefix.equals("hb")
            ? Mark.START
            : prefix.equals("he") || prefix.endsWith("ending") ? Mark.END : null,
        label.group(6) == null
            ? null
            : label.group(6).equalsIgnoreCase("a") ? RepeatedHour.FIRST : RepeatedHour.SECOND);
  }

  /** Returns whether this is an hour that only the longest day of the year has. */
  boolean isExtra() {
    return number > 24 || choice == RepeatedHour.SECOND;
  }
}
