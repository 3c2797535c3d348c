package org.deepopf.engine.internal.network;

/** The loops that the JIT compiler turns into vector instructions. */
public final class Vectors {
  private Vectors() {}

  /** Sets y += a · x over the first entries. */
  public static void addScaled(double[] y, double a, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += a * x[i];
    }
  }

  /** Sets y += a · x + b · z over the first entries. */
  public static void addScaled(double[] y, double a, double[] x, double b, double[] z, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += a * x[i] + b * z[i];
    }
  }

  public static double dot(double[] x, double[] y, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** Returns the nearest value in a range. Unlike Math.min and max, it costs two comparisons. */
  public static double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
  }
}
