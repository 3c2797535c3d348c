package org.deepopf.grid.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.cases.CostCsv;
import org.deepopf.grid.internal.cases.InterfaceCsv;
import org.deepopf.grid.internal.cases.ReadCase;
import org.deepopf.grid.internal.cases.ReserveZoneCsv;
import org.deepopf.grid.internal.files.DataFile;
import org.deepopf.grid.internal.matpower.MatpowerReader;
import org.deepopf.grid.internal.messages.RemediableException;
import org.deepopf.grid.internal.psse.RawReader;
import org.deepopf.grid.internal.psse.RopReader;
import org.deepopf.grid.internal.text.TextInput;

/**
 * A case file as it was understood: MATPOWER's {@code .m} or {@code .mat}, or PSS/E's {@code .raw}.
 * It is read as data, and nothing in it is ever run.
 */
public final class CaseFile {
  private final ReadCase content;

  private CaseFile(ReadCase content) {
    this.content = content;
  }

  /**
   * Reads a case that has costs.
   *
   * @throws InputException if it cannot be used, with a message that names the line
   */
  public static CaseFile read(Path file) {
    CaseFile read = readNetwork(file);
    if (!read.hasCosts()) {
      throw new RemediableException(
          file + ": the case has no costs (gencost).",
          "Add them, or name a file of costs as well.");
    }
    return read;
  }

  /**
   * Reads a case, and takes its units' costs from a PSS/E {@code .rop} file, or from a table of
   * {@code bus,id,c2,c1,c0}. They replace any that the case has.
   *
   * @throws InputException if either cannot be used, or a unit in service is given no cost
   */
  public static CaseFile read(Path file, Path costs) {
    ReadCase network = parse(file);
    try (TextInput input = DataFile.open(costs, null)) {
      Grid grid =
          RopReader.isOne(input)
              ? RopReader.read(input, network.grid())
              : CostCsv.read(input, network.grid());
      return new CaseFile(new ReadCase(grid, network.ignored(), true, network.reserveReachMw()));
    }
  }

  /**
   * Reads a case with or without costs. Without them, every unit is free.
   *
   * @throws InputException if it cannot be used, with a message that names the line
   */
  public static CaseFile readNetwork(Path file) {
    return new CaseFile(parse(file));
  }

  private static ReadCase parse(Path file) {
    if (Files.isRegularFile(file) && file.toString().toLowerCase(Locale.ROOT).endsWith(".mat")) {
      return MatpowerReader.readMat(file);
    }
    try (TextInput input = DataFile.open(file, null)) {
      return RawReader.isOne(input) ? RawReader.read(input) : MatpowerReader.read(input);
    }
  }

  /**
   * Returns the same case, with the zones and offers of a table of {@code
   * zone,requirementMw,generator,price,maxMw} in place of any that it had. A dispatch keeps them if
   * its security enforces reserves.
   *
   * @throws InputException if the table cannot be used
   */
  public CaseFile withReserveZones(Path table) {
    try (TextInput input = DataFile.open(table, null)) {
      return new CaseFile(ReserveZoneCsv.read(input, content));
    }
  }

  /**
   * Does the same for interfaces, with a table of {@code interface,minMw,maxMw,branch,direction}.
   *
   * @throws InputException if the table cannot be used
   */
  public CaseFile withInterfaces(Path table) {
    try (TextInput input = DataFile.open(table, null)) {
      return new CaseFile(InterfaceCsv.read(input, content));
    }
  }

  /** Returns the grid. */
  public Grid grid() {
    return content.grid();
  }

  /** Returns whether the units' costs are known. */
  public boolean hasCosts() {
    return content.hasCosts();
  }

  /**
   * Returns what the file holds that the grid does not, in words for a user. What bears on a
   * dispatch is in {@link Grid#notModelled()} instead.
   */
  public List<String> ignored() {
    return List.copyOf(content.ignored());
  }
}
