package org.deepopf.engine.internal.matpower;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.text.TextInput;

/** Reads MATPOWER case files as data. Nothing in them is ever run. */
public final class MatpowerReader {
  private MatpowerReader() {}

  /**
   * A case as it was understood.
   *
   * @param ignored what the file holds that the grid does not, in words
   */
  public record Case(Grid grid, List<String> ignored) {}

  /** Returns the grid of a case file, or throws an InputException that names the line. */
  public static Grid read(Path file) {
    return readCase(file).grid();
  }

  /** Returns the grid of a case file, with what was ignored. */
  public static Case readCase(Path file) {
    try (TextInput input = TextInput.open(file, null)) {
      return readCase(input);
    }
  }

  /** Returns the grid of a case's text, with what was ignored. */
  public static Case readCase(TextInput input) {
    var builder =
        new GridBuilder(new CaseTables(input.name(), MatlabFile.read(input, name -> null)));
    return new Case(builder.grid(), builder.ignored());
  }
}
