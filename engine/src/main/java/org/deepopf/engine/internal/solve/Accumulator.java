package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.network.Vectors;

/**
 * Adds multiples of many vectors to one. It takes them four at a time, since on short vectors
 * starting a loop costs as much as running it.
 */
final class Accumulator {
  private static final double[] NONE = {};

  private final double[][] vectors = {NONE, NONE, NONE, NONE};
  private final double[] factors = new double[4];
  private double[] sum = NONE;
  private int length;
  private int waiting;

  /** Starts adding to the first entries of an array. */
  void begin(double[] target, int entries) {
    sum = target;
    length = entries;
    waiting = 0;
  }

  void add(double factor, double[] vector) {
    factors[waiting] = factor;
    vectors[waiting++] = vector;
    if (waiting == vectors.length) {
      waiting = 0;
      addFour(sum, length, vectors[0], vectors[1], vectors[2], vectors[3]);
    }
  }

  /** Completes the sum. */
  void end() {
    for (int k = 0; k < waiting; k++) {
      Vectors.addScaled(sum, factors[k], vectors[k], length);
    }
    waiting = 0;
  }

  private void addFour(double[] y, int count, double[] p, double[] q, double[] r, double[] s) {
    double a = factors[0];
    double b = factors[1];
    double c = factors[2];
    double d = factors[3];
    for (int i = 0; i < count; i++) {
      y[i] += (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
    }
  }
}
