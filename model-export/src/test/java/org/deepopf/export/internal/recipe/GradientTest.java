package org.deepopf.export.internal.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Loss;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientTest {
  private static final int[] BATCH = IntStream.range(0, 16).toArray();
  private static final float STEP = 1e-3f;

  @ParameterizedTest
  @ValueSource(strings = {"plain.m", "two_islands.m", "pump.m", "piecewise.m", "overloaded.m"})
  void everyLossAgreesWithFiniteDifferences(String name) {
    Grid grid = Inputs.grid(name);
    TrainingSet trainingSet = TrainingSets.of(grid, Security.singleOutages(grid));
    var rows = new LimitRows(trainingSet, trainingSet.limits());
    OutputMap linear = DefaultRecipe.outputMap(trainingSet);
    OutputMap sigmoid = PaperRecipe.outputMap(trainingSet);
    var weights = new PaperRecipe.Weights(2, 30);
    assertGradient(trainingSet, linear, new LabelLoss(trainingSet, linear));
    assertGradient(
        trainingSet,
        linear,
        new CostLoss(trainingSet.units(), Objective.of(trainingSet, rows), linear, BATCH.length));
    assertGradient(
        trainingSet, sigmoid, new PaperLoss(trainingSet, rows, sigmoid, weights, BATCH.length));
  }

  /** The losses have kinks, and a step may cross one, so the gradients are compared as a whole. */
  private static void assertGradient(TrainingSet trainingSet, OutputMap out, Loss loss) {
    InputMap in = Features.standardised(trainingSet.samples());
    float[] inputs = in.apply(BATCH.length, trainingSet.samples()::loadMw);
    Mlp network =
        TrainingSets.shaken(new Mlp(in.size(), List.of(6, 5), out.size(), new SplittableRandom(3)));
    Mlp.Pass pass = network.new Pass(BATCH.length);
    loss.evaluate(BATCH, pass.forward(inputs, BATCH), pass.outputSlopes());
    float[][] gradients =
        Arrays.stream(pass.backward(BATCH.length)).map(float[]::clone).toArray(float[][]::new);
    for (int p = 0; p < gradients.length; p++) {
      float[] values = network.parameters()[p];
      double size = 0;
      double error = 0;
      for (int i = 0; i < values.length; i++) {
        float held = values[i];
        values[i] = held + STEP;
        double above = loss.evaluate(BATCH, pass.forward(inputs, BATCH), pass.outputSlopes());
        values[i] = held - STEP;
        double below = loss.evaluate(BATCH, pass.forward(inputs, BATCH), pass.outputSlopes());
        values[i] = held;
        size += Math.abs(gradients[p][i]);
        error += Math.abs(gradients[p][i] - (above - below) / (2 * STEP));
      }
      assertThat(error)
          .as("%s, parameters %d", loss.getClass().getSimpleName(), p)
          .isLessThan(0.02 * size);
    }
  }
}
