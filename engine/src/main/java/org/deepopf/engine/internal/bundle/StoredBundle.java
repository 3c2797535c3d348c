package org.deepopf.engine.internal.bundle;

import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * A bundle: a folder with a manifest, the grid and the ONNX graph. It keeps the bytes it was read
 * from, so a copy is the same bundle whichever release writes it.
 */
public final class StoredBundle implements Bundle {
  private final Manifest manifest;
  private final Model model;
  private final BundleFolder.Content content;

  private StoredBundle(BundleFolder.Content content) {
    this.content = content;
    this.manifest = Manifest.parse(content.manifest());
    this.model = manifest.model(content.grid(), content.onnx());
  }

  /**
   * Packs a model. The same arguments give the same bytes.
   *
   * @param training the options that made it, by name
   * @param testFigures finite figures on held-out samples, by name
   */
  public static StoredBundle of(
      String gridId, Model model, Map<String, String> training, Map<String, Double> testFigures) {
    byte[] grid = GridJson.write(model.grid());
    byte[] manifest = Manifest.write(gridId, model, grid, training, testFigures);
    return new StoredBundle(new BundleFolder.Content(manifest, grid, model.onnx()));
  }

  /**
   * Reads and verifies a bundle, from any file system. A folder that is no bundle, a damaged one
   * and one of a newer format each give an {@link InputException}.
   */
  public static StoredBundle read(Path folder) {
    BundleFolder.Content content = BundleFolder.read(folder);
    try {
      return new StoredBundle(content);
    } catch (IllegalArgumentException e) {
      throw BundleFolder.damaged(folder, e);
    }
  }

  /**
   * Throws what {@link #write} would, so that no work is spent on a folder that will be refused.
   */
  public static void checkWritable(Path folder) {
    BundleFolder.checkWritable(folder);
  }

  @Override
  public void write(Path folder) {
    BundleFolder.write(folder, content);
  }

  @Override
  public String gridId() {
    return manifest.gridId();
  }

  @Override
  public String modelId() {
    return manifest.modelId();
  }

  /** Returns what the engine needs. */
  public Model model() {
    return model;
  }

  /** Returns what the engine needs of a bundle that came through the API. */
  public static Model modelOf(Bundle bundle) {
    return ((StoredBundle) bundle).model;
  }

  @Override
  public Grid grid() {
    return model.grid();
  }

  @Override
  public Security security() {
    return model.security();
  }

  @Override
  public Snapshot lowestLoads() {
    return model.loadsWith(model.range().minMw());
  }

  @Override
  public Snapshot highestLoads() {
    return model.loadsWith(model.range().maxMw());
  }

  @Override
  public SortedMap<String, String> training() {
    return manifest.training();
  }

  @Override
  public SortedMap<String, Double> testFigures() {
    return manifest.testFigures();
  }
}
