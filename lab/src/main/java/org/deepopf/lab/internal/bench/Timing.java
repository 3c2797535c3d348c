package org.deepopf.lab.internal.bench;

import java.util.Arrays;

/** The distribution of some times, in microseconds. */
public record Timing(int count, double meanMicros, double medianMicros, double p99Micros) {

  /** Summarises one or more times. */
  static Timing of(double[] micros) {
    double[] sorted = micros.clone();
    Arrays.sort(sorted);
    return new Timing(
        sorted.length,
        Arrays.stream(sorted).average().orElseThrow(),
        percentile(sorted, 0.5),
        percentile(sorted, 0.99));
  }

  private static double percentile(double[] sorted, double share) {
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }
}
