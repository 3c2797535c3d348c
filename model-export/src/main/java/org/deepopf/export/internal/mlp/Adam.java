package org.deepopf.export.internal.mlp;

/** Kingma and Ba's optimiser. */
final class Adam implements Optimiser {
  /** Keeps a running mean that gets no gradient out of the subnormal numbers, which are slow. */
  static final float FLOOR = 1e-30f;

  private final float[][] parameters;
  private final float[][] means;
  private final float[][] squares;
  private double meanBias = 1;
  private double squareBias = 1;

  Adam(Mlp mlp) {
    parameters = mlp.parameters();
    means = mlp.zeros();
    squares = mlp.zeros();
  }

  @Override
  public void step(float[][] gradients, float rate) {
    meanBias *= 0.9;
    squareBias *= 0.999;
    float size = (float) (rate * Math.sqrt(1 - squareBias) / (1 - meanBias));
    for (int p = 0; p < parameters.length; p++) {
      float[] values = parameters[p];
      float[] mean = means[p];
      float[] square = squares[p];
      float[] gradient = gradients[p];
      for (int i = 0; i < values.length; i++) {
        mean[i] = 0.9f * mean[i] + 0.1f * gradient[i] + FLOOR;
        square[i] = 0.999f * square[i] + 0.001f * gradient[i] * gradient[i] + FLOOR;
      }
      for (int i = 0; i < values.length; i++) {
        values[i] -= size * mean[i] / ((float) Math.sqrt(square[i]) + 1e-10f);
      }
    }
  }
}
