package org.deepopf.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the other pages, in a checkout or in an unpacked package. */
record Manual(Path root) {
  private static final String LOCAL_LINK = "]\\((?!https?:)([^)]+)\\)";

  List<String> links() throws IOException {
    var links = new ArrayList<String>();
    for (Path page : pages()) {
      links.addAll(find(LOCAL_LINK, prose(page)));
    }
    return links;
  }

  List<String> brokenLinks() throws IOException {
    var broken = new ArrayList<String>();
    for (Path page : pages()) {
      for (String link : find(LOCAL_LINK, prose(page))) {
        if (!resolves(page, link)) {
          broken.add(root.relativize(page) + ": " + link);
        }
      }
    }
    return broken;
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  /** Returns the anchors that GitHub gives to a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return find("(?m)^#+ (.+)$", prose(page)).stream()
        .map(it -> it.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(root.resolve("docs"));
        Stream<Path> examples = Files.list(root.resolve("examples"))) {
      Stream<Path> readmes =
          Stream.concat(Stream.of(root), examples).map(it -> it.resolve("README.md"));
      return Stream.concat(readmes, docs)
          .filter(it -> it.toString().endsWith(".md") && Files.exists(it))
          .toList();
    }
  }

  /** Returns a page without its blocks of code. */
  static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** Returns the first group of each match. */
  static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(it -> it.group(1)).toList();
  }
}
