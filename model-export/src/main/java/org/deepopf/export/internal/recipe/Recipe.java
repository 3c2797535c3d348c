package org.deepopf.export.internal.recipe;

import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.grid.Grid;

/** A way from labelled samples to a network. */
public interface Recipe {
  /** Returns the samples that the recipe wants, where the user asks for no other number. */
  Samples.Plan plan(Grid grid);

  /** Refuses a grid that the recipe cannot serve, before any sample is labelled. */
  default void check(Units units, int inputs) {}

  /** Returns the network. */
  Learnt train(TrainingSet trainingSet, SplittableRandom random, Progress progress);

  /**
   * A network that keeps the contract of {@link org.deepopf.engine.internal.model.Model}.
   *
   * @param options what made it, for the manifest
   * @param figures what the recipe measured, likewise
   */
  record Learnt(
      byte[] onnx,
      int[] outputGenerators,
      Map<String, String> options,
      Map<String, Double> figures) {}
}
