package org.deepopf.export.internal.mlp;

/** What training minimises. An instance serves one thread. */
public interface Loss {
  /**
   * Returns the mean loss of a batch.
   *
   * @param samples the batch, as indices of samples
   * @param outputs the last layer's values, a row for each of those
   * @param slopes receives the mean's derivative by each of those values
   */
  double evaluate(int[] samples, float[] outputs, float[] slopes);
}
