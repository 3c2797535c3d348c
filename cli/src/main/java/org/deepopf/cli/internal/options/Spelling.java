package org.deepopf.cli.internal.options;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
  private static final int MOST_SUGGESTED = 3;
  private static final int SHORTEST_PART = 3;

  private Spelling() {}

  /** Returns "Did you mean …? " with the nearest of some words, or nothing if none is near. */
  public static String suggest(String typed, Collection<String> words) {
    String bare = bare(typed);
    int allowed = Math.max(1, bare.length() / 3);
    int least = words.stream().mapToInt(it -> distance(bare, bare(it))).min().orElse(0);
    Predicate<String> near =
        least <= allowed
            ? it -> distance(bare, it) == least
            : it -> overlap(it, bare) || overlap(bare, it);
    List<String> nearest =
        words.stream().filter(it -> near.test(bare(it))).distinct().limit(MOST_SUGGESTED).toList();
    return nearest.isEmpty() ? "" : "Did you mean " + String.join(" or ", nearest) + "? ";
  }

  /** Case, dashes and underscores are the commonest slips, and count for nothing. */
  private static String bare(String word) {
    return word.toLowerCase(Locale.ROOT).replaceAll("[-_–—]", "");
  }

  private static boolean overlap(String whole, String part) {
    return part.length() >= SHORTEST_PART && (whole.startsWith(part) || whole.endsWith(part));
  }

  /** Counts the letters to add, drop, change or swap with their neighbour. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], 1 + edits[i - 2][j - 2]);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
