package org.deepopf.lab.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;

class NearestNeighboursTest {
  @Test
  void predictsTheMeanOfTheNearestLabelsAndBalancesOnTheSlack() {
    Grid grid = Inputs.grid("plain.m");
    var sampler = LoadSampler.around(grid, new Range(0.5, 1), Range.NONE);
    var random = new SplittableRandom(1);
    try (Engine exact =
        Engines.withoutModel(grid, Security.singleOutages(grid), Settings.defaults())) {
      Samples samples =
          Samples.draw(sampler, new Samples.Plan(200, 200, 10, 0), exact, random, Progress.NONE);
      double[] loadMw = sampler.uniform(random);
      List<Integer> nearest =
          IntStream.range(10, 210)
              .boxed()
              .sorted(Comparator.comparingDouble(it -> distance(samples.loadMw(it), loadMw)))
              .limit(7)
              .toList();
      double[] outputsMw =
          new NearestNeighbours(samples, Units.of(grid, sampler.buses(), exact), 7).predict(loadMw);
      for (int unit : new int[] {1, 2}) {
        double sumMw =
            nearest.stream().mapToDouble(it -> samples.labels().get(it).generationMw()[unit]).sum();
        assertThat(outputsMw[unit]).isCloseTo(sumMw / 7, within(1e-9));
      }
      assertThat(Arrays.stream(outputsMw).sum())
          .isCloseTo(Arrays.stream(loadMw).sum(), within(1e-9));
    }
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i])).sum();
  }
}
