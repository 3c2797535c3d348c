package org.deepopf.engine;

import java.nio.file.Path;
import org.deepopf.engine.internal.bundle.Bundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.dispatch.Model;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.matpower.MatpowerReader;

/**
 * Answers the snapshots of one grid. Any number of threads may share it, and a result depends only
 * on the snapshot, the bundle and the settings.
 */
public final class Dispatcher implements AutoCloseable {
  private final Engine engine;
  private final Grid grid;

  private Dispatcher(Engine engine, Grid grid) {
    this.engine = engine;
    this.grid = grid;
  }

  /**
   * Opens a bundle that {@code deepopf train} wrote.
   *
   * @throws InputException if the bundle is missing, damaged or of a newer format
   */
  public static Dispatcher open(Path bundle, Settings settings) {
    Model model = Bundle.read(bundle).model();
    return new Dispatcher(Engines.withModel(model, settings), model.grid());
  }

  /**
   * Opens a MATPOWER case, with no network. Every snapshot is solved exactly, against the outage of
   * each branch that does not split its island.
   *
   * @throws InputException if the case cannot be used
   */
  public static Dispatcher forCase(Path caseFile, Settings settings) {
    Grid grid = MatpowerReader.read(caseFile);
    return new Dispatcher(Engines.withoutModel(grid, Security.singleOutages(grid), settings), grid);
  }

  /** Returns the loads that the case itself lists, in new arrays. */
  public Snapshot caseLoads() {
    return grid.ownLoads();
  }

  /**
   * Returns a snapshot's dispatch, whatever its status.
   *
   * @throws InputException if the snapshot does not fit the grid
   */
  public Result dispatch(Snapshot snapshot) {
    return engine.dispatch(snapshot);
  }

  /** Frees native memory. No call may be under way, and none may follow. */
  @Override
  public void close() {
    engine.close();
  }
}
