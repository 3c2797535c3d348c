package org.deepopf.lab.internal.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.HighsProgram.Form;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.evaluation.Evaluation;
import org.deepopf.lab.internal.baselines.AllRowsSolver;
import org.deepopf.lab.internal.baselines.WarmSolver;
import org.deepopf.lab.internal.baselines.WarmSolvers;
import org.jspecify.annotations.Nullable;

/**
 * Times a bundle against solvers on the same fresh samples, on one thread. They take turns block by
 * block, so that a change in the machine's speed touches them all alike.
 */
public final class Bench {
  private static final int BLOCKS = 20;
  private static final int ALL_ROWS_SAMPLES = 5;

  /** Two exact answers may differ by the warm solver's gap and the reference's precision. */
  private static final double SAME_COST = 2 * WarmSolver.GAP;

  private final Bundle bundle;
  private final Model model;
  private final List<Snapshot> samples;
  private final List<Snapshot> warmUp;
  private final Duration warmUpTime;
  private final Progress progress;

  @FunctionalInterface
  private interface Turn {
    void run(int sample, Snapshot snapshot);
  }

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
        Floor floor = new Floor(model, atDefault, samples.size())) {
      Map<String, EngineRun> runs = new LinkedHashMap<>();
      runs.put(BenchReport.DEFAULT, runOf(atDefault));
      runs.put("off", runOf(off));
      runs.put(BenchReport.EXACT, runOf(exact));
      runs.put("noNetwork", runOf(noNetwork));
      return race(runs, floor, exact);
    }
  }

  private EngineRun runOf(Engine engine) {
    return new EngineRun(engine, model.security().overloadPenalty(), samples.size());
  }

  private BenchReport race(Map<String, EngineRun> runs, Floor floor, Engine reader) {
    List<Turn> turns = new ArrayList<>();
    runs.values().forEach(run -> turns.add(run::run));
    turns.add(floor::run);
    progress.begin("Warming up", 2);
    warm(turns, warmUpTime.dividedBy(2));
    Problem problem = reader.conditions(samples.get(0)).problem();
    Form form = WarmSolvers.fastestForm(reader, warmUp, warmUpTime.dividedBy(8));
    progress.step();
    try (WarmSolver solver = new WarmSolver(problem, form)) {
      SolverContender warm =
          new SolverContender(samples.size(), it -> solver.solve(reader.conditions(it)));
      warm(List.of(warm::run), warmUpTime.dividedBy(4));
      warm(turns, warmUpTime.dividedBy(4));
      progress.step();
      turns.add(warm::run);
      progress.begin("Timing", BLOCKS);
      for (int block = 0; block < BLOCKS; block++) {
        for (Turn turn : turns) {
          for (int i = block * samples.size() / BLOCKS;
              i < (block + 1) * samples.size() / BLOCKS;
              i++) {
            turn.run(i, samples.get(i));
          }
        }
        progress.step();
      }
      return report(runs, floor, warm, form, allRows(problem, reader));
    }
  }

  private void warm(List<Turn> turns, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (int i = 0; System.nanoTime() - end < 0; i = (i + 1) % warmUp.size()) {
      for (Turn turn : turns) {
        turn.run(i, warmUp.get(i));
      }
    }
  }

  private @Nullable SolverContender allRows(Problem problem, Engine reader) {
    if (!AllRowsSolver.fits(problem)) {
      return null;
    }
    int count = Math.min(ALL_ROWS_SAMPLES, samples.size());
    progress.begin("Solving with all rows", count);
    AllRowsSolver solver = new AllRowsSolver(problem);
    SolverContender cold = new SolverContender(count, it -> solver.solve(reader.conditions(it)));
    cold.run(0, warmUp.get(0));
    for (int i = 0; i < count; i++) {
      cold.run(i, samples.get(i));
      progress.step();
    }
    return cold;
  }

  private BenchReport report(
      Map<String, EngineRun> runs,
      Floor floor,
      SolverContender warm,
      Form form,
      @Nullable SolverContender cold) {
    SolverContender exact = Objects.requireNonNull(runs.get(BenchReport.EXACT)).contender;
    SolverContender usual = Objects.requireNonNull(runs.get(BenchReport.DEFAULT)).contender;
    double allowed = Settings.defaults().maxGap().orElseThrow();
    boolean agree =
        costsWithin(warm, exact, SAME_COST)
            && costsWithin(usual, exact, allowed + SAME_COST)
            && costsWithin(
                Objects.requireNonNull(runs.get("noNetwork")).contender, exact, allowed + SAME_COST)
            && (cold == null || costsWithin(cold, exact, SAME_COST));
    Map<String, BenchReport.Mode> modes = new LinkedHashMap<>();
    runs.forEach((name, run) -> modes.put(name, run.report(exact)));
    double warmMicros = warm.timing().meanMicros();
    return new BenchReport(
        bundle.gridId(),
        bundle.modelId(),
        model.grid().buses().size(),
        samples.size(),
        Hardware.describe(),
        modes,
        warm.timing(),
        WarmSolvers.describe(form),
        cold == null ? null : cold.timing(),
        floor.inference(),
        floor.check(),
        agree,
        warmMicros / usual.timing().meanMicros(),
        warmMicros / exact.timing().meanMicros(),
        cold == null ? null : cold.timing().meanMicros() / usual.timing().meanMicros());
  }

  private static boolean costsWithin(
      SolverContender contender, SolverContender exact, double above) {
    return Arrays.stream(contender.excessOver(exact)).allMatch(e -> e >= -SAME_COST && e <= above);
  }
}
