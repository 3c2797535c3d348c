package org.deepopf.export.internal.recipe;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.grid.Grid;

/**
 * The constants of {@link CostLoss}, as the labels suggest them.
 *
 * @param costScale a typical cost plus penalty, in $/h
 * @param threshold the loading at which a row's penalty starts
 * @param rowWeights $/h for each unit of loading beyond it
 * @param demandMw by sample and island
 */
record Objective(
    LimitRows rows,
    double costScale,
    double threshold,
    double[] rowWeights,
    double[] sampleWeights,
    double[][] demandMw) {

  /** Predictions aim this far inside each limit, so that a small error leaves them secure. */
  private static final double MARGIN = 0.001;

  /** A penalty holds a limit only if it exceeds the limit's shadow price. */
  private static final double OVER_SHADOW_PRICE = 2;

  private static final double PRICE_QUANTILE = 0.95;

  /** As a share of the cost. It holds the limits that bind too seldom to reach that quantile. */
  private static final double LEAST_WEIGHT = 0.25;

  private static final double LEAST_SHARE_OF_PENALTY = 0.1;

  /** An overloaded sample among secure ones counts little: a solver answers it in any case. */
  private static final double STRAY_WEIGHT = 0.01;

  /** Samples at the edge count less than the ones that are met most of the time. */
  private static final double EDGE_WEIGHT = 0.3;

  static Objective of(TrainingSet trainingSet, LimitRows rows) {
    Samples samples = trainingSet.samples();
    double penalty = trainingSet.security().overloadPenalty();
    boolean overloaded = samples.mostlyOverloaded();
    List<Label> typical =
        samples.labels().stream().filter(it -> overloaded || !it.overloaded()).toList();
    double costScale =
        Math.max(
            1, typical.stream().mapToDouble(it -> Math.abs(it.objective())).sum() / typical.size());
    double[] sampleWeights = new double[samples.size()];
    double[][] demandMw = new double[samples.size()][];
    for (int i = 0; i < samples.size(); i++) {
      boolean stray =
          !overloaded && i < samples.labels().size() && samples.labels().get(i).overloaded();
      sampleWeights[i] = (samples.isEdge(i) ? EDGE_WEIGHT : 1) * (stray ? STRAY_WEIGHT : 1);
      double[] loadMw = samples.loadMw(i);
      demandMw[i] =
          trainingSet.units().islands().stream().mapToDouble(it -> it.demandMw(loadMw)).toArray();
    }
    double[] rowWeights =
        overloaded
            ? overloadedWeights(rows, typical, penalty, trainingSet.grid())
            : secureWeights(rows, typical, penalty, costScale);
    return new Objective(
        rows, costScale, overloaded ? 1 : 1 - MARGIN, rowWeights, sampleWeights, demandMw);
  }

  /**
   * One weight for all rows, since limits that bind together split their price arbitrarily. The
   * highest prices are left out: they grow without bound where secure dispatches run out.
   */
  private static double[] secureWeights(
      LimitRows rows, List<Label> labels, double penalty, double costScale) {
    double[] highest =
        labels.stream()
            .mapToDouble(
                label ->
                    label.binding().stream()
                        .mapToDouble(it -> it.shadowPrice() * Math.abs(it.limitMw()))
                        .max()
                        .orElse(0))
            .sorted()
            .toArray();
    double weight =
        Math.max(
            LEAST_WEIGHT * costScale,
            OVER_SHADOW_PRICE * highest[(int) (PRICE_QUANTILE * highest.length)]);
    return rows.rows().stream()
        .mapToDouble(row -> Math.min(weight, penalty * row.limitMw))
        .toArray();
  }

  /** The true penalty on branches that overload, and no more than is needed on the others. */
  private static double[] overloadedWeights(
      LimitRows rows, List<Label> labels, double penalty, Grid grid) {
    Map<Integer, Double> prices = new HashMap<>();
    for (Label label : labels) {
      Map<Integer, Double> sums = new HashMap<>();
      label
          .binding()
          .forEach(
              it -> sums.merge(Model.KnownLimit.rowOf(it, grid), it.shadowPrice(), Double::sum));
      for (LimitFlow overload : label.overloads()) {
        sums.put(Model.KnownLimit.rowOf(overload, grid), penalty);
      }
      sums.forEach((branch, price) -> prices.merge(branch, price, Math::max));
    }
    double least = LEAST_SHARE_OF_PENALTY * penalty;
    double[] weights = new double[rows.size()];
    Arrays.setAll(
        weights,
        r -> {
          LimitRows.LimitRow row = rows.rows().get(r);
          double price = OVER_SHADOW_PRICE * prices.getOrDefault(row.branch, 0.0);
          return Math.min(penalty, Math.max(least, price)) * row.limitMw;
        });
    return weights;
  }
}
