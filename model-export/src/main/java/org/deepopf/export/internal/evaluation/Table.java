package org.deepopf.export.internal.evaluation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** Text in rows under a header, for a terminal, Markdown or HTML. */
public final class Table {
  private static final String ABSENT = "-";
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table. */
  public Table(List<String> header) {
    rows.add(header);
  }

  /** Adds a row. */
  public Table add(List<String> cells) {
    rows.add(cells);
    return this;
  }

  /** Writes a fraction in percent, without the sign of a zero. */
  public static String percent(OptionalDouble fraction, int decimals) {
    return fraction.isEmpty()
        ? ABSENT
        : number(OptionalDouble.of(100 * fraction.getAsDouble()), decimals) + " %";
  }

  /** Writes a number with its thousands apart, without the sign of a zero. */
  public static String number(OptionalDouble value, int decimals) {
    return value.isEmpty()
        ? ABSENT
        : String.format(Locale.ROOT, "%,." + decimals + "f", value.getAsDouble())
            .replaceFirst("^-(?=[0.]+$)", "");
  }

  /** Writes a count. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Returns aligned columns: the first to the left, the others to the right. */
  public String text() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    var text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int i = 1; i < widths.length; i++) {
        text.append(" ".repeat(3 + widths[i] - row.get(i).length())).append(row.get(i));
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** Returns Markdown. The cells are taken as Markdown too. */
  public String markdown() {
    List<List<String>> lines = new ArrayList<>(rows);
    lines.add(1, Collections.nCopies(rows.get(0).size(), "---"));
    return lines.stream()
        .map(row -> "| " + String.join(" | ", row) + " |")
        .collect(Collectors.joining("\n"));
  }

  /** Returns HTML in which the cells stay text. */
  String html() {
    var html = new StringBuilder("<table>\n");
    for (int r = 0; r < rows.size(); r++) {
      html.append("<tr>");
      for (int i = 0; i < rows.get(r).size(); i++) {
        String tag = r == 0 || i == 0 ? "th" : "td";
        html.append("<%s>%s</%s>".formatted(tag, escape(rows.get(r).get(i)), tag));
      }
      html.append("</tr>\n");
    }
    return html.append("</table>\n").toString();
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
