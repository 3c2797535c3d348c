package org.deepopf.export.internal.promises;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.Training;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.export.internal.mlp.OnnxWriter;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** Good and bad networks for one grid. */
final class Networks {
  private Networks() {}

  static Model trained(Grid grid, Security security, double least, double most) {
    TrainingLoads loads = TrainingLoads.ofCase(grid, new Range(least, most), null);
    return StoredBundle.modelOf(
        new Training(grid, security, loads, new Samples.Plan(1000, 300, 50, 5), 1)
            .run("grid", new DefaultRecipe(Hyperparameters.of(List.of(16), 40)), Progress.NONE)
            .bundle());
  }

  /** Returns a network with random weights. Its outputs spread around an α, which may be NaN. */
  static Model untrained(Grid grid, Security security, double alpha) {
    Snapshot own = grid.ownLoads();
    int inputs = own.busIds().length;
    // The last row is left out, so that where it can move it is a slack unit, as in the paper.
    int[] outputs = IntStream.range(1, grid.generators().size()).toArray();
    SplittableRandom random = new SplittableRandom(7);
    List<double[]> directions =
        Stream.generate(() -> random.doubles(inputs, -0.05, 0.05).toArray()).limit(4).toList();
    Mlp network = new Mlp(directions.size(), List.of(8), outputs.length, random);
    for (float[] weights : network.parameters()) {
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) random.nextDouble(-1, 1);
      }
    }
    OutputMap out =
        new OutputMap(
            Arrays.stream(outputs).mapToDouble(row -> alpha).toArray(),
            Arrays.stream(outputs).mapToDouble(row -> 0.2).toArray(),
            false);
    byte[] onnx = OnnxWriter.write(new InputMap(own.loadMw(), directions), network, out);
    double totalMw = Arrays.stream(own.loadMw()).sum();
    Model.TrainedRange range = new Model.TrainedRange(own.loadMw(), own.loadMw(), totalMw, totalMw);
    return new Model(grid, security, onnx, own.busIds(), outputs, range, List.of());
  }
}
