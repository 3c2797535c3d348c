package org.deepopf.cli.internal.options;

import java.nio.file.Path;

/** The id by which snapshots name a grid, where no option gives one. */
public final class GridIds {
  private GridIds() {}

  /** Returns a case file's name without the extension. */
  public static String ofCase(Path caseFile) {
    return String.valueOf(caseFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "");
  }
}
