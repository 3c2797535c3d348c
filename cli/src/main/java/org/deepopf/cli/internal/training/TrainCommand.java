package org.deepopf.cli.internal.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.GridIds;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.OutputFiles;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LimitFlow;
import org.deepopf.export.internal.ModelShape;
import org.deepopf.export.internal.Training;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.Blame;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.evaluation.ScoreTables;
import org.deepopf.export.internal.evaluation.Table;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.text.Caveats;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.io.CaseFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code deepopf train}. */
@Command(
    name = "train",
    description = {
      "Trains a model for a grid, and writes its bundle.",
      "Samples loads, solves them exactly, trains a network, and tests it on held-out samples."
    },
    footer = {"", "Example:", "  deepopf train grid.m --out out/grid"})
public final class TrainCommand implements Callable<Integer> {
  private static final int MAX_SAMPLES = 1_000_000;
  private static final int MAX_ID_CHARS = 200;
  private static final int LISTED_CULPRITS = 10;

  private final Terminal terminal;

  @Parameters(paramLabel = "CASE", description = "A MATPOWER case file.")
  private Path caseFile;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The bundle's folder. A bundle that is there is replaced at the end.")
  private @Nullable Path out;

  @Option(
      names = "--grid-id",
      paramLabel = "ID",
      description = "The id by which snapshots name the grid. Default: the case file's name.")
  private @Nullable String gridId;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Samples to train on. Default: 20000, or the paper's 50000.")
  private @Nullable Integer samples;

  @Option(
      names = "--labels",
      paramLabel = "N",
      description = "How many of them to solve exactly. Default: all, or fewer on a large grid.")
  private @Nullable Integer labels;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same bundle. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--export-samples",
      paramLabel = "FILE",
      description = "Writes the labelled samples as CSV. Without --out, nothing is trained.")
  private @Nullable Path samplesFile;

  @Mixin private RecipeOptions recipeOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private TrainingLoadOptions loadOptions;

  public TrainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (out == null && samplesFile == null) {
      throw new InputException("Give the bundle's folder with --out DIR.");
    }
    Recipe recipe = recipeOptions.recipe();
    Grid grid = CaseFile.read(caseFile).grid();
    String id = gridId();
    if (out != null) {
      Training.checkWritable(out);
    }
    Security security = securityOptions.security(grid);
    Caveats.of(grid, security).forEach(terminal::note);
    TrainingLoads loads = loadOptions.loads(id, grid, security);
    var training = new Training(grid, security, loads, plan(recipe, grid), seed);
    if (samplesFile != null) {
      export(training, samplesFile);
    }
    if (out != null) {
      train(training, id, recipe, out);
    }
    return loadOptions.exit();
  }

  private String gridId() {
    String id = gridId == null ? GridIds.ofCase(caseFile) : gridId;
    if (id.isBlank() || id.length() > MAX_ID_CHARS || !id.equals(Messages.printable(id))) {
      throw OptionValues.invalid("--grid-id", id, "Give up to 200 printable characters.");
    }
    return id;
  }

  private Samples.Plan plan(Recipe recipe, Grid grid) {
    Samples.Plan plan = recipe.plan(grid);
    plan = samples == null ? plan : plan.withTraining(count("--samples", samples));
    return labels == null ? plan : plan.withLabels(count("--labels", labels));
  }

  private static int count(String option, int value) {
    if (value < 1 || value > MAX_SAMPLES) {
      throw OptionValues.invalid(option, String.valueOf(value), "Give a number from 1 to 1000000.");
    }
    return value;
  }

  private void export(Training training, Path file) {
    OutputFiles.prepare("--export-samples", file);
    Blame blame;
    try (var progress = new TerminalProgress(terminal)) {
      blame = training.exportSamples(terminal.outputFile(file), progress);
    }
    if (out == null) {
      report(blame, training.grid());
    }
    terminal.note("Wrote " + Table.count(blame.labels()) + " labelled samples to " + file + ".");
  }

  private void train(Training training, String id, Recipe recipe, Path folder) {
    long start = System.nanoTime();
    Training.Trained trained;
    try (var progress = new TerminalProgress(terminal)) {
      trained = training.run(id, recipe, progress);
    }
    Bundle bundle = trained.bundle();
    bundle.write(folder);
    report(trained.blame(), training.grid());
    Map<String, String> options = bundle.training();
    ModelShape shape = ModelShape.of(bundle);
    terminal.println(
        "Grid %s, model %s: %d loads, hidden layers %s, %d units."
            .formatted(
                id,
                bundle.modelId(),
                shape.inputs(),
                options.getOrDefault("hidden", "as imported"),
                shape.outputs()));
    terminal.println(
        "Trained on --range %s --system-range %s. Held-out samples, with --max-gap off:\n"
            .formatted(options.get("range"), options.get("systemRange")));
    terminal.print(ScoreTables.accuracy(trained.tests()).text());
    Double own = bundle.testFigures().get(DefaultRecipe.PREDICTION_LOSS);
    if (own != null
        && trained.blame().overloaded() == trained.blame().labels()
        && !trained.blame().culprits().isEmpty()) {
      terminal.println(
          "\n"
              + "The solver finishes every OVERLOADED snapshot. The predictions that it starts from"
              + " are "
              + Table.percent(OptionalDouble.of(own), 2)
              + " above the least cost plus penalty.");
    }
    terminal.note("Wrote %s in %.0f s.".formatted(folder, (System.nanoTime() - start) / 1e9));
  }

  private void report(Blame blame, Grid grid) {
    if (blame.overloaded() + blame.unbalanced() == 0) {
      return;
    }
    terminal.println(
        "Of %,d labelled samples, %,d are OVERLOADED and %,d UNBALANCED: they have no secure dispatch."
            .formatted(blame.labels(), blame.overloaded(), blame.unbalanced()));
    if (blame.overloaded() > 0 && blame.culprits().isEmpty()) {
      terminal.println(
          "No branch is overloaded, but the units cannot cover a loss. inspect names such losses.");
    }
    if (!blame.culprits().isEmpty()) {
      var table = new Table(List.of("overloaded branch", "samples", "worst MW", "after losing"));
      blame.culprits().stream().limit(LISTED_CULPRITS).forEach(it -> table.add(row(it, grid)));
      terminal.print(table.text());
    }
    if (blame.culprits().size() > LISTED_CULPRITS) {
      terminal.println("and " + (blame.culprits().size() - LISTED_CULPRITS) + " more branches");
    }
    terminal.println("");
  }

  private static List<String> row(Blame.Culprit culprit, Grid grid) {
    LimitFlow worst = culprit.worst();
    Branch branch = worst.branch() == 0 ? null : grid.branches().get(worst.branch() - 1);
    return List.of(
        branch == null
            ? "interface " + worst.interfaceId()
            : "%d (bus %d to %d)".formatted(worst.branch(), branch.fromBus(), branch.toBus()),
        Table.count(culprit.samples()),
        Table.number(OptionalDouble.of(worst.excessMw()), 2),
        Messages.printable(worst.contingency().label()));
  }
}
