package org.deepopf.export.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.junit.jupiter.api.Test;

class ScoresTest {
  private static Score score(Status status, boolean feasible, double objective, double optimum) {
    return new Score(status, true, feasible, false, DispatchPath.SOLVED, 1, objective, optimum, 1);
  }

  @Test
  void samplesWithNoSecureDispatchAreCountedAndDiluteNothing() {
    List<Score> all = new ArrayList<>();
    for (int excess = 1; excess <= 200; excess++) {
      all.add(score(Status.SECURE, excess > 50, 1024 + excess, 1024));
      all.add(score(Status.OVERLOADED, false, 9, 9));
    }
    assertThat(new Scores(all).figures())
        .isEqualTo(
            Map.of(
                "samples", 400.0,
                "overloadedSamples", 200.0,
                "unbalancedSamples", 0.0,
                "feasibleShare", 0.75,
                "meanCostLoss", 100.5 / 1024,
                "p99CostLoss", 198.0 / 1024,
                "worstCostLoss", 200.0 / 1024));
  }

  @Test
  void lossHasAMeaningAtACostOfZeroOrBelow() {
    assertThat(score(Status.SECURE, true, -90, -100).loss()).isEqualTo(0.1);
    assertThat(score(Status.SECURE, true, 0.5, 0).loss()).isEqualTo(0.5);
  }
}
