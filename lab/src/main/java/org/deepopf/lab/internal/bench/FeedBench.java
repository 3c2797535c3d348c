package org.deepopf.lab.internal.bench;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.lab.internal.baselines.Formulation;
import org.deepopf.lab.internal.baselines.Tuning;
import org.deepopf.series.internal.loads.Follower;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.loads.Rolling;
import org.jspecify.annotations.Nullable;

/**
 * Times an engine against the warm solver, and a bundle against no model, on a file's snapshots, in
 * their order and shuffled, on one thread. Each contender starts each order with an engine of its
 * own that has seen no snapshot, so each pays for every new topology.
 */
public final class FeedBench {
  private static final double LOOSE_GAP = Settings.defaults().maxGap().orElseThrow();

  private final Supplier<Engine> engines;
  private final Supplier<@Nullable Engine> enginesWithoutModel;

  private final Duration warmUpTime;
  private final Progress progress;

  /** Times a bundle, or without one the exact solver. The settings must ask for a gap. */
  public FeedBench(
      Grid grid,
      Security security,
      @Nullable Bundle bundle,
      Settings settings,
      Duration warmUpTime,
      Progress progress) {
    engines =
        () ->
            bundle == null
                ? Engines.withoutModel(grid, security, settings)
                : Engines.withModel(StoredBundle.modelOf(bundle), settings);
    enginesWithoutModel =
        () -> bundle == null ? null : Engines.withoutModelAtGap(grid, security, settings);

    this.warmUpTime = warmUpTime;
    this.progress = progress;
  }

  /**
   * Returns at most so many of a file's first snapshots, which may each ramp from the one before.
   *
   * @param rolling gives them later intervals or stores, and then they always do
   */
  public List<Snapshot> read(
      Iterable<LoadRow> file, int most, boolean follow, @Nullable Rolling rolling) {
    try (Engine engine = engines.get()) {
      Iterable<LoadRow> rows =
          rolling == null
              ? file
              : rolling.over(
                  file, engine.grid(), engine.settings(), it -> engine.validate(it.snapshot()));
      return Feed.read(rows, most, engine, follow || rolling != null ? new Follower() : null);
    }
  }

  /** Times snapshots of one interval each. They are then shuffled too if a seed is given. */
  public FeedReport run(String gridId, List<Snapshot> snapshots, OptionalLong shuffle) {
    FeedReport.Pass first = pass("in order", snapshots);
    FeedReport.Pass second = null;
    if (shuffle.isPresent()) {
      Collections.shuffle(snapshots, new Random(shuffle.getAsLong()));
      second = pass("shuffled", snapshots);
    }
    return new FeedReport(
        gridId,
        snapshots.size(),
        Hardware.describe(),
        first,
        second,
        first.costsAgree() && (second == null || second.costsAgree()));
  }

  private FeedReport.Pass pass(String order, List<Snapshot> snapshots) {
    Map<Double, Formulation> forms = tune(order, snapshots);
    List<Engine> readers = forms.keySet().stream().map(unused -> engines.get()).toList();
    List<BaselineRun> baselines = new ArrayList<>();
    forms.forEach(
        (gap, form) ->
            baselines.add(
                new BaselineRun(readers.get(baselines.size()), form, gap, snapshots.size())));
    try (Engine engine = engines.get();
        Engine bare = enginesWithoutModel.get()) {
      EngineRun ours = new EngineRun(engine, snapshots.size());
      CheckFloor floor = new CheckFloor(engine, snapshots.size());
      List<Turn> turns = new ArrayList<>(List.of(ours::run));
      EngineRun noModel = bare == null ? null : new EngineRun(bare, snapshots.size());
      if (noModel != null) {
        turns.add(noModel::run);
      }
      baselines.forEach(it -> turns.add(it::run));
      Turn.race("Timing, " + order, turns, List.of(floor::run), snapshots, progress);
      IntPredicate sameTopology = i -> !switched(snapshots, i);
      double gap = gapOf(engine);
      return new FeedReport.Pass(
          gap,
          ours.contender.timing(),
          ours.contender.timing(sameTopology),
          ours.contender.timing(sameTopology.negate()),
          floor.timing(),
          ours.census(),
          baselines.stream().map(it -> it.report(ours.contender, sameTopology)).toList(),
          noModel == null ? null : noModel.beside(ours.contender, sameTopology),
          baselines.stream().allMatch(it -> it.agreesWith(ours.contender, gap))
              && (noModel == null || noModel.contender.isWithin(ours.contender, gap, gap)));
    } finally {
      baselines.forEach(BaselineRun::close);
      readers.forEach(Engine::close);
    }
  }

  /**
   * Warms the JVM, and returns the warm solver's best formulation for our gap and for the default.
   * It has none that counts losses.
   */
  private Map<Double, Formulation> tune(String order, List<Snapshot> snapshots) {
    progress.begin("Warming up and tuning, " + order, 1);
    Map<Double, Formulation> forms = new TreeMap<>();
    try (Engine engine = engines.get();
        Engine bare = enginesWithoutModel.get()) {
      List<Turn> ours =
          Stream.of(engine, bare)
              .filter(Objects::nonNull)
              .<Turn>map(one -> (i, it) -> one.dispatch(it))
              .toList();
      Turn.warm(ours, snapshots, warmUpTime.dividedBy(2).multipliedBy(ours.size()));
      List<Double> gaps = List.of(gapOf(engine), Math.max(gapOf(engine), LOOSE_GAP));
      for (double gap : engine.settings().losses() ? List.<Double>of() : gaps) {
        forms.computeIfAbsent(gap, it -> Tuning.fastest(engine, snapshots, it, warmUpTime));
      }
    }
    progress.step();
    return forms;
  }

  private static double gapOf(Engine engine) {
    return Math.max(EXACT_GAP, engine.settings().maxGap().orElseThrow());
  }

  private static boolean switched(List<Snapshot> snapshots, int i) {
    return !switching(snapshots.get(i))
        .equals(i == 0 ? List.of(Set.of(), Set.of()) : switching(snapshots.get(i - 1)));
  }

  private static List<Set<Integer>> switching(Snapshot snapshot) {
    return List.of(Set.copyOf(snapshot.branchesOut()), Set.copyOf(snapshot.branchesIn()));
  }
}
