package org.deepopf.export.internal.recipe;

import java.util.List;
import org.deepopf.export.internal.data.Units;

/**
 * The engine's step from α to outputs, with its derivative. Each unit is clamped to q, and an
 * island's imbalance s is shared by headroom h: p = q + t · h, with t = s / Σh. So a slope g by p
 * is (1 − t) · (g − Σ g·h / Σh) by q.
 */
final class Balance {
  private final List<Units.UnitGroup> islands;
  private final double[] minMw;
  private final double[] maxMw;

  Balance(Units units) {
    islands = units.islands();
    minMw = units.minMw();
    maxMw = units.maxMw();
  }

  /** One sample's way through the balance. */
  final class State {
    final double[] alpha = new double[minMw.length];
    final double[] outputMw = new double[minMw.length];
    private final double[] headroomShare = new double[minMw.length];
    private final double[] remaining = new double[islands.size()];

    /** Sets the outputs from α and each island's demand. */
    void forward(double[] demandMw) {
      for (int unit = 0; unit < alpha.length; unit++) {
        double clamped = alpha[unit] < 0 ? 0 : alpha[unit] > 1 ? 1 : alpha[unit];
        outputMw[unit] = minMw[unit] + clamped * (maxMw[unit] - minMw[unit]);
      }
      for (int i = 0; i < remaining.length; i++) {
        int[] units = islands.get(i).units();
        double shortMw = demandMw[i];
        for (int unit : units) {
          shortMw -= outputMw[unit];
        }
        double[] boundMw = shortMw > 0 ? maxMw : minMw;
        double headroomMw = 0;
        for (int unit : units) {
          headroomMw += boundMw[unit] - outputMw[unit];
        }
        double used = Math.abs(shortMw) < Math.abs(headroomMw) ? shortMw / headroomMw : 1;
        double perMw = headroomMw == 0 ? 0 : 1 / headroomMw;
        for (int unit : units) {
          headroomShare[unit] = (boundMw[unit] - outputMw[unit]) * perMw;
          outputMw[unit] += used * (boundMw[unit] - outputMw[unit]);
        }
        remaining[i] = 1 - used;
      }
    }

    /** Turns slopes by output into slopes by clamped α, in place. */
    void backward(float[] slopes) {
      for (int i = 0; i < remaining.length; i++) {
        int[] units = islands.get(i).units();
        double shared = 0;
        for (int unit : units) {
          shared += slopes[unit] * headroomShare[unit];
        }
        for (int unit : units) {
          slopes[unit] =
              (float) (remaining[i] * (slopes[unit] - shared) * (maxMw[unit] - minMw[unit]));
        }
      }
    }
  }
}
