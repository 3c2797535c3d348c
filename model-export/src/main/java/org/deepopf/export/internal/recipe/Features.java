package org.deepopf.export.internal.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.mlp.InputMap;

/** Chooses what a network's first layer sees of the loads. */
final class Features {
  private static final int MAX_FEATURES = 64;
  private static final int MAX_CANDIDATES = 600;
  private static final int MEASURED_SAMPLES = 2000;
  private static final double NEGLIGIBLE = 1e-6;

  /** A sum of loads, and its values on the measured samples, less what is already explained. */
  private record Direction(double[] direction, double[] values, double weight) {
    double variance() {
      return LimitRows.dot(values, values) / values.length;
    }

    void add(double factor, Direction other) {
      Arrays.setAll(direction, i -> direction[i] + factor * other.direction[i]);
      Arrays.setAll(values, i -> values[i] + factor * other.values[i]);
    }

    void scale(double factor) {
      Arrays.setAll(direction, i -> factor * direction[i]);
      Arrays.setAll(values, i -> factor * values[i]);
    }
  }

  private Features() {}

  /** Each load, less its mean and over its deviation. One that never moves is left at zero. */
  static InputMap standardised(Samples samples) {
    double[] meanMw = samples.meanLoadMw();
    double[] squares = new double[meanMw.length];
    for (int sample = 0; sample < samples.size(); sample++) {
      double[] loadMw = samples.loadMw(sample);
      Arrays.setAll(squares, i -> squares[i] + (loadMw[i] - meanMw[i]) * (loadMw[i] - meanMw[i]));
    }
    List<double[]> directions = new ArrayList<>();
    for (int i = 0; i < meanMw.length; i++) {
      double deviationMw = Math.sqrt(squares[i] / samples.size());
      double[] direction = new double[meanMw.length];
      direction[i] = deviationMw > 1e-6 ? 1 / deviationMw : 0;
      directions.add(direction);
    }
    return new InputMap(meanMw, directions);
  }

  /**
   * The optimum depends on the loads only through each island's total and the flows they cause on
   * the limits that bind. So a few such sums, made uncorrelated by Gram–Schmidt with the most often
   * binding first, say all that thousands of loads do.
   */
  static InputMap ofBindingFlows(TrainingSet trainingSet, LimitRows rows) {
    Samples samples = trainingSet.samples();
    double[] meanMw = samples.meanLoadMw();
    List<Direction> candidates = candidates(trainingSet, rows, meanMw);
    List<double[]> chosen = new ArrayList<>();
    while (chosen.size() < MAX_FEATURES && !candidates.isEmpty()) {
      Direction best =
          candidates.stream()
              .max(Comparator.comparingDouble(it -> it.weight() * it.variance()))
              .orElseThrow();
      double importance = best.weight() * best.variance();
      if (importance < NEGLIGIBLE) {
        break;
      }
      candidates.remove(best);
      best.scale(1 / Math.sqrt(best.variance()));
      for (Direction other : candidates) {
        other.add(-LimitRows.dot(other.values(), best.values()) / best.values().length, best);
      }
      // Features that seldom matter start small, so that they add little noise.
      best.scale(Math.sqrt(Math.sqrt(Math.min(1, importance))));
      chosen.add(best.direction());
    }
    return new InputMap(meanMw, chosen.isEmpty() ? List.of(new double[meanMw.length]) : chosen);
  }

  private static List<Direction> candidates(
      TrainingSet trainingSet, LimitRows rows, double[] meanMw) {
    Samples samples = trainingSet.samples();
    List<double[]> directions = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (Units.UnitGroup island : trainingSet.units().islands()) {
      double[] total = new double[meanMw.length];
      Arrays.stream(island.inputs()).forEach(input -> total[input] = 1);
      directions.add(total);
      weights.add(2.0);
    }
    rows.rows().stream()
        .filter(row -> steerable(row, trainingSet.units()))
        .sorted(Comparator.comparingDouble(row -> -row.relevance))
        .limit(MAX_CANDIDATES)
        .forEach(
            row -> {
              directions.add(Arrays.stream(row.perInput).map(it -> it * row.limitMw).toArray());
              weights.add(Math.min(1, row.relevance / samples.labels().size()));
            });
    int measured = Math.min(MEASURED_SAMPLES, samples.size());
    float[] table = new InputMap(meanMw, directions).apply(measured, samples::loadMw);
    List<Direction> candidates = new ArrayList<>();
    for (int k = 0; k < directions.size(); k++) {
      double[] values = new double[measured];
      for (int sample = 0; sample < measured; sample++) {
        values[sample] = table[sample * directions.size() + k];
      }
      var candidate = new Direction(directions.get(k), values, weights.get(k));
      double deviationMw = Math.sqrt(candidate.variance());
      if (deviationMw > 1e-6) {
        candidate.scale(1 / deviationMw);
        candidates.add(candidate);
      }
    }
    return candidates;
  }

  /** Whether shifting output between two units of an island changes the row's flow. */
  private static boolean steerable(LimitRows.LimitRow row, Units units) {
    for (Units.UnitGroup island : units.islands()) {
      for (int unit : island.units()) {
        if (Math.abs(row.ptdf[unit] - row.ptdf[island.slack()]) * row.limitMw > 1e-5) {
          return true;
        }
      }
    }
    return false;
  }
}
