package org.deepopf.export.internal.recipe;

import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.mlp.Loss;
import org.deepopf.export.internal.mlp.OutputMap;

/**
 * The squared distance to the labels, in units of each output's deviation. Overshooting a bound at
 * which the label stands is free, since the clamp undoes it.
 */
final class LabelLoss implements Loss {
  private static final double AT_BOUND = 1e-7;

  private final int units;
  private final float[] targets;

  /** −1 at the lower bound, 1 at the upper, and 0 between. */
  private final byte[] sides;

  LabelLoss(TrainingSet trainingSet, OutputMap outputMap) {
    units = outputMap.size();
    targets = new float[trainingSet.samples().labels().size() * units];
    sides = new byte[targets.length];
    int at = 0;
    for (Label label : trainingSet.samples().labels()) {
      for (int unit = 0; unit < units; unit++, at++) {
        double alpha = trainingSet.units().alpha(label, unit);
        targets[at] = (float) ((alpha - outputMap.offset()[unit]) / outputMap.scale()[unit]);
        sides[at] = (byte) (alpha < AT_BOUND ? -1 : alpha > 1 - AT_BOUND ? 1 : 0);
      }
    }
  }

  @Override
  public double evaluate(int[] samples, float[] outputs, float[] slopes) {
    float weight = 1f / (samples.length * units);
    double sum = 0;
    for (int i = 0; i < samples.length; i++) {
      for (int unit = 0; unit < units; unit++) {
        int at = samples[i] * units + unit;
        float error = outputs[i * units + unit] - targets[at];
        error = error * sides[at] > 0 ? 0 : error;
        sum += error * error;
        slopes[i * units + unit] = 2 * weight * error;
      }
    }
    return weight * sum;
  }
}
