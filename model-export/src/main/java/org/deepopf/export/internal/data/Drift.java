package org.deepopf.export.internal.data;

import java.util.Arrays;
import java.util.Random;

/** Standard normal values that forget their past over some hours. */
final class Drift {
  private final double[] values;
  private final double memoryHours;
  private final Random random;

  Drift(int count, double memoryHours, Random random) {
    this.memoryHours = memoryHours;
    this.random = random;
    values = new double[count];
    Arrays.setAll(values, i -> random.nextGaussian());
  }

  /** Returns the values some hours later, in an array that the next call overwrites. */
  double[] after(double hours) {
    double kept = StrictMath.exp(-hours / memoryHours);
    double fresh = Math.sqrt(1 - kept * kept);
    Arrays.setAll(values, i -> kept * values[i] + fresh * random.nextGaussian());
    return values;
  }
}
