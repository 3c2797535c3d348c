package org.deepopf.stream.internal.models;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Model;

/** Seeded snapshots from the range that a model was trained on. */
public final class TrainedLoads {
  private final SplittableRandom random;
  private final int[] busIds;
  private final double[] minMw;
  private final double[] maxMw;

  /** Buses that are no input of the network keep the load of the case. */
  public TrainedLoads(Model model, long seed) {
    random = new SplittableRandom(seed);
    Map<Integer, double[]> ranges = new LinkedHashMap<>();
    Snapshot own = model.grid().ownLoads();
    for (int i = 0; i < own.busIds().length; i++) {
      ranges.put(own.busIds()[i], new double[] {own.loadMw()[i], own.loadMw()[i]});
    }
    for (int i = 0; i < model.inputBuses().length; i++) {
      ranges.put(
          model.inputBuses()[i], new double[] {model.range().minMw()[i], model.range().maxMw()[i]});
    }
    busIds = ranges.keySet().stream().mapToInt(Integer::intValue).toArray();
    minMw = ranges.values().stream().mapToDouble(range -> range[0]).toArray();
    maxMw = ranges.values().stream().mapToDouble(range -> range[1]).toArray();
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
