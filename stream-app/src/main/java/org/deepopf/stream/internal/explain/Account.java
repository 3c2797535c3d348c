package org.deepopf.stream.internal.explain;

import java.util.List;
import java.util.Locale;

/**
 * An explanation in words, which the command prints and the console draws.
 *
 * @param title the figure that is explained
 * @param basis which result it is from, and that one's status
 * @param summary the answer, in a few sentences
 * @param notes what else a reader must know, such as a penalty in the prices
 */
public record Account(
    String title, String basis, String summary, List<Breakdown> tables, List<String> notes) {

  /**
   * A table whose figures have been rounded.
   *
   * @param wordColumns how many of the first columns hold words
   */
  public record Breakdown(
      String heading, int wordColumns, List<String> header, List<List<String>> rows) {}

  /** Returns a number with its thousands apart, and without the sign of a zero. */
  static String figure(double value, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", value)
        .replaceFirst("^-(?=[0.]+$)", "");
  }

  static String price(double value) {
    return figure(value, 2) + "\u00a0$/MWh";
  }
}
