package org.deepopf.stream.internal.console;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.deepopf.engine.Contingency;
import org.deepopf.grid.Grid;
import org.deepopf.stream.internal.situation.Wording;

/**
 * A constraint that a link names, and that a result does not list.
 *
 * @param holder as {@link Constraint#holder}, or empty if the grid has no such branch or interface
 * @param branch its row, or 0
 * @param name that of the holder, or empty
 * @param outage empty for the intact grid
 */
record Unlisted(String holder, int branch, String name, String outage) {
  private static final Pattern ID = Pattern.compile("(-?\\d{1,9})/-?1/(.+)", Pattern.DOTALL);

  /** Reads what {@link Constraint#id} has written, or anything else. */
  static Unlisted of(String id, Grid grid, Wording words) {
    if (id.startsWith(Constraint.NAMED)) {
      return new Unlisted(id, 0, Wording.constraint(id.substring(Constraint.NAMED.length())), "");
    }
    Matcher parts = ID.matcher(id);
    int holder = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    boolean branch = holder > 0 && holder <= grid.branches().size();
    if (holder == 0
        || (!branch && grid.interfaces().stream().noneMatch(it -> it.id() == -holder))) {
      return new Unlisted("", 0, "", "");
    }
    String label = parts.group(2);
    return new Unlisted(
        String.valueOf(holder),
        branch ? holder : 0,
        branch ? words.branch(holder) : "interface " + -holder,
        label.equals(Contingency.INTACT.label()) ? "" : words.contingency(label));
  }
}
