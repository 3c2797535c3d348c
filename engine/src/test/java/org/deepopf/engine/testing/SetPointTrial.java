package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.testing.RandomGrids;
import org.deepopf.grid.testing.RandomMarkets;
import org.deepopf.grid.testing.SharedData;

/** One snapshot of a random market with resistances and targets, and the slow way's view of it. */
public record SetPointTrial(Dispatcher dispatcher, Snapshot snapshot, SplittableRandom random) {

  /** Returns a random market whose branches have resistances, of which some are 0 or negative. */
  public static Grid resistive(long seed) {
    Grid grid = RandomMarkets.grid(seed);
    var random = new SplittableRandom(seed * 7 + 1);
    double mostPu = random.nextBoolean() ? 0.03 : 0.12;
    return rebuilt(
        grid,
        grid.generators(),
        grid.branches().stream()
            .map(
                it ->
                    it.withResistancePu(
                        random.nextInt(5) == 0 ? 0 : mostPu * random.nextDouble(-0.1, 1)))
            .toList());
  }

  /**
   * Returns such a market in which most units, reserves and DC lines have a rival at their price.
   */
  public static Grid tied(long seed) {
    Grid grid = resistive(seed);
    var random = new SplittableRandom(seed * 11 + 2);
    List<Cost> costs =
        List.of(
            new Cost.Polynomial(0, 0, 0),
            new Cost.Polynomial(0, 10, 0),
            new Cost.Polynomial(0, 10, 5),
            new Cost.Polynomial(0, 10, 0),
            new Cost.Polynomial(0, 20, 0),
            new Cost.PiecewiseLinear(List.of(new Cost.Line(10, 0), new Cost.Line(20, -400))),
            new Cost.Polynomial(0.05, 5, 0));
    List<Generator> units =
        grid.generators().stream()
            .map(
                it ->
                    it.withCost(costs.get(random.nextInt(costs.size())))
                        .withReserve(random.nextInt(2), it.maxReserveMw()))
            .toList();
    return rebuilt(grid, units, grid.branches())
        .withDcLines(
            grid.dcLineRows().stream()
                .map(it -> random.nextInt(3) == 0 ? it : it.withCost(costs.get(0)))
                .toList());
  }

  /** Returns a grid with other units and branches. */
  public static Grid rebuilt(Grid grid, List<Generator> units, List<Branch> branches) {
    return Grid.of(grid.baseMva(), grid.buses(), units, branches)
        .withDcLines(grid.dcLineRows())
        .withReserveZones(grid.reserveZones())
        .withInterfaces(grid.interfaces());
  }

  /**
   * Tests three snapshots of each grid, of which one has controls, and reports every one that
   * fails. {@code -Ddeepopf.setPoints} sets the number of grids, and {@code -Ddeepopf.firstSeed}
   * the first.
   */
  public static void forEach(
      LongFunction<Grid> grids, Settings settings, Consumer<SetPointTrial> test) {
    forEach(SharedData.cases("deepopf.setPoints", 40, 200), grids, unused -> settings, test);
  }

  static void forEach(
      int count,
      LongFunction<Grid> grids,
      LongFunction<Settings> settings,
      Consumer<SetPointTrial> test) {
    long first = Long.getLong("deepopf.firstSeed", 0);
    forEach(LongStream.range(first, first + count), grids, settings, test);
  }

  static void forEach(
      LongStream seeds,
      LongFunction<Grid> grids,
      LongFunction<Settings> settings,
      Consumer<SetPointTrial> test) {
    List<AssertionError> failures = new ArrayList<>();
    for (long seed : seeds.toArray()) {
      Grid grid = grids.apply(seed);
      try (var dispatcher =
          Dispatcher.forGrid(grid, RandomMarkets.security(grid, seed), settings.apply(seed))) {
        for (int i = 0; i < 3; i++) {
          var random = new SplittableRandom(3 * seed + i);
          Snapshot snapshot =
              i == 0 ? RandomGrids.loads(grid, random, 0.5, 1.3) : market(grid, random, i == 2);
          try {
            boolean controls = i == seed % 3;
            new SetPointTrial(dispatcher, snapshot, random)
                .run(it -> test.accept(controls ? it.controlled() : it));
          } catch (AssertionError | RuntimeException e) {
            failures.add(
                new AssertionError(
                    "Seed "
                        + seed
                        + ", snapshot "
                        + i
                        + ": "
                        + e.toString().replaceAll("\\s+", " "),
                    e));
          }
        }
      }
    }
    if (!failures.isEmpty()) {
      throw new AssertionError(
          failures.stream()
              .map(Throwable::getMessage)
              .collect(Collectors.joining("\n", failures.size() + " failed:\n", "")),
          failures.get(0));
    }
  }

