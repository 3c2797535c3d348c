package org.deepopf.export.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Blame;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.data.SampleFile;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.data.WatchedLimits;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.export.internal.recipe.TrainingSet;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * From a grid to a bundle with a network of outputs: sample, label, train, and test in the real
 * engine.
 */
public record Training(
    Grid grid, Security security, TrainingLoads loads, Samples.Plan plan, long seed) {

  /** A bundle, its scores on each named set of held-out samples, and what its labels showed. */
  public record Trained(Bundle bundle, Map<String, Scores> tests, Blame blame) {}

  /** Refuses a grid with no load, and more samples than the heap holds. */
  public Training {
    int inputs = loads.inputs();
    long bytes =
        (long) plan.training() * (8L * inputs + 300)
            + (long) plan.labelled() * (14L * grid.generators().size() + 500);
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw tooMany(plan.training(), bytes);
    }
  }

  static InputException tooMany(int samples, long bytes) {
    return new InputException(
        "%d samples of this grid need a heap of about %d MB. Give fewer --samples, or raise -Xmx in JAVA_OPTS."
            .formatted(samples, bytes >> 19));
  }

  /**
   * Throws what writing a bundle would, so that no work is spent on a folder that will be refused.
   */
  public static void checkWritable(Path folder) {
    StoredBundle.checkWritable(folder);
  }

  /** Returns a rough model of loads at 0.9:1.1, in a fraction of a second on a small grid. */
  public static Bundle quick(String gridId, Grid grid, Security security) {
    var loads = TrainingLoads.ofCase(grid, new Range(0.9, 1.1), null);
    return new Training(grid, security, loads, new Samples.Plan(1000, 300, 50, 5), 1)
        .run(gridId, new DefaultRecipe(Hyperparameters.of(List.of(16), 60)), Progress.NONE)
        .bundle();
  }

  /**
   * Writes the labelled samples that {@link #run} learns from, and asks for their file only then.
   */
  public Blame exportSamples(Supplier<Path> file, Progress progress) {
    try (Engine exact = exact()) {
      Units units = Units.of(grid, loads.sampler().buses(), exact);
      Samples samples = samples(exact, progress);
      SampleFile.write(file.get(), samples, units);
      return Blame.of(samples.labels());
    }
  }

  /** Returns the samples that {@link #run} learns from. */
  public Samples samples(Engine exact, Progress progress) {
    return Samples.draw(loads.sampler(), plan, exact, RandomStream.SAMPLES.of(seed), progress);
  }

  /** Trains and tests. The result depends on the arguments and the platform alone. */
  public Trained run(String gridId, Recipe recipe, Progress progress) {
    try (Engine exact = exact()) {
      return finish(gridId, fit(recipe, exact, progress), exact, progress);
    }
  }

  Fitted fit(Recipe recipe, Engine exact, Progress progress) {
    LoadSampler sampler = loads.sampler();
    Units units = Units.of(grid, sampler.buses(), exact);
    recipe.check(units, sampler.buses().length);
    Samples samples = samples(exact, progress);
    WatchedLimits limits = WatchedLimits.worstOfEachBranch(samples, exact, security);
    Recipe.Learnt learnt =
        recipe.train(
            new TrainingSet(grid, security, exact, units, samples, limits),
            RandomStream.NETWORK_OF_OUTPUTS.of(seed),
            progress);
    var model =
        new Model(
            grid,
            security,
            learnt.onnx(),
            sampler.buses(),
            learnt.outputGenerators(),
            sampler.bounds(),
            limits.known());
    return new Fitted(model, options(learnt), learnt.figures(), Blame.of(samples.labels()));
  }

  Trained finish(String gridId, Fitted fitted, Engine exact, Progress progress) {
    return fitted.pack(gridId, test(fitted.model(), exact, progress));
  }

  private Engine exact() {
    return Engines.withoutModel(grid, security, Settings.defaults());
  }

  private Map<String, Scores> test(Model model, Engine exact, Progress progress) {
    Map<String, List<Snapshot>> sets = new LinkedHashMap<>();
    int count = 2 * plan.validation();
    if (loads.latest().isEmpty()) {
      sets.put("uniform", loads.sampler().uniformSnapshots(count, RandomStream.TEST.of(seed)));
    } else {
      sets.put(
          "latest",
          loads.toTest(exact, Label.affordable(grid), RandomStream.TEST.of(seed)).stream()
              .filter(it -> isSolvable(it, exact, progress))
              .toList());
    }
    sets.put(
        "edge",
        loads.sampler().edgeSnapshots(Math.max(1, count / 5), RandomStream.EDGE_TEST.of(seed)));
    progress.begin("Testing", 2L * sets.values().stream().mapToInt(List::size).sum());
    Map<String, Scores> tests = new LinkedHashMap<>();
    try (Engine engine = Engines.withModel(model, Settings.defaults().withMaxGapOff())) {
      sets.forEach(
          (name, snapshots) -> {
            List<Label> labels = Label.all(snapshots, exact::dispatch, progress);

            tests.put(name, Scores.of(snapshots, labels, engine::dispatch, progress));
          });
    }
    return tests;
  }

  private static boolean isSolvable(Snapshot snapshot, Engine exact, Progress progress) {
    try {
      exact.problem(snapshot);
      return true;
    } catch (InputException e) {
      progress.leftOut(snapshot, e);
      return false;
    }
  }

  private Map<String, String> options(Recipe.Learnt learnt) {
    Map<String, String> options = new TreeMap<>(learnt.options());
    options.putAll(loads.options());
    options.put("samples", String.valueOf(plan.training()));
    options.put("labels", String.valueOf(plan.labelled()));
    options.put("seed", String.valueOf(seed));
    return options;
  }
}
