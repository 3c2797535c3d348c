package org.deepopf.grid.internal.matpower;

import java.util.List;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.text.TextInput;

/** Reads MATPOWER case files as data. Nothing in them is ever run. */
public final class MatpowerReader {
  private MatpowerReader() {}

  /**
   * A case as it was understood.
   *
   * @param ignored what the file holds that the grid does not, in words
   */
  public record Case(Grid grid, List<String> ignored) {}

  /** Returns the grid of a case's text, with what was ignored. */
  public static Case read(TextInput input) {
    var builder =
        new GridBuilder(new CaseTables(input.name(), MatlabFile.read(input, name -> null)));
    return new Case(builder.grid(), builder.ignored());
  }
}