  /** A series capacitor near resonance can drive a flow whose losses never settle. */
  private void run(Consumer<SetPointTrial> test) {
    try {
      test.accept(this);
    } catch (InputException e) {
      assertThat(e).hasMessageContaining("no steady value");
      assertThat(grid().branches()).as("a series capacitor").anyMatch(it -> it.reactancePu() < 0);
      assertThat(slow().lowerBound(true).attained())
          .as("refused, although it has an optimum")
          .isFalse();
    }
  }

  static Snapshot market(Grid grid, SplittableRandom random, boolean targets) {
    Snapshot market = RandomMarkets.snapshot(grid, random);
    return market
        .withGeneratorOutputs(
            market.generatorOutputs().stream()
                .map(
                    it ->
                        new GeneratorOutput(
                            it.generator(),
                            it.mw(),
                            it.rampUpMwPerMin(),
                            it.rampDownMwPerMin(),
                            random.nextBoolean() ? null : random.nextDouble(40)))
                .toList())
        .withGeneratorTargets(
            random
                .ints(targets ? 2 : 0, 1, grid.generators().size() + 1)
                .distinct()
                .boxed()
                .toList()
                .stream()
                .map(
                    row ->
                        new GeneratorTarget(row, random.nextBoolean() ? 0 : random.nextDouble(70)))
                .toList());
  }

  public Grid grid() {
    return dispatcher.grid();
  }

  public SetPointTrial with(Snapshot other) {
    return new SetPointTrial(dispatcher, other, random);
  }

  public Result dispatch() {
    return dispatcher.dispatch(snapshot);
  }

  public CorrectedGrid slow() {
    return new CorrectedGrid(
        grid(), dispatcher.security(), snapshot, dispatcher.settings().losses());
  }

  /** Returns the trial with random controls. */
  public SetPointTrial controlled() {
    return with(
        new RandomControls(grid(), dispatcher.security(), random).addTo(snapshot, dispatch()));
  }

  /** Returns a result's cost with its penalties. */
  public double objective(Result result) {
    return result.cost() + result.reserveShortCost() + result.overloadCost();
  }

  /**
   * Returns the trial with every unit measured near its dispatch, and most branches measured near
   * their flows.
   */
  public SetPointTrial measured() {
    double[] generationMw = dispatch().generationMw();
    SetPointTrial known =
        with(
            snapshot.withGeneratorOutputs(
                IntStream.range(0, generationMw.length)
                    .mapToObj(
                        g ->
                            new GeneratorOutput(
                                g + 1, generationMw[g] * random.nextDouble(0.8, 1.2), null, null))
                    .toList()));
    CorrectedGrid slow = known.slow();
    double[] modelMw = slow.measured().firstBusMw();
    SlowLimits limits = slow.plain().limits();
    List<BranchFlow> flows = new ArrayList<>();
    for (int l = 0; l < modelMw.length; l++) {
      double ratingMw =
          Math.min(1, limits.share(l))
              * Math.min(
                  100,
                  Math.min(
                      limits.ratingMw(l, Contingency.INTACT),
                      limits.ratingMw(l, Contingency.ofBranch(1))));
      if (slow.measurable(l) && random.nextInt(3) > 0) {
        flows.add(
            new BranchFlow(
                l + 1,
                modelMw[l] + ratingMw * random.nextDouble(-0.1, 0.1),
                random.nextBoolean() ? 0 : ratingMw * random.nextDouble(-0.6, 0.6)));
      }
    }
    return with(known.snapshot.withBranchFlows(flows));
  }
}
