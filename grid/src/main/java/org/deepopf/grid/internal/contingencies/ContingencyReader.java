package org.deepopf.grid.internal.contingencies;

import java.util.regex.Pattern;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.matpower.ChangeTable;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.RemediableException;
import org.deepopf.grid.internal.text.TextInput;

/** Reads a list of contingencies, from CSV or from a MATPOWER change table. */
public final class ContingencyReader {
  private static final Pattern MATLAB =
      Pattern.compile("\\s*+(?:%|function\\s|define_constants|\\w++\\s*+=\\s*+\\[)");

  private ContingencyReader() {}

  /** Returns a file's contingencies on a grid. A file with none that can be used is an error. */
  public static ContingencyList read(TextInput input, Grid grid) {
    var collector = new ContingencyCollector(grid);
    String first = input.peekLine(0);
    if (input.name().endsWith(".m") || (first != null && MATLAB.matcher(first).lookingAt())) {
      for (ChangeTable.Change change : ChangeTable.read(input)) {
        if (change.fault() != null) {
          collector.spoil(change.label(), change.place(), change.place() + ": " + change.fault());
        } else {
          ContingencyCollector.Kind kind =
              change.generator()
                  ? ContingencyCollector.Kind.GENERATOR
                  : ContingencyCollector.Kind.BRANCH;
          collector.add(change.label(), change.place(), kind, change.row());
        }
      }
    } else {
      ContingencyCsv.read(input, collector);
    }
    ContingencyList list = collector.list();
    if (list.contingencies().isEmpty() && list.unusable().isEmpty()) {
      throw new RemediableException(
          input.name() + ": it lists no contingency.",
          "To check none, use Security.of with an empty list.");
    }
    if (list.contingencies().isEmpty()) {
      throw Messages.inFile(
          input.name(),
          "none of its %d entries can be used. The first: %s"
              .formatted(list.unusable().size(), list.unusable().get(0).reason()));
    }
    return list;
  }
}
