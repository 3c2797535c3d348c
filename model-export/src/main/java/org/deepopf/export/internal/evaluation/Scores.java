package org.deepopf.export.internal.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Progress;

/** How a model's answers compare with the exact ones, sample by sample. */
public record Scores(List<Score> all) {
  private static final double LEAST_PLOTTED_PERCENT = 1e-6;

  /**
   * One sample.
   *
   * @param status the exact solver's
   * @param feasible whether the prediction was secure before any projection
   * @param objective the answer's cost plus penalty, in $/h
   * @param optimum the exact solver's
   */
  public record Score(
      Status status,
      boolean sameStatus,
      boolean feasible,
      boolean outOfRange,
      DispatchPath path,
      double totalLoadMw,
      double objective,
      double optimum,
      double micros) {

    /** Sets a result beside its label, adding time that was spent outside the engine. */
    public static Score of(Snapshot snapshot, Label label, Result result, double extraMicros) {
      Label answer = Label.of(result);
      return new Score(
          label.status(),
          label.agreesWith(answer),
          result.predictionFeasible(),
          result.outOfRange(),
          result.path(),
          Arrays.stream(snapshot.loadMw()).sum(),
          answer.objective(),
          label.objective(),
          result.computeMicros() + extraMicros);
    }

    /** Returns the excess over the optimum, as a fraction of it or of 1 $/h if that is more. */
    public double loss() {
      return (objective - optimum) / Math.max(1, Math.abs(optimum));
    }
  }

  /** Answers each snapshot on the calling thread, and sets the answer beside its label. */
  public static Scores of(
      List<Snapshot> snapshots,
      List<Label> labels,
      Function<Snapshot, Result> model,
      Progress progress) {
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < snapshots.size(); i++) {
      Result result = model.apply(snapshots.get(i));
      scores.add(Score.of(snapshots.get(i), labels.get(i), result, 0));
      progress.step();
    }
    return new Scores(scores);
  }

  /** Returns the number of samples. */
  public int size() {
    return all.size();
  }

  /** Returns the samples that meet a condition. */
  public Scores where(Predicate<Score> condition) {
    return new Scores(all.stream().filter(condition).toList());
  }

  /** Returns the samples with a status. */
  public Scores with(Status status) {
    return where(it -> it.status() == status);
  }

  /** Returns the share predicted securely, of the samples whose optimum is secure. */
  public OptionalDouble feasibleShare() {
    return with(Status.SECURE).mean(it -> it.feasible() ? 1 : 0);
  }

  /** Returns the mean of a figure, unless there is no sample. */
  public OptionalDouble mean(ToDoubleFunction<Score> figure) {
    return all.stream().mapToDouble(figure).average();
  }

  /** Returns a figure of each sample, the least first. */
  public double[] sorted(ToDoubleFunction<Score> figure) {
    return all.stream().mapToDouble(figure).sorted().toArray();
  }

  /** Returns the least value that a share of the samples do not exceed. */
  public OptionalDouble quantile(ToDoubleFunction<Score> figure, double share) {
    return all.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted(figure)[Math.max(0, (int) Math.ceil(share * size()) - 1)]);
  }

  /** Returns the samples whose cost loss is reported: those whose optimum is secure, if any. */
  public Scores costed() {
    return with(Status.SECURE).all.isEmpty() ? this : with(Status.SECURE);
  }

  /** Returns the losses in percent, the least first, raised to what a logarithmic axis shows. */
  public double[] lossesToPlot() {
    return sorted(it -> Math.max(LEAST_PLOTTED_PERCENT, 100 * it.loss()));
  }

  /** Returns the figures that hold no timing, by their names in a bundle's manifest. */
  public Map<String, Double> figures() {
    Map<String, Double> figures = new TreeMap<>();
    figures.put("samples", (double) size());
    figures.put("overloadedSamples", (double) with(Status.OVERLOADED).size());
    figures.put("unbalancedSamples", (double) with(Status.UNBALANCED).size());
    feasibleShare().ifPresent(it -> figures.put("feasibleShare", it));
    costed().mean(Score::loss).ifPresent(it -> figures.put("meanCostLoss", it));
    costed().quantile(Score::loss, 0.99).ifPresent(it -> figures.put("p99CostLoss", it));
    costed().quantile(Score::loss, 1).ifPresent(it -> figures.put("worstCostLoss", it));
    return figures;
  }
}
