package org.deepopf.export.internal.mlp;

/** Moves a network's parameters against their gradient. */
public interface Optimiser {
  /** Takes one step. */
  void step(float[][] gradients, float rate);

  /** Returns Adam, with the usual decay rates 0.9 and 0.999. */
  static Optimiser adam(Mlp mlp) {
    return new Adam(mlp);
  }

  /** Returns stochastic gradient descent with momentum 0.9. */
  static Optimiser momentum(Mlp mlp) {
    float[][] velocities = mlp.zeros();
    return (gradients, rate) -> {
      for (int p = 0; p < gradients.length; p++) {
        float[] values = mlp.parameters()[p];
        float[] velocity = velocities[p];
        float[] gradient = gradients[p];
        for (int i = 0; i < values.length; i++) {
          velocity[i] = 0.9f * velocity[i] + gradient[i] + Adam.FLOOR;
          values[i] -= rate * velocity[i];
        }
      }
    };
  }
}
