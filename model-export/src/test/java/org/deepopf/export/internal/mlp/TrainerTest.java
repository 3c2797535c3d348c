package org.deepopf.export.internal.mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TrainerTest {
  private final Mlp network = new Mlp(1, List.of(), 1, new SplittableRandom(1));

  /** Fits a constant: 1 on twenty training samples, and a given one on five for validation. */
  private Trainer.Fit fit(float validationTarget, double rate) {
    Loss loss =
        (samples, outputs, slopes) -> {
          double sum = 0;
          for (int i = 0; i < samples.length; i++) {
            float error = outputs[i] - (samples[i] < 5 ? validationTarget : 1);
            slopes[i] = 2 * error / samples.length;
            sum += error * error;
          }
          return sum / samples.length;
        };
    return new Trainer(new float[25], 5, 25, 8)
        .train(
            network,
            loss,
            Optimiser.momentum(network),
            new Trainer.Schedule(90, rate, true),
            new SplittableRandom(1),
            () -> {});
  }

  @Test
  void learnsWhatValidationConfirms() {
    assertThat(fit(1, 0.001).validationLoss()).isLessThan(0.01);
    assertThat(network.biases(0)[0]).isCloseTo(1, within(0.1f));
  }

  @Test
  void stopsEarlyAndKeepsTheBestWeightsWhenValidationWorsens() {
    assertThat(fit(0.3f, 0.001).epochs()).isLessThan(60);
    assertThat(network.biases(0)[0]).isCloseTo(0.3f, within(0.03f));
  }

  @Test
  void divergenceNeverReachesTheWeights() {
    fit(1, 100);
    assertThat(network.biases(0)[0]).isZero();
  }
}
