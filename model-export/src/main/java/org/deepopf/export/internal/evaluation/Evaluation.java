package org.deepopf.export.internal.evaluation;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.RecordedLoads;

/** Scores a bundle against HiGHS, on one warm thread. */
public final class Evaluation {
  private static final int WARM_UP_CALLS = 30_000;
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(2);

  /** Keeps these samples apart from those of a training run with the same seed. */
  private static final long FRESH = 0x5DEECE66DL << 20;

  /** A file's scores, as the one set named "file", and how many of its rows were left out. */
  public record ScoredFile(Map<String, Scores> scores, long rejectedRows) {}

  private Evaluation() {}

  /** Returns a source of samples that no training run has seen. */
  public static SplittableRandom freshRandom(long seed) {
    return new SplittableRandom(seed ^ FRESH);
  }

  /** Returns named sets of fresh samples: across the bundle's range, and a fifth as many edges. */
  public static Map<String, List<Snapshot>> freshSamples(Bundle bundle, int count, long seed) {
    LoadSampler sampler = LoadSampler.of(bundle);
    SplittableRandom random = freshRandom(seed);
    Map<String, List<Snapshot>> sets = new LinkedHashMap<>();
    sets.put("uniform", sampler.uniformSnapshots(count, random));
    if (!bundle.training().containsKey(LoadSampler.HISTORY)) {
      sets.put("edge", sampler.edgeSnapshots(Math.max(1, count / 5), random));
    }
    return sets;
  }

  /** Scores a bundle on each named set of snapshots. */
  public static Map<String, Scores> run(
      Bundle bundle, Settings settings, Map<String, List<Snapshot>> sets, Progress progress) {
    try (Engine engine = Engines.withModel(StoredBundle.modelOf(bundle), settings)) {
      return score(bundle, engine, sets, progress);
    }
  }

  /** Scores a bundle on a file's snapshots, and tells the notes why each bad row is left out. */
  public static ScoredFile run(
      Bundle bundle, Settings settings, LoadFile file, Consumer<String> notes, Progress progress) {
    try (Engine engine = Engines.withModel(StoredBundle.modelOf(bundle), settings)) {
      RecordedLoads recorded = RecordedLoads.read(file, bundle.gridId(), engine::analyse, notes);
      return new ScoredFile(
          score(bundle, engine, Map.of("file", recorded.snapshots()), progress),
          recorded.rejected());
    }
  }

  private static Map<String, Scores> score(
      Bundle bundle, Engine engine, Map<String, List<Snapshot>> sets, Progress progress) {
    double penalty = bundle.security().overloadPenalty();
    Map<String, Scores> scores = new LinkedHashMap<>();
    sets.forEach(
        (name, snapshots) -> {
          progress.begin("Solving " + name, snapshots.size());
          List<Label> labels = Label.all(snapshots, engine::solveWithHighs, progress);
          progress.begin("Scoring " + name, snapshots.size());
          warmUp(engine::dispatch, snapshots);
          scores.put(name, Scores.of(snapshots, labels, engine::dispatch, penalty, progress));
        });
    return scores;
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
