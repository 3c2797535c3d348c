package org.deepopf.engine.internal.contingencies;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.matpower.ChangeTable;
import org.deepopf.engine.internal.text.Messages;
import org.deepopf.engine.internal.text.TextInput;

/** Reads a list of contingencies, from CSV or from a MATPOWER change table. */
public final class ContingencyFile {
  private static final Pattern MATLAB =
      Pattern.compile("\\s*+(?:%|function\\s|define_constants|\\w++\\s*+=\\s*+\\[)");

  private ContingencyFile() {}

  /** Returns a file's contingencies on a grid. A file with none that can be used is an error. */
  public static ContingencyList read(Path file, Grid grid) {
    try (TextInput input = TextInput.open(file, null)) {
      return read(input, grid);
    }
  }

  /** As {@link #read(Path, Grid)}, from any input. */
  public static ContingencyList read(TextInput input, Grid grid) {
    var outages = new Outages(grid);
    String first = input.peekLine(0);
    if (input.name().endsWith(".m") || (first != null && MATLAB.matcher(first).lookingAt())) {
      for (ChangeTable.Change change : ChangeTable.read(input)) {
        if (change.fault() != null) {
          outages.spoil(change.label(), change.place(), change.place() + ": " + change.fault());
        } else {
          Outages.Kind kind = change.generator() ? Outages.Kind.GENERATOR : Outages.Kind.BRANCH;
          outages.add(change.label(), change.place(), kind, change.row());
        }
      }
    } else {
      ContingencyCsv.read(input, outages);
    }
    ContingencyList list = outages.list();
    if (list.contingencies().isEmpty()) {
      throw Messages.inFile(
          input.name(),
          list.unusable().isEmpty()
              ? "it lists no contingency. To check none, give --contingencies none."
              : "none of its %d entries can be used. The first: %s"
                  .formatted(list.unusable().size(), list.unusable().get(0).reason()));
    }
    return list;
  }
}
