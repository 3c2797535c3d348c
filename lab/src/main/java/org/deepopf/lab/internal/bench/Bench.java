package org.deepopf.lab.internal.bench;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.evaluation.Evaluation;
import org.deepopf.lab.internal.baselines.AllRowsSolver;
import org.deepopf.lab.internal.baselines.Formulation;
import org.deepopf.lab.internal.baselines.Tuning;
import org.jspecify.annotations.Nullable;

/** Times a bundle against solvers on the same fresh samples, on one thread. */
public final class Bench {

  private static final int ALL_ROWS_SAMPLES = 5;

  private static final double USUAL_GAP = Settings.defaults().maxGap().orElseThrow();

  private final Bundle bundle;
  private final Model model;
  private final List<Snapshot> samples;
  private final List<Snapshot> warmUp;
  private final Duration warmUpTime;
  private final Progress progress;

  /** Draws the samples, and as many others to warm up on. */
  public Bench(Bundle bundle, int count, long seed, Duration warmUpTime, Progress progress) {
    this.bundle = bundle;
    this.warmUpTime = warmUpTime;
    this.progress = progress;
    model = StoredBundle.modelOf(bundle);
    SplittableRandom random = Evaluation.freshRandom(seed);
    samples = LoadSampler.of(bundle).uniformSnapshots(count, random);
    warmUp = LoadSampler.of(bundle).uniformSnapshots(count, random);
  }

  public BenchReport run() {
    Settings usual = Settings.defaults();
    try (Engine atDefault = Engines.withModel(model, usual);
        Engine off = Engines.withModel(model, usual.withMaxGapOff());
        Engine exact = Engines.withModel(model, usual.withMaxGap(0));
        Engine noNetwork = Engines.withoutPredictor(model, usual);
        InferenceFloor inference = new InferenceFloor(model, samples.size())) {
      Map<String, EngineRun> runs = new LinkedHashMap<>();
      runs.put(BenchReport.DEFAULT, runOf(atDefault));
      runs.put(BenchReport.OFF, runOf(off));
      runs.put(BenchReport.EXACT, runOf(exact));
      runs.put(BenchReport.NO_NETWORK, runOf(noNetwork));
      return race(runs, inference, new CheckFloor(atDefault, samples.size()), exact);
    }
  }

  private EngineRun runOf(Engine engine) {
    return new EngineRun(engine, samples.size());
  }

  private BenchReport race(
      Map<String, EngineRun> runs, InferenceFloor inference, CheckFloor check, Engine reader) {
    List<Turn> turns = new ArrayList<>(List.of(inference::run, check::run));
    runs.values().forEach(run -> turns.add(run::run));
    progress.begin("Warming up and tuning", 2);
    Turn.warm(turns, warmUp, warmUpTime.dividedBy(2));
    try (BaselineRun warm = baseline(reader, USUAL_GAP);
        BaselineRun warmExact = baseline(reader, EXACT_GAP)) {
      Turn.warm(turns, warmUp, warmUpTime.dividedBy(4));
      turns.addAll(List.of(warm::run, warmExact::run));
      Turn.race("Timing", turns, List.of(), samples, progress);
      SolverContender cold = allRows(reader.problem(samples.get(0)).topologyModel(), reader);
      return report(runs, inference.timing(), check.timing(), warm, warmExact, cold);
    }
  }

  private BaselineRun baseline(Engine reader, double maxGap) {
    Formulation form = Tuning.fastest(reader, warmUp, maxGap, warmUpTime.dividedBy(2));
    BaselineRun run = new BaselineRun(reader, form, maxGap, samples.size());
    Turn.warm(List.of(run::run), warmUp, warmUpTime.dividedBy(8));
    progress.step();
    return run;
  }

  private @Nullable SolverContender allRows(TopologyModel topologyModel, Engine reader) {
    if (!AllRowsSolver.fits(topologyModel)) {
      return null;
    }
    int count = Math.min(ALL_ROWS_SAMPLES, samples.size());
    progress.begin("Solving with all rows", count);
    AllRowsSolver solver = new AllRowsSolver(topologyModel);
    SolverContender cold = new SolverContender(count, it -> solver.solve(reader.problem(it)));
    cold.run(0, warmUp.get(0));
    for (int i = 0; i < count; i++) {
      cold.run(i, samples.get(i));
      progress.step();
    }
    return cold;
  }

  private BenchReport report(
      Map<String, EngineRun> runs,
      Timing inference,
      Timing check,
      BaselineRun warm,
      BaselineRun warmExact,
      @Nullable SolverContender cold) {
    EngineRun exactRun = Objects.requireNonNull(runs.get(BenchReport.EXACT));
    SolverContender exact = exactRun.contender;
    SolverContender usual = Objects.requireNonNull(runs.get(BenchReport.DEFAULT)).contender;
    boolean agree =
        warm.agreesWith(exact, 0)
            && warmExact.agreesWith(exact, 0)
            && usual.isWithin(exact, 0, USUAL_GAP)
            && Objects.requireNonNull(runs.get(BenchReport.NO_NETWORK))
                .contender
                .isWithin(exact, 0, USUAL_GAP)
            && (cold == null || cold.isWithin(exact, 0, 0));
    Map<String, BenchReport.Mode> modes = new LinkedHashMap<>();
    runs.forEach((name, run) -> modes.put(name, run.report(exact)));
    FeedReport.Baseline atDefault = warm.report(usual, i -> true);
    FeedReport.Baseline atExact = warmExact.report(exact, i -> true);
    return new BenchReport(
        bundle.gridId(),
        bundle.modelId(),
        model.grid().buses().size(),
        samples.size(),
        Hardware.describe(),
        modes,
        atDefault.total(),
        atDefault.formulation(),
        atExact.total(),
        atExact.formulation(),
        cold == null ? null : cold.timing(),
        inference,
        check,
        exactRun.census(),
        agree,
        atDefault.speedup(),
        atExact.speedup(),
        cold == null ? null : cold.timing().meanMicros() / usual.timing().meanMicros());
  }
}
