package org.deepopf.export.internal.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.engine.InputException;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.data.WatchedLimits;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.export.internal.mlp.OnnxWriter;
import org.deepopf.export.internal.mlp.Optimiser;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.export.internal.mlp.Trainer;
import org.deepopf.grid.Grid;

/**
 * The recipe of Pan, Zhao, Chen and Zhang: standardised loads, sigmoid outputs for all units but
 * the slack, {@link PaperLoss}, and descent with momentum. They give no learning rate, so short
 * trials choose one.
 */
public record PaperRecipe(Hyperparameters tuning, Weights weights) implements Recipe {
  private static final int SAMPLES = 50_000;
  private static final int EPOCHS = 300;
  private static final int BATCH = 64;
  private static final double[] RATES = {0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30};
  private static final int EPOCHS_PER_TRIAL_EPOCH = 50;

  /** The factors w1 on the squared error and w2 on the penalty. */
  public record Weights(double error, double penalty) {
    /** The paper's choice. */
    public static final Weights EQUAL = new Weights(1, 1);

    /** Refuses weights that are out of reason. */
    public Weights {
      if (!(error > 0 && error <= 1e6 && penalty >= 0 && penalty <= 1e6)) {
        throw new InputException(
            "--weights takes W1,W2 up to 1e6, with W1 above 0 and W2 at least 0, such as 1,10.");
      }
    }
  }

  @Override
  public Samples.Plan plan(Grid grid) {
    return new Samples.Plan(SAMPLES, SAMPLES, Math.min(2500, Label.affordable(grid) / 10), 0);
  }

  @Override
  public void check(Units units, int inputs) {
    if (units.withoutSlack().length == 0) {
      throw new InputException(
          "The paper's recipe has nothing to predict: each island's only dispatchable unit is its"
              + " slack. Leave out --recipe paper.");
    }
  }

  @Override
  public Learnt train(TrainingSet trainingSet, SplittableRandom random, Progress progress) {
    Samples samples = trainingSet.samples();
    int scanned = Math.min(2000, Label.affordable(trainingSet.grid()) / 100);
    var rows =
        new LimitRows(
            trainingSet,
            WatchedLimits.everyPair(samples, scanned, trainingSet.exact(), trainingSet.security()));
    InputMap in = Features.standardised(samples);
    OutputMap out = outputMap(trainingSet);
    var loss = new PaperLoss(trainingSet, rows, out, weights, BATCH);
    int labelled = samples.labels().size();
    var trainer =
        new Trainer(in.apply(labelled, samples::loadMw), samples.validation(), labelled, BATCH);
    List<Integer> hidden = tuning.hidden().orElse(layers(trainingSet.grid()));
    var run = new Run(trainer, loss, in.size(), hidden, out.size(), random.nextLong(), progress);
    int epochs = tuning.epochs().orElse(EPOCHS);
    double rate =
        tuning
            .learningRate()
            .orElseGet(() -> run.bestRate(Math.max(1, epochs / EPOCHS_PER_TRIAL_EPOCH)));
    progress.begin("Training " + Hyperparameters.format(hidden), epochs);
    Mlp mlp = run.fresh();
    run.train(mlp, epochs, rate);
    return new Learnt(
        OnnxWriter.write(in, mlp, out),
        trainingSet.units().rowsOf(trainingSet.units().withoutSlack()),
        Map.of(
            "recipe", "paper",
            "hidden", Hyperparameters.format(hidden),
            "epochs", String.valueOf(epochs),
            "learningRate", String.valueOf(rate),
            "weights", weights.error() + "," + weights.penalty()),
        Map.of());
  }

  /** The paper's layers for its 30- and 57-bus, 118-bus and 300-bus cases. */
  private static List<Integer> layers(Grid grid) {
    int buses = grid.buses().size();
    int first = buses < 100 ? 32 : buses < 200 ? 128 : 256;
    return List.of(first, first / 2, first / 4);
  }

  /** Sigmoids that start at the labels' mean, where a zero last layer puts them. */
  static OutputMap outputMap(TrainingSet trainingSet) {
    double[] logits =
        Arrays.stream(trainingSet.units().withoutSlack())
            .mapToDouble(unit -> Math.max(1e-4, Math.min(1 - 1e-4, trainingSet.meanAlpha(unit))))
            .map(mean -> StrictMath.log(mean / (1 - mean)))
            .toArray();
    double[] ones = new double[logits.length];
    Arrays.fill(ones, 1);
    return new OutputMap(logits, ones, true);
  }

  /** Descents from one starting point. */
  private record Run(
      Trainer trainer,
      PaperLoss loss,
      int inputs,
      List<Integer> hidden,
      int outputs,
      long seed,
      Progress progress) {

    Mlp fresh() {
      return new Mlp(inputs, hidden, outputs, new SplittableRandom(seed));
    }

    double train(Mlp mlp, int epochs, double rate) {
      var schedule = new Trainer.Schedule(epochs, rate, false);
      var random = new SplittableRandom(seed).split();
      return trainer
          .train(mlp, loss, Optimiser.momentum(mlp), schedule, random, progress::step)
          .validationLoss();
    }

    double bestRate(int epochs) {
      progress.begin("Choosing a learning rate", (long) epochs * RATES.length);
      double best = RATES[0];
      double bestLoss = Double.POSITIVE_INFINITY;
      for (double rate : RATES) {
        double validationLoss = train(fresh(), epochs, rate);
        if (validationLoss < bestLoss) {
          bestLoss = validationLoss;
          best = rate;
        }
      }
      return best;
    }
  }
}
