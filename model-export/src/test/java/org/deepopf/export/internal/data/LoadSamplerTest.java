package org.deepopf.export.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoadSamplerTest {
  /** One load of −50 MW, and a hundred of 10 MW. */
  private static LoadSampler sampler(Range perBus, Range system) {
    double[] loadMw = IntStream.rangeClosed(0, 100).mapToDouble(i -> i == 0 ? -50 : 10).toArray();
    return new LoadSampler(
        IntStream.rangeClosed(1, 101).toArray(), List.of(loadMw), perBus, system);
  }

  private static DoubleSummaryStatistics totalsMw(List<Snapshot> snapshots) {
    return snapshots.stream()
        .mapToDouble(it -> Arrays.stream(it.loadMw()).sum())
        .summaryStatistics();
  }

  @Test
  void edgeSamplesReachTheCornersThatUniformOnesMiss() {
    LoadSampler sampler = sampler(new Range(0.5, 1.5), Range.NONE);
    var uniform = totalsMw(sampler.uniformSnapshots(500, new SplittableRandom(1)));
    var edge = totalsMw(sampler.edgeSnapshots(500, new SplittableRandom(1)));
    assertThat(uniform.getAverage()).isCloseTo(950, within(5.0));
    assertThat(uniform.getMax()).isLessThan(1100);
    assertThat(edge.getMin()).isEqualTo(450);
    assertThat(edge.getMax()).isEqualTo(1450);
  }

  @Test
  void theSystemFactorMovesPositiveLoadsTogether() {
    double[] loadMw = sampler(Range.NONE, new Range(2, 3)).uniform(new SplittableRandom(1));
    assertThat(loadMw[0]).isEqualTo(-50);
    assertThat(loadMw[1]).isStrictlyBetween(20.0, 30.0);
    assertThat(Arrays.copyOfRange(loadMw, 1, 101)).containsOnly(loadMw[1]);
  }

  @Test
  void everySampleLiesWithinTheBounds() {
    LoadSampler sampler = sampler(new Range(0.9, 1.1), new Range(0.3, 1.7));
    Model.TrainedRange bounds = sampler.bounds();
    assertThat(bounds.maxTotalMw()).isCloseTo(1000 * 1.1 * 1.7 - 50, within(1e-9));
    for (Snapshot snapshot : sampler.edgeSnapshots(200, new SplittableRandom(1))) {
      for (int i = 0; i <= 100; i++) {
        assertThat(snapshot.loadMw()[i]).isBetween(bounds.minMw()[i], bounds.maxMw()[i]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1", "1:2:3", "1.1:0.9", "-1:1", "NaN:1", "0,9:1,1", "1:1e999"})
  void aBadRangeIsRefusedWithAnExample(String text) {
    assertThatThrownBy(() -> Range.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("0.9:1.1");
  }
}
