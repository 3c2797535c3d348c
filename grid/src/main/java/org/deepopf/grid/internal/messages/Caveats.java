package org.deepopf.grid.internal.messages;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;

/** What a grid and its security leave out of every result, in words for a user. */
public final class Caveats {
  private static final int MOST_LISTED = 10;

  private Caveats() {}

  /** Returns the lines that a run prints before it starts. */
  public static List<String> of(Grid grid, Security security) {
    List<String> lines = new ArrayList<>(notEnforced(grid, security));
    security.enforced().stream()
        .filter(
            it ->
                !grid.unenforcedLimits().contains(it)
                    && (it != CaseLimit.INTERFACES || grid.interfaces().isEmpty()))
        .forEach(it -> lines.add("The case has no " + it.id() + " to enforce."));
    grid.notModelled().forEach(it -> lines.add("Not modelled: " + it + "."));
    List<LeftOut> bad = security.leftOut().stream().filter(it -> !it.harmless()).toList();
    describe(bad.stream().limit(MOST_LISTED).toList(), grid, security)
        .forEach(it -> lines.add("Not checked: " + it));
    if (bad.size() > MOST_LISTED) {
      lines.add(
          "Not checked: %d more entries, which inspect lists.".formatted(bad.size() - MOST_LISTED));
    }
    return lines;
  }

  /** Returns a line on the limits that the case holds in vain, if it has any. */
  public static List<String> notEnforced(Grid grid, Security security) {
    List<String> kinds = security.notEnforced(grid).stream().map(Caveats::describe).toList();
    return kinds.isEmpty()
        ? List.of()
        : List.of(
            "Not enforced, so a SECURE dispatch may break them: " + String.join("; ", kinds) + ".");
  }

  /** Returns each entry's label, with what it trips if that is known, and its reason. */
  public static List<String> describe(List<LeftOut> entries, Grid grid, Security security) {
    UnaryOperator<String> captions = new Captions(grid).byLabel(security);
    return entries.stream().map(it -> captions.apply(it.label()) + ": " + it.reason()).toList();
  }

  private static String describe(CaseLimit limit) {
    return switch (limit) {
      case ANGLES -> "the case's limits on angles";
      case INTERFACES -> "the case's limits on interfaces";
      case RESERVES -> "the case's reserves";
      case DCLINES ->
          "the ranges of the case's DC lines (dclines), each of which is held at its PF";
      case UNKNOWN ->
          "any limits on angles, interfaces or reserves, which this bundle is too old to record"
              + " (train it again to find out)";
    };
  }
}
