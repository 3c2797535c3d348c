package org.deepopf.cli.internal.options;

import java.nio.file.Path;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.io.CaseFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that gives a case its costs. */
public final class CostOptions {
  @Option(
      names = "--costs",
      paramLabel = "FILE",
      description =
          "The units' costs, for a case that has none: a table of bus,id,c2,c1,c0, or a PSS/E .rop"
              + " file.")
  private @Nullable Path costs;

  boolean given() {
    return costs != null;
  }

  /** Reads a case that may go without costs. */
  CaseFile network(Path file) {
    return costs == null ? CaseFile.readNetwork(file) : CaseFile.read(file, costs);
  }

  /** Reads a case that is to be dispatched. */
  public Grid grid(Path file) {
    return costed(file, network(file));
  }

  static Grid costed(Path file, CaseFile read) {
    if (!read.hasCosts()) {
      throw Messages.inFile(
          file.toString(),
          "the case has no costs (gencost). Give them with --costs FILE, as a table of"
              + " bus,id,c2,c1,c0 or a .rop file.");
    }
    return read.grid();
  }
}
