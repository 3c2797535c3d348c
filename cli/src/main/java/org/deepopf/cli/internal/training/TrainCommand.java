package org.deepopf.cli.internal.training;

import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.deepopf.cli.internal.options.GridIds;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.OutputFiles;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.export.internal.Choice;
import org.deepopf.export.internal.Selection;
import org.deepopf.export.internal.Training;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.Blame;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.evaluation.Table;
import org.deepopf.export.internal.prices.PriceGraph;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.ImportedModel;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.grid.internal.messages.Messages;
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
      "Solves a history or invented snapshots exactly, trains networks on them, and keeps the one"
          + " that saves the most work."
    },
    footer = {
      "",
      "Examples:",
      "  deepopf train grid.m --out out/grid",
      "  deepopf train grid.m --from-topic --from 2026-03-01 --out out/grid"
    })
public final class TrainCommand implements Callable<Integer> {
  private static final int MAX_SAMPLES = 1_000_000;
  private static final int MAX_ID_CHARS = 200;

  private final Terminal terminal;
  private final AtomicInteger unsolved = new AtomicInteger();

  @Parameters(paramLabel = "CASE", description = "A case (.m, .mat or .raw).")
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
      description =
          "Samples to train on. Default: 2400 for prices, 20000 for outputs, or the paper's 50000.")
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
    long start = System.nanoTime();
    Recipe recipe = recipeOptions.recipe();
    Grid grid = securityOptions.grid(caseFile);
    String id = gridId();
    if (out != null) {
      Training.checkWritable(out);
    }
    Security security = securityOptions.security(grid);
    Caveats.of(grid, security).forEach(terminal::note);
    TrainingLoads loads = loadOptions.loads(id, grid, security);
    var selection =
        new Selection(
            grid,
            security,
            loads,
            recipeOptions.predict(),
            recipeOptions.tuning(),
            count("--samples", samples),
            count("--labels", labels),
            seed);
    Blame exported = samplesFile == null ? null : export(selection.training(recipe), samplesFile);
    if (out != null) {
      train(selection, id, recipe, out, start);
    }
    if (exported != null) {
      terminal.note(
          "Wrote " + Table.count(exported.labels()) + " labelled samples to " + samplesFile + ".");
    }
    return unsolved.get() > 0 ? Exit.REJECTED : loadOptions.exit();
  }

  private String gridId() {
    String id = gridId == null ? GridIds.ofCase(caseFile) : gridId;
    if (id.isBlank() || id.length() > MAX_ID_CHARS || !id.equals(Messages.printable(id))) {
      throw OptionValues.invalid("--grid-id", id, "Give up to 200 printable characters.");
    }
    return id;
  }

  private static OptionalInt count(String option, @Nullable Integer value) {
    if (value != null && (value < 1 || value > MAX_SAMPLES)) {
      throw OptionValues.invalid(option, String.valueOf(value), "Give a number from 1 to 1000000.");
    }
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }

  private Blame export(Training training, Path file) {
    OutputFiles.prepare("--export-samples", file);
    if (!loadOptions.beyondLoads().isEmpty()) {
      terminal.note(
          "The samples hold loads alone, and are labelled on the case as it is. They leave out the"
              + " history's "
              + String.join(", ", loadOptions.beyondLoads())
              + ".");
    }
    Blame blame;
    try (var progress = new TerminalProgress(terminal)) {
      blame = training.exportSamples(() -> terminal.outputFile(file), progress);
    }
    if (out == null) {
      new TrainReport(terminal).blame(blame, training.grid());
    }
    return blame;
  }

  private void train(Selection selection, String id, Recipe recipe, Path folder, long start) {
    Training.Trained trained;
    Choice choice = null;
    byte[] priced =
        recipe instanceof ImportedModel it && PriceGraph.isOne(it.onnx()) ? it.onnx() : null;
    try (var bar = new TerminalProgress(terminal)) {
      Progress progress = noting(bar);
      if (priced != null || recipe instanceof DefaultRecipe) {
        Selection.Selected selected =
            priced == null ? selection.run(id, progress) : selection.adopt(id, priced, progress);
        trained = selected.trained();
        choice = selected.choice();
      } else {
        trained = selection.training(recipe).run(id, recipe, progress);
      }
    }
    trained.bundle().write(folder);
    new TrainReport(terminal).print(trained, choice);
    terminal.note("Wrote %s in %.0f s.".formatted(folder, (System.nanoTime() - start) / 1e9));
  }

  private Progress noting(Progress bar) {
    return new Progress() {
      @Override
      public void begin(String stage, long steps) {
        bar.begin(stage, steps);
      }

      @Override
      public void step() {
        bar.step();
      }

      @Override
      public void leftOut(Snapshot snapshot, InputException reason) {
        unsolved.incrementAndGet();
        terminal.note(
            "Left out a snapshot with the branches [%s] out and [%s] in: %s"
                .formatted(
                    Messages.list(snapshot.branchesOut()),
                    Messages.list(snapshot.branchesIn()),
                    reason.getMessage()));
      }
    };
  }
}
