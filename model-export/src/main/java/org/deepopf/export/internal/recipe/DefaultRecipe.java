package org.deepopf.export.internal.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.export.internal.mlp.OnnxWriter;
import org.deepopf.export.internal.mlp.Optimiser;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.export.internal.mlp.Trainer;
import org.deepopf.grid.Grid;

/**
 * Our recipe: a linear output for every dispatchable unit, fitted to the labels and then trained on
 * the cost itself, through the clamp and the balance. Unless the layers are given, it tries ever
 * larger networks and keeps the smallest that is accurate.
 */
public record DefaultRecipe(Hyperparameters tuning) implements Recipe {
  /** The test figure that says how far from the optimum the predictions themselves are. */
  public static final String PREDICTION_LOSS = "validation.predictionLoss";

  private static final int BATCH = 128;
  private static final int EPOCHS = 100;
  private static final double RATE = 0.005;
  private static final double FITTING_RATE = 0.01;
  private static final double FITTING_EPOCHS = 0.3;
  private static final double LEAST_DEVIATION = 0.001;
  private static final List<List<Integer>> SIZES =
      List.of(List.of(8), List.of(16), List.of(32), List.of(64), List.of(64, 64));

  /** Where the solver answers every snapshot, the network's time is nothing beside it. */
  private static final List<Integer> OVERLOADED_SIZE = List.of(64);

  /** A larger network must leave less than this share of a smaller one's shortfall. */
  private static final double WORTH_GROWING = 0.75;

  /** The search ends after so many sizes in a row that were not worth it. */
  private static final int FUTILE_SIZES = 2;

  /** A trained network, and how its predictions do on the typical validation samples. */
  private record Attempt(Mlp mlp, int epochs, double insecureShare, double loss) {
    /** Returns 1 if 0.5 % of the predictions are insecure, or if they cost 0.005 % too much. */
    double shortfall() {
      return insecureShare / 0.005 + loss / 0.00005;
    }
  }

  @Override
  public Samples.Plan plan(Grid grid) {
    int samples = 20_000;
    int affordable = Label.affordable(grid);
    return new Samples.Plan(
        samples, Math.min(samples, affordable), Math.min(2500, affordable / 10), 5);
  }

  @Override
  public Learnt train(TrainingSet trainingSet, SplittableRandom random, Progress progress) {
    var rows = new LimitRows(trainingSet, trainingSet.limits());
    InputMap in = Features.ofBindingFlows(trainingSet, rows);
    var course =
        new Course(
            trainingSet,
            Objective.of(trainingSet, rows),
            in.size(),
            in.apply(trainingSet.samples().size(), trainingSet.samples()::loadMw),
            outputMap(trainingSet));
    List<List<Integer>> usual =
        trainingSet.samples().mostlyOverloaded() ? List.of(OVERLOADED_SIZE) : SIZES;
    List<List<Integer>> sizes = tuning.hidden().map(List::of).orElse(usual);
    Attempt best = course.teach(sizes.get(0), tuning, random.split(), progress);
    int futile = 0;
    for (int i = 1; i < sizes.size() && best.shortfall() > 1 && futile < FUTILE_SIZES; i++) {
      Attempt next = course.teach(sizes.get(i), tuning, random.split(), progress);
      boolean better = next.shortfall() <= Math.max(1, WORTH_GROWING * best.shortfall());
      best = better ? next : best;
      futile = better ? 0 : futile + 1;
    }
    return new Learnt(
        OnnxWriter.write(in, best.mlp(), course.out()),
        trainingSet.units().rows(),
        Map.of(
            "recipe", "default",
            "hidden", Hyperparameters.format(best.mlp().hidden()),
            "epochs", String.valueOf(best.epochs()),
            "learningRate", String.valueOf(tuning.learningRate().orElse(RATE))),
        Map.of(PREDICTION_LOSS, best.loss()));
  }

  /** α = the labels' mean + their deviation × the output. */
  static OutputMap outputMap(TrainingSet trainingSet) {
    List<Label> labels = trainingSet.samples().labels();
    double[] mean = new double[trainingSet.units().count()];
    double[] deviation = new double[mean.length];
    Arrays.setAll(mean, trainingSet::meanAlpha);
    for (int unit = 0; unit < mean.length; unit++) {
      double squares = 0;
      for (Label label : labels) {
        double distance = trainingSet.units().alpha(label, unit) - mean[unit];
        squares += distance * distance;
      }
      deviation[unit] = Math.max(LEAST_DEVIATION, Math.sqrt(squares / labels.size()));
    }
    return new OutputMap(mean, deviation, false);
  }

  /** What networks of every size share. */
  private record Course(
      TrainingSet trainingSet, Objective objective, int features, float[] inputs, OutputMap out) {

    Attempt teach(
        List<Integer> hidden, Hyperparameters tuning, SplittableRandom random, Progress progress) {
      Samples samples = trainingSet.samples();
      int epochs = tuning.epochs().orElse(EPOCHS);
      double rate = tuning.learningRate().orElse(RATE);
      int fitEpochs = (int) Math.ceil(epochs * FITTING_EPOCHS);
      progress.begin("Training " + Hyperparameters.format(hidden), fitEpochs + epochs);
      var mlp = new Mlp(features, hidden, out.size(), random);
      new Trainer(inputs, samples.validation(), samples.labels().size(), BATCH)
          .train(
              mlp,
              new LabelLoss(trainingSet, out),
              Optimiser.adam(mlp),
              new Trainer.Schedule(fitEpochs, FITTING_RATE, true),
              random,
              progress::step);
      var loss = new CostLoss(trainingSet.units(), objective, out, BATCH);
      Trainer.Fit outcome =
          new Trainer(inputs, samples.validation(), samples.size(), BATCH)
              .train(
                  mlp,
                  loss,
                  Optimiser.adam(mlp),
                  new Trainer.Schedule(epochs, rate, true),
                  random,
                  progress::step);
      return assess(mlp, outcome.epochs(), loss);
    }

    private Attempt assess(Mlp mlp, int epochs, CostLoss loss) {
      Samples samples = trainingSet.samples();
      double penalty = trainingSet.security().overloadPenalty();
      boolean overloaded = samples.mostlyOverloaded();
      Mlp.Pass pass = mlp.new Pass(1);
      double insecure = 0;
      double excess = 0;
      double count = 0;
      for (int sample = 0; sample < samples.validation(); sample++) {
        Label label = samples.labels().get(sample);
        if (!samples.isEdge(sample) && (overloaded || !label.overloaded())) {
          int[] one = {sample};
          loss.predict(one, pass.forward(inputs, one));
          double overloadMw = loss.overloadMw(0);
          insecure += !overloaded && overloadMw > 0 ? 1 : 0;
          excess +=
              Math.abs(
                  loss.cost(0)
                      + (overloaded ? penalty * overloadMw : 0)
                      - trainingSet.units().cost(label)
                      - penalty * label.overloadMw());
          count++;
        }
      }
      count = Math.max(1, count);
      return new Attempt(mlp, epochs, insecure / count, excess / count / objective.costScale());
    }
  }
}
