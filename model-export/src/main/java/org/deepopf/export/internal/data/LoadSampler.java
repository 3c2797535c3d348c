package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.Grid;

/**
 * Draws loads: a centre, with each positive load times a factor of its own and one for the system.
 * Negative loads stay as the centre has them.
 *
 * @param buses the bus number of each load
 * @param centresMw the case's loads, or the snapshots of a history
 */
public record LoadSampler(int[] buses, List<double[]> centresMw, Range perBus, Range system) {
  /** The key of {@link #perBus} in a bundle's training options. */
  public static final String RANGE = "range";

  /** The key of {@link #system}. */
  public static final String SYSTEM_RANGE = "systemRange";

  /** The key of the number of snapshots in the history, if there was one. */
  public static final String HISTORY = "historySnapshots";

  private static final int LEVELS = 100;

  /** Returns a sampler around a case's own loads. */
  public static LoadSampler around(Grid grid, Range perBus, Range system) {
    Snapshot own = grid.ownLoads();
    return new LoadSampler(own.busIds(), List.of(own.loadMw()), perBus, system);
  }

  /**
   * Returns the sampler that a bundle was trained on. A history is not kept in the bundle, so loads
   * that rise together through the trained range stand in for it.
   */
  public static LoadSampler of(Bundle bundle) {
    Model model = StoredBundle.modelOf(bundle);
    String perBus = bundle.training().get(RANGE);
    String system = bundle.training().get(SYSTEM_RANGE);
    if (perBus != null && system != null && !bundle.training().containsKey(HISTORY)) {
      return around(model.grid(), Range.parse(perBus), Range.parse(system));
    }
    double[] minMw = model.range().minMw();
    double[] maxMw = model.range().maxMw();
    List<double[]> centres = new ArrayList<>();
    for (int level = 0; level < LEVELS; level++) {
      double share = (level + 0.5) / LEVELS;
      double[] loadMw = new double[minMw.length];
      Arrays.setAll(loadMw, i -> minMw[i] + share * (maxMw[i] - minMw[i]));
      centres.add(loadMw);
    }
    return new LoadSampler(model.inputBuses(), centres, Range.NONE, Range.NONE);
  }

  /** Draws every factor uniformly and independently. */
  public double[] uniform(SplittableRandom random) {
    return near(centresMw.get(random.nextInt(centresMw.size())), random);
  }

  /** Does the same around given loads. */
  public double[] near(double[] centreMw, SplittableRandom random) {
    return scaled(centreMw, random::nextDouble);
  }

  /**
   * Draws the position of the system's factor in its range, and then that of each positive load's.
   */
  private double[] scaled(double[] centreMw, DoubleSupplier position) {
    double[] loadMw = centreMw.clone();
    double factor = system.at(position.getAsDouble());
    for (int i = 0; i < loadMw.length; i++) {
      loadMw[i] *= loadMw[i] > 0 ? factor * perBus.at(position.getAsDouble()) : 1;
    }
    return loadMw;
  }

  /**
   * Draws a uniform sample and pulls it towards a corner of the range: all loads high, all low, or
   * a mixture. The pull is uniform, and goes all the way one time in six.
   */
  public double[] edge(SplittableRandom random) {
    double[] centreMw = centresMw.get(random.nextInt(centresMw.size()));
    double shareHigh = Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.5)));
    double pull = Math.min(1, random.nextDouble(1.2));
    return scaled(centreMw, () -> pulled(random, shareHigh, pull));
  }

  private static double pulled(SplittableRandom random, double shareHigh, double pull) {
    double corner = random.nextDouble() < shareHigh ? 1 : 0;
    return (1 - pull) * random.nextDouble() + pull * corner;
  }

  /** Returns uniform samples. */
  public List<Snapshot> uniformSnapshots(int count, SplittableRandom random) {
    return IntStream.range(0, count).mapToObj(i -> Snapshot.of(buses, uniform(random))).toList();
  }

  /** Returns samples towards the edge of the range. */
  public List<Snapshot> edgeSnapshots(int count, SplittableRandom random) {
    return IntStream.range(0, count).mapToObj(i -> Snapshot.of(buses, edge(random))).toList();
  }

  /** Returns the bounds of all that can be drawn. */
  public Model.TrainedRange bounds() {
    double[] minMw = new double[buses.length];
    double[] maxMw = new double[buses.length];
    Arrays.fill(minMw, Double.POSITIVE_INFINITY);
    Arrays.fill(maxMw, Double.NEGATIVE_INFINITY);
    double minTotalMw = Double.POSITIVE_INFINITY;
    double maxTotalMw = Double.NEGATIVE_INFINITY;
    for (double[] centre : centresMw) {
      double lowTotalMw = 0;
      double highTotalMw = 0;
      for (int i = 0; i < centre.length; i++) {
        double lowMw = centre[i] * (centre[i] > 0 ? system.low() * perBus.low() : 1);
        double highMw = centre[i] * (centre[i] > 0 ? system.high() * perBus.high() : 1);
        minMw[i] = Math.min(minMw[i], lowMw);
        maxMw[i] = Math.max(maxMw[i], highMw);
        lowTotalMw += lowMw;
        highTotalMw += highMw;
      }
      minTotalMw = Math.min(minTotalMw, lowTotalMw);
      maxTotalMw = Math.max(maxTotalMw, highTotalMw);
    }
    return new Model.TrainedRange(minMw, maxMw, minTotalMw, maxTotalMw);
  }
}
