package org.deepopf.export.internal.recipe;

import java.util.Arrays;
import java.util.List;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.mlp.Loss;
import org.deepopf.export.internal.mlp.OutputMap;

/**
 * The paper's loss: w1 · mean (α − label)² + w2 · Σ max(loading² − 1, 0) / branches, where the sum
 * runs over the watched branch–outage pairs and each island's slack unit closes the balance.
 */
final class PaperLoss implements Loss {
  private final LimitRows rows;
  private final OutputMap outputMap;
  private final List<Units.UnitGroup> islands;
  private final int[] predicted;
  private final double[] minMw;
  private final double[] maxMw;
  private final float[] labels;
  private final double[] demandMw;
  private final double errorWeight;
  private final double[] rowWeights;
  private final double[] alphas;
  private final float[] outputsMw;
  private final float[] loadings;
  private final float[] unitSlopes;

  PaperLoss(
      TrainingSet trainingSet,
      LimitRows rows,
      OutputMap outputMap,
      PaperRecipe.Weights weights,
      int batch) {
    this.rows = rows;
    this.outputMap = outputMap;
    Units units = trainingSet.units();
    Samples samples = trainingSet.samples();
    islands = units.islands();
    predicted = units.withoutSlack();
    minMw = units.minMw();
    maxMw = units.maxMw();
    labels = new float[samples.labels().size() * predicted.length];
    demandMw = new double[samples.labels().size() * islands.size()];
    for (int sample = 0; sample < samples.labels().size(); sample++) {
      for (int j = 0; j < predicted.length; j++) {
        labels[sample * predicted.length + j] =
            (float) units.alpha(samples.labels().get(sample), predicted[j]);
      }
      for (int i = 0; i < islands.size(); i++) {
        demandMw[sample * islands.size() + i] = islands.get(i).demandMw(samples.loadMw(sample));
      }
    }
    errorWeight = weights.error() / predicted.length;
    double branches = trainingSet.grid().branches().stream().filter(it -> it.inService()).count();
    rowWeights =
        rows.rows().stream().mapToDouble(it -> weights.penalty() * it.copies / branches).toArray();
    alphas = new double[batch * predicted.length];
    outputsMw = new float[batch * minMw.length];
    loadings = new float[batch * rows.size()];
    unitSlopes = new float[minMw.length];
  }

  @Override
  public double evaluate(int[] samples, float[] outputs, float[] slopes) {
    for (int i = 0; i < samples.length; i++) {
      reconstruct(i, samples[i], outputs);
    }
    rows.loadings(samples, outputsMw, loadings);
    double sum = 0;
    for (int i = 0; i < samples.length; i++) {
      sum += penalise(i);
      for (int j = 0; j < predicted.length; j++) {
        int unit = predicted[j];
        double alpha = alphas[i * predicted.length + j];
        double error = alpha - labels[samples[i] * predicted.length + j];
        sum += errorWeight * error * error;
        double slope = 2 * errorWeight * error + unitSlopes[unit] * (maxMw[unit] - minMw[unit]);
        slopes[i * predicted.length + j] =
            (float) (slope * outputMap.slope(j, alpha) / samples.length);
      }
    }
    return sum / samples.length;
  }

  private void reconstruct(int position, int sample, float[] outputs) {
    int start = position * minMw.length;
    for (int j = 0; j < predicted.length; j++) {
      int unit = predicted[j];
      double alpha = outputMap.alpha(j, outputs[position * predicted.length + j]);
      alphas[position * predicted.length + j] = alpha;
      outputsMw[start + unit] = (float) (minMw[unit] + alpha * (maxMw[unit] - minMw[unit]));
    }
    for (int i = 0; i < islands.size(); i++) {
      Units.UnitGroup island = islands.get(i);
      double restMw = demandMw[sample * islands.size() + i];
      for (int unit : island.units()) {
        restMw -= unit == island.slack() ? 0 : outputsMw[start + unit];
      }
      outputsMw[start + island.slack()] = (float) restMw;
    }
  }

  /** Returns the penalty, and sets its slope by each unit's output, the slack moving against it. */
  private double penalise(int position) {
    Arrays.fill(unitSlopes, 0);
    double sum = 0;
    for (int row = 0; row < rowWeights.length; row++) {
      float loading = loadings[position * rowWeights.length + row];
      if (loading > 1) {
        sum += rowWeights[row] * ((double) loading * loading - 1);
        rows.addSlope(row, (float) (2 * rowWeights[row] * loading), unitSlopes);
      }
    }
    for (Units.UnitGroup island : islands) {
      float ofSlack = unitSlopes[island.slack()];
      for (int unit : island.units()) {
        unitSlopes[unit] -= ofSlack;
      }
    }
    return sum;
  }
}
