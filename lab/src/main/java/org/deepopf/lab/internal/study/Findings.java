package org.deepopf.lab.internal.study;

import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.deepopf.export.internal.evaluation.Scores;

/**
 * What the study measured in one setting.
 *
 * @param baselineMicros the mean time of HiGHS, cold, with every contingency's rows
 * @param neighbours the nearest-neighbour baseline; without samples where the paper has none
 */
record Findings(double baselineMicros, Map<Trial, Measured> trials, Scores neighbours) {
  /** A network: the options that made it, and its scores. */
  record Measured(Map<String, String> training, Scores scores) {}

  Measured of(Trial trial) {
    return Objects.requireNonNull(trials.get(trial));
  }

  /** Returns the mean of the samples' ratios, as the paper does. */
  OptionalDouble speedUp(Scores scores) {
    return scores.mean(this::speedUp);
  }

  double speedUp(Scores.Score score) {
    return baselineMicros / Math.max(0.1, score.micros());
  }
}
