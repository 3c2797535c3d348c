package org.deepopf.export.internal.prices;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.recipe.Hyperparameters;

/**
 * The ways to predict prices. Each ends as one ONNX graph that keeps the contract of {@link
 * PriceModel}.
 */
public enum PriceLearner {
  TABLE("table"),
  NETWORK("network"),
  NETWORK_AND_TABLE("network+table");

  private final String id;

  PriceLearner(String id) {
    this.id = id;
  }

  /** Returns the name that reports and manifests give it. */
  public String id() {
    return id;
  }

  /** Returns the graph of each of some learners. Those with a network share its training. */
  public static Map<PriceLearner, byte[]> graphs(
      Set<PriceLearner> learners,
      PriceTrainingSet trainingSet,
      Hyperparameters tuning,
      SplittableRandom random,
      Progress progress) {
    Map<PriceLearner, byte[]> graphs = new EnumMap<>(PriceLearner.class);
    if (learners.contains(TABLE)) {
      graphs.put(TABLE, PriceTable.ofInputs(trainingSet));
    }
    if (learners.size() > graphs.size()) {
      var network = new PriceNetwork(trainingSet, tuning, random, progress);
      learners.stream()
          .filter(it -> it != TABLE)
          .forEach(it -> graphs.put(it, it == NETWORK ? network.alone() : network.withTable()));
    }
    return graphs;
  }

  /** Returns what a manifest says of the way in which it learnt. */
  public Map<String, String> options(Hyperparameters tuning) {
    return this == TABLE
        ? Map.of()
        : Map.of(
            "hidden", Hyperparameters.format(tuning.hidden().orElse(PriceNetwork.HIDDEN)),
            "epochs", String.valueOf(tuning.epochs().orElse(PriceNetwork.EPOCHS)),
            "learningRate", String.valueOf(tuning.learningRate().orElse(PriceNetwork.RATE)));
  }
}
