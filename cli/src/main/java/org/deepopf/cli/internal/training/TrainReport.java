package org.deepopf.cli.internal.training;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.LimitFlow;
import org.deepopf.export.internal.Choice;
import org.deepopf.export.internal.ModelShape;
import org.deepopf.export.internal.Training;
import org.deepopf.export.internal.data.Blame;
import org.deepopf.export.internal.evaluation.ScoreTables;
import org.deepopf.export.internal.evaluation.Table;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Messages;
import org.jspecify.annotations.Nullable;

/** What {@code train} prints of a bundle. */
record TrainReport(Terminal terminal) {
  private static final int LISTED_CULPRITS = 10;

  /** Takes the choice among networks, if there was one. */
  void print(Training.Trained trained, @Nullable Choice choice) {
    Bundle bundle = trained.bundle();
    blame(trained.blame(), bundle.grid());
    Map<String, String> options = bundle.training();
    ModelShape shape = ModelShape.of(bundle);
    if (choice != null) {
      terminal.println("Counted work for a held-out snapshot, at the default gap:\n");
      terminal.println(choice.table().text());
      terminal.println(choice.verdict() + "\n");
    }
    String layers = options.containsKey("hidden") ? ", hidden layers " + options.get("hidden") : "";
    terminal.println(
        "Grid %s, model %s: %s%s."
            .formatted(bundle.gridId(), bundle.modelId(), shape.network(), layers));
    terminal.println(
        "Trained on --range %s --system-range %s. Held-out samples, %s:\n"
            .formatted(
                options.get("range"),
                options.get("systemRange"),
                shape.predictsPrices() ? "at the default gap" : "with --max-gap off"));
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
  }

  void blame(Blame blame, Grid grid) {
    if (blame.switchedOff() > 0) {
      terminal.println(
          "In %,d of %,d labelled samples, a branch is unmonitored or a contingency is off.\n"
              .formatted(blame.switchedOff(), blame.labels()));
    }
    if (blame.overloaded() + blame.unbalanced() == 0) {
      return;
    }
    terminal.println(
        "Of %,d labelled samples, %,d are OVERLOADED and %,d UNBALANCED."
            .formatted(blame.labels(), blame.overloaded(), blame.unbalanced()));
    if (blame.overloaded() > 0 && blame.culprits().isEmpty()) {
      terminal.println(
          "No branch is overloaded, but the units cannot cover a loss. inspect names such losses.");
    }
    if (!blame.culprits().isEmpty()) {
      var table = new Table(List.of("overloaded limit", "samples", "worst MW", "after losing"));
      blame.culprits().stream().limit(LISTED_CULPRITS).forEach(it -> table.add(row(it, grid)));
      terminal.print(table.text());
    }
    if (blame.culprits().size() > LISTED_CULPRITS) {
      terminal.println("and " + (blame.culprits().size() - LISTED_CULPRITS) + " more limits");
    }
    terminal.println("");
  }

  private static List<String> row(Blame.Culprit culprit, Grid grid) {
    LimitFlow worst = culprit.worst();
    var captions = new Captions(grid);
    return List.of(
        Messages.printable(name(worst, captions)),
        Table.count(culprit.samples()),
        Table.number(OptionalDouble.of(worst.excessMw()), 2),
        Messages.printable(captions.contingency(worst.contingency())));
  }

  private static String name(LimitFlow limit, Captions captions) {
    if (limit.constraint() != null) {
      return "constraint " + limit.constraint();
    }
    return limit.branch() == 0
        ? "interface " + limit.interfaceId()
        : captions.branchAndBuses(limit.branch());
  }
}
