package org.deepopf.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.bundle.Bundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.matpower.MatpowerReader;
import org.deepopf.engine.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A grid and its security, from a bundle or from a case.
 *
 * @param bundle null for a case
 */
record GridSource(String gridId, Grid grid, Security security, @Nullable Bundle bundle) {
  static GridSource ofBundle(Path folder, SecurityOptions options) {
    options.refuseWithBundle();
    Bundle bundle = Bundle.read(folder);
    return new GridSource(
        bundle.gridId(), bundle.model().grid(), bundle.model().security(), bundle);
  }

  static GridSource ofCase(Path file, SecurityOptions options) {
    if (Files.isDirectory(file)) {
      throw Messages.inFile(file.toString(), "this is a folder. For a bundle, give --model.");
    }
    Grid grid = MatpowerReader.read(file);
    return new GridSource(gridIdOf(file), grid, options.security(grid), null);
  }

  /** Returns the default id of a case's grid: its file's name without the extension. */
  static String gridIdOf(Path caseFile) {
    return String.valueOf(caseFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Returns an engine, which for a case is exact whatever the settings. */
  Engine open(Settings settings) {
    return bundle == null
        ? Engines.withoutModel(grid, security, settings.withMaxGap(0))
        : Engines.withModel(bundle.model(), settings);
  }

  /** Returns the id that results carry. */
  String modelId() {
    return bundle == null ? "none" : bundle.modelId();
  }
}
