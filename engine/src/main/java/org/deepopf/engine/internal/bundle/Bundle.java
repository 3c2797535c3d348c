package org.deepopf.engine.internal.bundle;

import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.dispatch.Model;

/**
 * A trained model, complete in itself: a folder with a manifest, the grid and the network. It keeps
 * the bytes it was read from, so a copy is the same bundle whichever release writes it.
 */
public final class Bundle {
  private final Manifest manifest;
  private final Model model;
  private final BundleFolder.Content content;

  private Bundle(BundleFolder.Content content) {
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
  public static Bundle of(
      String gridId, Model model, Map<String, String> training, Map<String, Double> testFigures) {
    byte[] grid = GridJson.write(model.grid());
    byte[] manifest = Manifest.write(gridId, model, grid, training, testFigures);
    return new Bundle(new BundleFolder.Content(manifest, grid, model.onnx()));
  }

  /**
   * Reads and verifies a bundle, from any file system. A folder that is no bundle, a damaged one
   * and one of a newer format each give an {@link InputException}.
   */
  public static Bundle read(Path folder) {
    BundleFolder.Content content = BundleFolder.read(folder);
    try {
      return new Bundle(content);
    } catch (IllegalArgumentException e) {
      throw BundleFolder.damaged(folder, e);
    }
  }

  /**
   * Returns the id that a bundle claims, from the first bytes of its manifest. Only {@link #read}
   * verifies it.
   */
  public static String peekModelId(Path folder) {
    return BundleFolder.peekModelId(folder);
  }

  /**
   * Throws what {@link #write} would, so that no work is spent on a folder that will be refused.
   */
  public static void checkWritable(Path folder) {
    BundleFolder.checkWritable(folder);
  }

  /**
   * Writes the bundle to a new or empty folder, or in place of another bundle. Readers see the old
   * or the new one, whenever the process ends. Other files beside an old bundle are kept.
   */
  public void write(Path folder) {
    BundleFolder.write(folder, content);
  }

  /** Returns the id by which snapshots name the grid. */
  public String gridId() {
    return manifest.gridId();
  }

  /** Returns a hash of the content, in hexadecimal digits. */
  public String modelId() {
    return manifest.modelId();
  }

  /** Returns what the engine needs. */
  public Model model() {
    return model;
  }

  /** Returns the options that made the bundle. */
  public SortedMap<String, String> training() {
    return manifest.training();
  }

  /** Returns the figures that training measured on held-out samples. */
  public SortedMap<String, Double> testFigures() {
    return manifest.testFigures();
  }
}
