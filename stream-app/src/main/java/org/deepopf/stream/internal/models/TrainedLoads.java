package org.deepopf.stream.internal.models;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Snapshot;

/**
 * Seeded snapshots from the range that a model was trained on, or from around the loads of a case.
 */
public final class TrainedLoads {
  private final SplittableRandom random;
  private final int[] busIds;
  private final double[] minMw;
  private final double[] maxMw;

  /** Buses that are no input of the network keep the load of the case. */
  public TrainedLoads(Bundle bundle, long seed) {
    this(bundle.lowestLoads(), bundle.highestLoads(), seed);
  }

  private TrainedLoads(Snapshot lowest, Snapshot highest, long seed) {
    random = new SplittableRandom(seed);
    busIds = lowest.busIds();
    minMw = lowest.loadMw();
    maxMw = highest.loadMw();
  }

  /** A case has no trained range, so its loads go up to a tenth below its own. */
  public static TrainedLoads of(ServedModel model, long seed) {
    return model
        .bundle()
        .map(it -> new TrainedLoads(it, seed))
        .orElseGet(
            () -> {
              Snapshot own = model.grid().ownLoads();
              return new TrainedLoads(
                  Snapshot.of(
                      own.busIds(), Arrays.stream(own.loadMw()).map(mw -> 0.9 * mw).toArray()),
                  own,
                  seed);
            });
  }

  /** Draws each load uniformly and independently from its range. */
  public Snapshot next() {
    return next(0, 1);
  }

  /** Draws each load from a part of its range, which runs from 0 to 1. */
  Snapshot next(double from, double to) {
    double[] loadMw = new double[busIds.length];
    for (int i = 0; i < loadMw.length; i++) {
      loadMw[i] = minMw[i] + random.nextDouble(from, to) * (maxMw[i] - minMw[i]);
    }
    return Snapshot.of(busIds, loadMw);
  }
}
