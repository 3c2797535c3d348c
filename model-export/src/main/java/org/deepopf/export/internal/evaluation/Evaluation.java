package org.deepopf.export.internal.evaluation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.OwnInterval;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.reports.internal.results.RunSummary;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.RecordedLoads;

/** Scores a bundle against the exact optimum, on one warm thread. */
public final class Evaluation {
  private static final int WARM_UP_CALLS = 30_000;
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(2);

  /** Keeps these samples apart from those of a training run with the same seed. */
  private static final long FRESH = 0x5DEECE66DL << 20;

  private static final String STAND_IN =
      "This model learnt from a history. Loads that rise together through its range stand in for"
          + " that; give LOADS for real figures.";

  private record SampleSets(
      Map<String, List<Snapshot>> sets, long rejectedRows, List<String> caveats) {}

  private Evaluation() {}

  /** Returns a source of samples that no training run has seen. */
  public static SplittableRandom freshRandom(long seed) {
    return new SplittableRandom(seed ^ FRESH);
  }

  /** Scores a bundle on fresh samples: so many across its range, and a fifth as many edges. */
  public static EvaluationReport run(
      Bundle bundle, Settings settings, int count, long seed, Progress progress) {
    LoadSampler sampler = LoadSampler.of(bundle);
    SplittableRandom random = freshRandom(seed);
    Map<String, List<Snapshot>> sets = new LinkedHashMap<>();
    sets.put("uniform", sampler.uniformSnapshots(count, random));
    boolean standIn = bundle.training().containsKey(LoadSampler.HISTORY);
    if (!standIn) {
      sets.put("edge", sampler.edgeSnapshots(Math.max(1, count / 5), random));
    }
    try (Engine engine = Engines.withModel(StoredBundle.modelOf(bundle), settings)) {
      var samples = new SampleSets(sets, 0, standIn ? List.of(STAND_IN) : List.of());
      return score(bundle, settings, engine, samples, progress);
    }
  }

  /** Scores a bundle on a file's snapshots, and tells the notes why each bad row is left out. */
  public static EvaluationReport run(
      Bundle bundle, Settings settings, LoadFile file, Consumer<String> notes, Progress progress) {
    try (Engine engine = Engines.withModel(StoredBundle.modelOf(bundle), settings)) {
      var own = new OwnInterval(bundle.grid(), settings.interval(), engine::validate, notes);
      UnaryOperator<Snapshot> analysed =
          whole -> {
            Snapshot snapshot = own.apply(whole);
            engine.analyse(snapshot);
            return snapshot;
          };
      RecordedLoads recorded = RecordedLoads.read(file, bundle.gridId(), analysed, notes);
      var samples =
          new SampleSets(Map.of("file", recorded.snapshots()), recorded.rejected(), List.of());
      return score(bundle, settings, engine, samples, progress);
    }
  }

  private static EvaluationReport score(
      Bundle bundle, Settings settings, Engine engine, SampleSets samples, Progress progress) {

    var summary = new RunSummary(bundle.grid(), bundle.security());
    Function<Snapshot, Result> counted =
        snapshot -> {
          Result result = engine.dispatch(snapshot);
          summary.add(result);
          return result;
        };
    Map<String, Scores> scores = new LinkedHashMap<>();
    samples.sets.forEach(
        (name, snapshots) -> {
          progress.begin("Solving " + name, snapshots.size());
          List<Label> labels = labels(bundle, engine, snapshots, progress);
          progress.begin("Scoring " + name, snapshots.size());
          warmUp(engine::dispatch, snapshots);
          scores.put(name, Scores.of(snapshots, labels, counted, progress));
        });
    List<String> caveats = new ArrayList<>(samples.caveats);
    caveats.addAll(summary.caveats());
    caveats.addAll(Caveats.of(bundle.grid(), bundle.security()));
    return new EvaluationReport(
        bundle,
        settings,
        scores,
        new Reservations(
            samples.rejectedRows,
            summary.withoutOutages(),
            summary.outagesChecked(),
            WorkGain.of(bundle, samples.sets.values().iterator().next()),
            caveats));
  }

  /** HiGHS alone cannot count losses, so the optimum is then our own solver's, with no model. */
  private static List<Label> labels(
      Bundle bundle, Engine engine, List<Snapshot> snapshots, Progress progress) {
    if (!engine.settings().losses()) {
      return Label.all(snapshots, engine::solveWithHighs, progress);
    }
    try (Engine bare = Engines.withoutModel(bundle.grid(), bundle.security(), engine.settings())) {
      return Label.all(snapshots, bare::dispatch, progress);
    }
  }

  /** Runs a model until the JIT has compiled its paths. A few snapshots get a short run. */
  public static void warmUp(Consumer<Snapshot> model, List<Snapshot> snapshots) {
    long end = System.nanoTime() + WARM_UP_LIMIT.toNanos();
    long calls = Math.min(WARM_UP_CALLS, 50L * snapshots.size());
    for (int call = 0; call < calls && System.nanoTime() - end < 0; call++) {
      model.accept(snapshots.get(call % snapshots.size()));
    }
  }
}
