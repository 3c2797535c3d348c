package org.deepopf.export.internal;

import java.util.List;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Work;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.mlp.OnnxGraph;
import org.deepopf.export.internal.prices.Solved;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.series.internal.fields.SnapshotFields;

/**
 * Counts the work that models take for held-out snapshots, in the real engine and at the default
 * gap.
 */
final class HeldOut {
  static final int MOST_SNAPSHOTS = 400;
  static final double BUDGET = 8e9;

  private final List<Solved> held;

  private final Progress progress;

  /**
   * How one contender did.
   *
   * @param loadsOnly the work of the snapshots that say nothing but their loads, over the number of
   *     all
   * @param changed the same for the others
   */
  record Count(double loadsOnly, double changed, double steps, Scores scores) {
    double work() {
      return loadsOnly + changed;
    }

    Choice.Contender named(String name) {
      return new Choice.Contender(name, work(), steps);
    }
  }

  /** Takes as many from the start of some snapshots as are quick to answer. */
  HeldOut(List<Solved> snapshots, Progress progress) {
    int count = 0;
    for (double spent = 0;
        count < Math.min(MOST_SNAPSHOTS, snapshots.size()) && spent < BUDGET;
        count++) {
      spent += snapshots.get(count).work();
    }
    held = snapshots.subList(0, count);

    this.progress = progress;
  }

  Count withoutModel(Grid grid, Security security) {
    return count(
        Choice.NO_MODEL, Engines.withoutModelAtGap(grid, security, Settings.defaults()), 0);
  }

  Count withoutNetwork(Model model) {
    return count(Choice.LIMITS_ONLY, Engines.withoutPredictor(model, Settings.defaults()), 0);
  }

  Count of(String name, Model model) {
    return count(name, Engines.withModel(model, Settings.defaults()), OnnxGraph.work(model.onnx()));
  }

  private record Tried(Scores.Score score, boolean loadsOnly, double work, int steps) {}

  private Count count(String name, Engine opened, double inference) {
    progress.begin("Trying " + name, held.size());
    List<Tried> answers;
    try (Engine engine = opened) {
      answers =
          held.parallelStream()
              .map(
                  it -> {
                    Engine.Counted counted = engine.dispatchCounting(it.snapshot());
                    Result result = counted.result();
                    progress.step();
                    return new Tried(
                        Scores.Score.of(it.snapshot(), it.label(), result, 0),
                        SnapshotFields.hasLoadsOnly(it.snapshot()),
                        Work.of(counted.counts()) + inference,
                        result.iterations());
                  })
              .toList();
    }
    return new Count(
        answers.stream().filter(Tried::loadsOnly).mapToDouble(Tried::work).sum() / held.size(),
        answers.stream().filter(it -> !it.loadsOnly).mapToDouble(Tried::work).sum() / held.size(),
        answers.stream().mapToInt(Tried::steps).average().orElseThrow(),
        new Scores(answers.stream().map(Tried::score).toList()));
  }
}
