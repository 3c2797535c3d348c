package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a person reads on a page or in a summary, with every run of blanks as one. */
final class Shown {
  private Shown() {}

  static String text(String printed) {
    return printed.replaceAll("\\s+", " ");
  }

  static String page(Path report) throws IOException {
    return text(Files.readString(report).replaceAll("</?code>", "").replaceAll("<[^>]*>", " "));
  }

  /** Returns the number that follows some words. */
  static double after(String words, String shown) {
    Matcher found = Pattern.compile(Pattern.quote(words) + " (-?[\\d,.]*\\d)").matcher(shown);
    assertThat(found.find()).as("%s in %s", words, shown).isTrue();
    return Double.parseDouble(found.group(1).replace(",", ""));
  }
}
