package org.deepopf.grid.internal.matpower;

import java.nio.file.Path;
import org.deepopf.grid.internal.cases.ReadCase;
import org.deepopf.grid.internal.text.TextInput;

/** Reads MATPOWER case files as data. Nothing in them is ever run. */
public final class MatpowerReader {
  private MatpowerReader() {}

  /** Reads a case's text. */
  public static ReadCase read(TextInput input) {
    return new GridBuilder(new CaseTables(MatlabFile.read(input))).read();
  }

  /** Reads a case that is saved as a MAT file. */
  public static ReadCase readMat(Path file) {
    return new GridBuilder(new CaseTables(MatVariables.read(file))).read();
  }
}
