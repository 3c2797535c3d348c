package org.deepopf.grid.io;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.internal.contingencies.ContingencyList;
import org.deepopf.grid.internal.contingencies.ContingencyReader;
import org.deepopf.grid.internal.text.TextInput;

/** A list of contingencies, from CSV or from a MATPOWER change table. */
public final class ContingencyFile {
  private final ContingencyList content;

  private ContingencyFile(ContingencyList content) {
    this.content = content;
  }

  /**
   * Reads the contingencies of a grid. An entry that cannot be used does not stop the others, so
   * look at {@link #unusable()}.
   *
   * @throws InputException if the file cannot be read, or none of its entries can be used
   */
  public static ContingencyFile read(Path file, Grid grid) {
    try (TextInput input = TextInput.open(file, null)) {
      return new ContingencyFile(ContingencyReader.read(input, grid));
    }
  }

  /** Returns the contingencies, in the order of the file. */
  public List<Contingency> contingencies() {
    return List.copyOf(content.contingencies());
  }

  /** Returns the entries that cannot be used. Each reason names its place in the file. */
  public List<LeftOut> unusable() {
    return List.copyOf(content.unusable());
  }
}
