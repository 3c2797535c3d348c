package org.deepopf.cli.internal.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.Servable;
import org.deepopf.stream.internal.models.ServedCase;
import org.jspecify.annotations.Nullable;

/**
 * A grid and its security, from a bundle or from a case.
 *
 * @param bundle null for a case
 */
public record GridSource(String gridId, Grid grid, Security security, @Nullable Bundle bundle) {
  /** Reads whichever of --model and --case a command was given. */
  public static GridSource of(
      String command, @Nullable Path model, @Nullable Path caseFile, SecurityOptions options) {
    if (model != null && caseFile == null) {
      return ofBundle(model, options);
    }
    if (caseFile != null && model == null) {
      return ofCase(caseFile, options);
    }
    throw new InputException(
        "Give either --model DIR or --case CASE. See deepopf " + command + " --help.");
  }

  private static GridSource ofBundle(Path folder, SecurityOptions options) {
    options.refuseWithBundle();
    return of(Bundle.read(folder));
  }

  public static GridSource of(Bundle bundle) {
    return new GridSource(bundle.gridId(), bundle.grid(), bundle.security(), bundle);
  }

  /** Reads a case, whose grid takes the name of its file. */
  public static GridSource ofCase(Path file, SecurityOptions options) {
    if (Files.isDirectory(file)) {
      throw Messages.inFile(file.toString(), "this is a folder. For a bundle, give --model.");
    }
    Grid grid = options.grid(file);
    return new GridSource(GridIds.ofCase(file), grid, options.security(grid), null);
  }

  /** Returns a dispatcher, which for a case is exact whatever the settings. */
  public Dispatcher open(Settings settings) {
    return bundle == null
        ? Dispatcher.forGrid(grid, security, settings)
        : Dispatcher.forBundle(bundle, settings);
  }

  /** Returns the bundle or the case as the processor takes it. */
  public Servable servable() {
    return bundle == null ? new ServedCase(gridId, grid, security) : Servable.of(bundle);
  }

  /** Returns the bundle or the case, opened for the processor. */
  public Models serve(Settings settings, Set<LargeArray> omitted) {
    return new Models(List.of(servable()), settings, omitted);
  }
}
