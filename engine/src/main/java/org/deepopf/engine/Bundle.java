package org.deepopf.engine;

import java.nio.file.Path;
import java.util.SortedMap;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * A trained model, complete in itself: the grid, its security settings and the neural network. Only
 * the engine implements this interface.
 */
public interface Bundle {

  /**
   * Reads and verifies the folder that training wrote, from any file system.
   *
   * @throws InputException if the bundle is missing, damaged or of a newer format
   */
  static Bundle read(Path folder) {
    return StoredBundle.read(folder);
  }

  /**
   * Writes the very bytes of this bundle to a new or empty folder, or in place of another bundle.
   * Readers see the old or the new one, whenever the process ends. Other files beside an old bundle
   * are kept.
   *
   * @throws InputException if the folder holds something else, or cannot be written
   */
  void write(Path folder);

  /** Returns the id by which snapshots on Kafka name the grid. */
  String gridId();

  /** Returns a hash of the content, in hexadecimal digits. */
  String modelId();

  /** Returns the grid that it was trained for. */
  Grid grid();

  /** Returns what its dispatches must withstand. */
  Security security();

  /** Returns each bus's lowest load in training, in new arrays. */
  Snapshot lowestLoads();

  /** Returns each bus's highest load in training, for the buses of {@link #lowestLoads()}. */
  Snapshot highestLoads();

  /** Returns the options that made the bundle, by name. */
  SortedMap<String, String> training();

  /** Returns the figures that training measured on held-out samples, by name. */
  SortedMap<String, Double> testFigures();
}
