package org.deepopf.export.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.prices.PriceGraph;
import org.deepopf.export.internal.prices.Solved;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * The default way to a bundle: train every kind of network that suits the snapshots, count the work
 * that each takes on held-out ones, and keep the one that takes least. Nothing is timed, so a seed
 * gives one bundle.
 *
 * @param samples how many snapshots to learn from, where the user has said so, as for labels
 */
public record Selection(
    Grid grid,
    Security security,
    TrainingLoads loads,
    Predict predict,
    Hyperparameters tuning,
    OptionalInt samples,
    OptionalInt labels,
    long seed) {
  private static final int SNAPSHOTS = 2400;

  /** The work that solving those may take. It is about a minute of two cores. */
  private static final double BUDGET = 5e10;

  /** There is one snapshot to test on for so many to learn from. */
  private static final int TEST_EVERY = 4;

  /**
   * On a smaller grid the network always runs. It costs microseconds there, and audits keep their
   * prediction.
   */
  private static final int BYPASS_FROM_BUSES = 300;

  /** What a network may predict. */
  public enum Predict {
    AUTO,
    OUTPUTS,
    PRICES
  }

  /** A tested bundle, and how it was chosen. */
  public record Selected(Training.Trained trained, Choice choice) {}

  /** Returns the training of a network of outputs by some recipe. */
  public Training training(Recipe recipe) {
    Samples.Plan plan = recipe.plan(grid);
    plan = samples.isEmpty() ? plan : plan.withTraining(samples.getAsInt());
    return new Training(
        grid, security, loads, labels.isEmpty() ? plan : plan.withLabels(labels.getAsInt()), seed);
  }

  /** Trains, chooses and tests. */
  public Selected run(String gridId, Progress progress) {
    // Whoever shapes a network for loads alone means the one of outputs.
    boolean outputs =
        predict == Predict.OUTPUTS || (predict == Predict.AUTO && loads.mostlyLoads());
    boolean prices = !outputs || (predict == Predict.AUTO && tuning.equals(Hyperparameters.NONE));
    var recipe = new DefaultRecipe(tuning);
    Training paperWay = outputs ? training(recipe) : null;
    try (Engine exact = open(prices)) {
      Map<String, Fitted> fitted = new LinkedHashMap<>();
      if (paperWay != null) {
        fitted.put(Choice.OUTPUTS, paperWay.fit(recipe, exact, progress));
      }
      List<Solved> held = toTest(exact, prices, progress);
      PriceTraining priced =
          prices ? new PriceTraining(this, toLearn(exact, progress), held, exact, progress) : null;
      if (priced != null) {
        fitted.put(Choice.PRICES, priced.contender());
      }
      var contest =
          new Contest(
              fitted,
              new HeldOut(held, progress),
              predict == Predict.AUTO && grid.buses().size() >= BYPASS_FROM_BUSES);
      Fitted best =
          priced != null && contest.choice().name().equals(Choice.PRICES)
              ? priced.complete(contest.best())
              : contest.best();
      best = best.chosen(contest.asUsed(best.model()), contest.choice());
      return new Selected(
          paperWay != null && best.model().prices() == null
              ? paperWay.finish(gridId, best, exact, progress)
              : best.pack(gridId, Map.of(loads.testName(), contest.scores())),
          contest.choice());
    }
  }

  /** Wraps and tests a graph of prices that an earlier training wrote. */
  public Selected adopt(String gridId, byte[] onnx, Progress progress) {
    List<Model.KnownLimit> limits = PriceGraph.limits(onnx, grid, security);
    try (Engine exact = open(true)) {
      List<Solved> held = toTest(exact, false, progress);
      Fitted adopted =
          new PriceTraining(this, toLearn(exact, progress), List.of(), exact, progress)
              .adopt(onnx, limits);
      var contest = new Contest(Map.of("import", adopted), new HeldOut(held, progress), false);
      return new Selected(
          adopted
              .chosen(adopted.model(), contest.choice())
              .pack(gridId, Map.of(loads.testName(), contest.scores())),
          contest.choice());
    }
  }

  /** Refuses what cannot be learnt from, and returns the exact engine. */
  private Engine open(boolean prices) {
    long bytes = count() * (8L * loads.inputs() + 100L * grid.generators().size() + 8000);
    if (prices && bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw Training.tooMany(count(), bytes);
    }
    Engine exact = Engines.withoutModel(grid, security, Settings.defaults());
    Units.of(grid, loads.sampler().buses(), exact);
    return exact;
  }

  private int count() {
    return Math.min(samples.orElse(labels.orElse(SNAPSHOTS)), labels.orElse(Integer.MAX_VALUE));
  }

  private List<Solved> toLearn(Engine exact, Progress progress) {
    List<Snapshot> snapshots = loads.toLearn(exact, count(), RandomStream.SNAPSHOTS.of(seed));
    progress.begin("Labelling", snapshots.size());
    return Solved.all(
        snapshots,
        exact,
        security,
        samples.isPresent() || labels.isPresent() ? Double.POSITIVE_INFINITY : BUDGET,
        seed,
        progress);
  }

  private List<Solved> toTest(Engine exact, boolean toLearnFromToo, Progress progress) {
    int count = Math.max(1, count() / TEST_EVERY);
    boolean all = toLearnFromToo && loads.mayLearnLatest();
    List<Snapshot> snapshots =
        loads.toTest(
            exact,
            all ? count : Math.min(count, HeldOut.MOST_SNAPSHOTS),
            RandomStream.HELD_OUT.of(seed));
    progress.begin("Labelling the test", snapshots.size());
    return Solved.all(
        snapshots, exact, security, all ? BUDGET / TEST_EVERY : HeldOut.BUDGET, seed, progress);
  }
}
