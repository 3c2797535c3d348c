package org.deepopf.lab.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.evaluation.Scores;

/**
 * The paper's baseline: the mean dispatch of the training samples nearest in load, with the slack
 * unit closing the balance. In a hundred dimensions no index beats a vectorised scan.
 */
final class NearestNeighbours {
  private final int neighbours;
  private final Units units;
  private final List<Label> labels;
  private final float[][] loadsByInput;
  private final float[] distances;

  NearestNeighbours(Samples samples, Units units, int neighbours) {
    this.units = units;
    labels = samples.labels().subList(samples.validation(), samples.labels().size());
    this.neighbours = Math.min(neighbours, labels.size());
    loadsByInput = new float[samples.loadMw(0).length][labels.size()];
    for (int sample = 0; sample < labels.size(); sample++) {
      double[] loadMw = samples.loadMw(samples.validation() + sample);
      for (int input = 0; input < loadMw.length; input++) {
        loadsByInput[input][sample] = (float) loadMw[input];
      }
    }
    distances = new float[labels.size()];
  }

  /** Returns outputs by generator row. */
  double[] predict(double[] loadMw) {
    double[] outputsMw = units.fixedMw().clone();
    for (int sample : nearest(loadMw)) {
      for (int row : units.rows()) {
        outputsMw[row - 1] += labels.get(sample).generationMw()[row - 1] / neighbours;
      }
    }
    for (Units.UnitGroup island : units.islands()) {
      double suppliedMw =
          Arrays.stream(units.rowsOf(island.units())).mapToDouble(row -> outputsMw[row - 1]).sum();
      outputsMw[units.rows()[island.slack()] - 1] += island.demandMw(loadMw) - suppliedMw;
    }
    return outputsMw;
  }

  private PriorityQueue<Integer> nearest(double[] loadMw) {
    Arrays.fill(distances, 0);
    for (int input = 0; input < loadMw.length; input++) {
      addSquares(loadsByInput[input], (float) loadMw[input], distances);
    }
    var kept = new PriorityQueue<Integer>(Comparator.comparingDouble(it -> -distances[it]));
    float farthest = Float.POSITIVE_INFINITY;
    for (int sample = 0; sample < distances.length; sample++) {
      if (distances[sample] < farthest) {
        kept.add(sample);
        if (kept.size() > neighbours) {
          kept.remove();
          farthest = distances[kept.element()];
        }
      }
    }
    return kept;
  }

  private static void addSquares(float[] values, float from, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (values[i] - from) * (values[i] - from);
    }
  }

  /**
   * Scores the predictions through the engine's check and projection, the search's time included.
   */
  Scores score(Engine engine, List<Snapshot> snapshots, List<Label> exact) {
    List<Scores.Score> scores = new ArrayList<>();
    for (int i = 0; i < snapshots.size(); i++) {
      long start = System.nanoTime();
      double[] guessMw = predict(snapshots.get(i).loadMw());
      double searchMicros = (System.nanoTime() - start) / 1e3;
      Result result = engine.certify(engine.project(engine.check(snapshots.get(i), guessMw)));
      scores.add(Scores.Score.of(snapshots.get(i), exact.get(i), result, searchMicros));
    }
    return new Scores(scores);
  }
}
