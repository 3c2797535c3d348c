package org.deepopf.export.internal.mlp;

import java.util.List;
import java.util.function.IntFunction;

/**
 * What the first layer sees: feature k = directions[k] · (loads − mean). Being linear, it folds
 * into that layer, and costs nothing at inference.
 */
public record InputMap(double[] meanMw, List<double[]> directions) {
  private static final int CHUNK = 256;

  /** Returns the number of features. */
  public int size() {
    return directions.size();
  }

  /** Returns a row of features for each of so many samples. */
  public float[] apply(int samples, IntFunction<double[]> loadMw) {
    int inputs = meanMw.length;
    float[] matrix = new float[inputs * size()];
    for (int k = 0; k < size(); k++) {
      for (int i = 0; i < inputs; i++) {
        matrix[i * size() + k] = (float) directions.get(k)[i];
      }
    }
    float[] features = new float[Math.multiplyExact(samples, size())];
    float[] centred = new float[CHUNK * inputs];
    for (int from = 0; from < samples; from += CHUNK) {
      int count = Math.min(CHUNK, samples - from);
      for (int row = 0; row < count; row++) {
        double[] loads = loadMw.apply(from + row);
        for (int i = 0; i < inputs; i++) {
          centred[row * inputs + i] = (float) (loads[i] - meanMw[i]);
        }
      }
      float[] chunk = new float[count * size()];
      Blas.addProduct(count, size(), inputs, centred, matrix, chunk);
      System.arraycopy(chunk, 0, features, from * size(), chunk.length);
    }
    return features;
  }
}
