package org.deepopf.grid.io;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.matpower.MatpowerReader;
import org.deepopf.grid.internal.text.TextInput;

/** A case file as it was understood. It is read as data, and nothing in it is ever run. */
public final class CaseFile {
  private final MatpowerReader.Case content;

  private CaseFile(MatpowerReader.Case content) {
    this.content = content;
  }

  /**
   * Reads a MATPOWER case.
   *
   * @throws InputException if it cannot be used, with a message that names the line
   */
  public static CaseFile read(Path file) {
    try (TextInput input = TextInput.open(file, null)) {
      return new CaseFile(MatpowerReader.read(input));
    }
  }

  /** Returns the grid. */
  public Grid grid() {
    return content.grid();
  }

  /** Returns what the file holds that the grid does not, in words for a user. */
  public List<String> ignored() {
    return List.copyOf(content.ignored());
  }
}
