package org.deepopf.export.internal.prices;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Layer;
import org.deepopf.export.internal.mlp.OnnxGraph;

/**
 * Stored solutions, of which the one with the nearest key is the prediction. Limits that nearly
 * repeat each other need prices that fit together, which those of a true solution do. An entry also
 * watches each limit that binds in one of its neighbours.
 */
final class PriceTable {
  /** A key has entries for so many of the most frequent limits. */
  static final int KEY_LIMITS = 32;

  private static final int MOST_ENTRIES = 2048;
  private static final int NEIGHBOURS = 40;

  private PriceTable() {}

  /** Returns the graph that looks a snapshot up by its own loadings. */
  static byte[] ofInputs(PriceTrainingSet trainingSet) {
    InputMap in = trainingSet.features(KEY_LIMITS);
    float[] flat = in.apply(trainingSet.size(), i -> trainingSet.inputs()[i]);
    double[][] keys = new double[trainingSet.size()][in.size()];
    for (int i = 0; i < flat.length; i++) {
      keys[i / in.size()][i % in.size()] = flat[i];
    }
    double[][] same = new double[in.size()][in.size()];
    IntStream.range(0, same.length).forEach(k -> same[k][k] = 1);
    OnnxGraph graph = PriceGraph.start(trainingSet);
    addTo(
        graph,
        graph.layer(
            "OfKey", PriceModel.INPUT, new Layer(same, new double[same.length]).behind(in), "key"),
        keys,
        trainingSet);
    return graph.bytes();
  }

  /**
   * Ends a graph with the look-up of a key. The nearest entry k has the greatest 2 · key · k − k ·
   * k.
   */
  static void addTo(OnnxGraph graph, String key, double[][] keys, PriceTrainingSet trainingSet) {
    int entries = Math.min(MOST_ENTRIES, keys.length);
    int[] sample =
        IntStream.range(0, entries).map(e -> (int) ((long) e * keys.length / entries)).toArray();
    double[][] weights = new double[keys[0].length][entries];
    double[] biases = new double[entries];
    for (int e = 0; e < entries; e++) {
      for (int k = 0; k < weights.length; k++) {
        weights[k][e] = 2 * keys[sample[e]][k];
        biases[e] -= keys[sample[e]][k] * keys[sample[e]][k];
      }
    }
    double[][] table =
        IntStream.of(sample)
            .parallel()
            .mapToObj(i -> entry(i, keys, trainingSet))
            .toArray(double[][]::new);
    graph.bestRow(
        graph.layer("OfScores", key, new Layer(weights, biases), "scores"),
        table,
        PriceModel.OUTPUT);
  }

  private static double[] entry(int sample, double[][] keys, PriceTrainingSet trainingSet) {
    double[] distance = new double[keys.length];
    for (int other = 0; other < keys.length; other++) {
      for (int k = 0; k < keys[other].length; k++) {
        distance[other] += (keys[other][k] - keys[sample][k]) * (keys[other][k] - keys[sample][k]);
      }
    }
    double[] sorted = distance.clone();
    Arrays.sort(sorted);
    double reach = sorted[Math.min(NEIGHBOURS, sorted.length - 1)];
    int[] near =
        IntStream.range(0, keys.length).filter(other -> distance[other] <= reach).toArray();
    double[] entry = trainingSet.prices()[sample].clone();
    for (int k = 0; k < trainingSet.limits(); k++) {
      boolean watched = false;
      for (int i = 0; i < near.length && !watched; i++) {
        watched = trainingSet.prices()[near[i]][k] > 0;
      }
      entry[k] = watched ? entry[k] : -1;
    }
    return entry;
  }
}
