package org.deepopf.export.internal.recipe;

import java.util.SplittableRandom;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.data.WatchedLimits;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** Small labelled sets, and networks whose every weight is in play. */
final class TrainingSets {
  private TrainingSets() {}

  static TrainingSet of(Grid grid, Security security) {
    Engine exact = Engines.withoutModel(grid, security, Settings.defaults());
    LoadSampler sampler = LoadSampler.around(grid, new Range(0.7, 1.1), Range.NONE);
    Samples samples =
        Samples.draw(
            sampler,
            new Samples.Plan(80, 80, 20, 5),
            exact,
            new SplittableRandom(1),
            Progress.NONE);
    return new TrainingSet(
        grid,
        security,
        exact,
        Units.of(grid, sampler.buses(), exact),
        samples,
        WatchedLimits.everyPair(samples, 100, exact, security));
  }

  static Mlp shaken(Mlp network) {
    var random = new SplittableRandom(2);
    for (float[] values : network.parameters()) {
      for (int i = 0; i < values.length; i++) {
        values[i] += (float) random.nextDouble(-0.3, 0.3);
      }
    }
    return network;
  }
}
