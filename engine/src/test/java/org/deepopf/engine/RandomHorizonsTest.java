package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.HorizonVerdict.outputsMw;
import static org.deepopf.engine.testing.HorizonVerdict.proven;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.testing.HorizonVerdict;
import org.deepopf.engine.testing.RandomHorizons;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Shuffled;
import org.deepopf.engine.testing.SlowHorizon;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;

/** Random markets that look ahead, against one whole program and against finite differences. */
@Slow
class RandomHorizonsTest {
  private static final double STEP_MW = 0.02;

  private final Reached reached = new Reached();

  private void forEach(LongFunction<Grid> grids, boolean losses, Consumer<SetPointTrial> test) {
    RandomHorizons.forEach(grids, losses, test);
    reached.assertAll();
  }

  private HorizonVerdict verdict(SetPointTrial trial) {
    return new HorizonVerdict(trial, trial.dispatch(), reached);
  }

  private static Engine engine(SetPointTrial trial) {
    return Engines.withoutModel(
        trial.grid(), trial.dispatcher().security(), trial.dispatcher().settings());
  }

  @Test
  void everyIntervalIsWhatItsOutputsMakeIt() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          HorizonVerdict verdict = verdict(trial);
          verdict.assertRampsAndEnergy();
          verdict.assertFirstPhysics();
          verdict.assertPlan();
          verdict.assertHolds();
        });
  }

  @Test
  void ourSolverAgreesWithOneWholeProgram() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          verdict(trial).assertOptimal();
          assertThat(trial.dispatch().solver()).isEqualTo(SolvedBy.OWN);
        });
  }

  @Test
  void soDoesTheFallback() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          try (Engine engine = engine(trial)) {
            var verdict =
                new HorizonVerdict(trial, engine.solveWithHighs(trial.snapshot()), reached);
            verdict.assertRampsAndEnergy();
            verdict.assertOptimal();
          }
        });
  }

  @Test
  void aLooseGapStillBoundsTheCost() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          Settings loose = trial.dispatcher().settings().withMaxGap(0.05);
          try (Engine engine =
              Engines.withoutModelAtGap(trial.grid(), trial.dispatcher().security(), loose)) {
            var verdict = new HorizonVerdict(trial, engine.dispatch(trial.snapshot()), reached);
            verdict.assertRampsAndEnergy();
            verdict.assertFirstPhysics();
            verdict.assertWithin(0.05);
          }
        });
  }

  @Test
  void aForecastNeverMakesThePresentWorse() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          Result result = trial.dispatch();
          Result alone = trial.dispatcher().dispatch(trial.snapshot().withAhead(List.of()));
          assertThat(result.unservedMw() + result.surplusMw())
              .isCloseTo(alone.unservedMw() + alone.surplusMw(), within(1e-4));
          assertThat(result.lmp() == null).as("no prices").isEqualTo(alone.lmp() == null);
          if (alone.status() != Status.UNBALANCED && !trial.dispatcher().settings().softLimits()) {
            assertThat(result.overloads().isEmpty()).isEqualTo(alone.overloads().isEmpty());
          }
          for (int i = 0; i < alone.islands().size() && alone.lmp() != null; i++) {
            IslandBalance island = alone.islands().get(i);
            if (Math.abs(island.imbalanceMw()) > 1e-3 && trial.grid().dcLines().isEmpty()) {
              assertThat(result.islands().get(i).energyPrice())
                  .as("the price of scarcity")
                  .isEqualTo(island.energyPrice());
            }
          }
          reached.note(
              "a price of scarcity", alone.status() == Status.UNBALANCED && alone.lmp() != null);
          reached.note(
              "a secure interval before trouble",
              result.status() == Status.SECURE
                  && result.ahead().stream().anyMatch(it -> it.status() != Status.SECURE));
        });
  }

  @Test
  void pricesAreWhatOneMoreMegawattHourCosts() {
    forEach(
        SetPointTrial::resistive,
        false,
        trial -> {
          Result result = trial.dispatch();
          if (result.status() == Status.UNBALANCED || !proven(result)) {
            return;
          }
          var horizon = new SlowHorizon(trial.dispatcher(), trial.snapshot());
          for (int t = 0; t < horizon.size(); t++) {
            // A load also sets the first interval's biases, and its share of a later imbalance.
            boolean plain =
                t == 0
                    ? trial.snapshot().branchFlows().isEmpty()
                    : result.ahead().get(t - 1).status() != Status.UNBALANCED;
            for (int g = 0; g < result.generationMw().length && plain; g++) {
              if (horizon.runs(t, g)) {
                assertPrice(trial, result, t, g, horizon.hours(t));
              }
            }
          }
        });
  }

  /** The optimum is convex, so a price lies between the differences to either side. */
  private void assertPrice(SetPointTrial trial, Result result, int t, int g, double hours) {
    int bus = trial.grid().generators().get(g).bus();
    int position = trial.grid().buses().stream().map(Bus::number).toList().indexOf(bus);
    double price = t == 0 ? result.lmp()[position] : result.ahead().get(t - 1).generatorPrices()[g];
    Result less = trial.dispatcher().dispatch(drawing(trial.snapshot(), t, bus, -STEP_MW));
    Result more = trial.dispatcher().dispatch(drawing(trial.snapshot(), t, bus, STEP_MW));
    if (Stream.of(less, more)
        .allMatch(
            it ->
                proven(it)
                    && it.status() != Status.UNBALANCED
                    && it.overloads().isEmpty() == result.overloads().isEmpty()
                    && (t == 0 || it.ahead().get(t - 1).status() != Status.UNBALANCED))) {
      double below = (result.horizonCost() - less.horizonCost()) / STEP_MW / hours;
      double above = (more.horizonCost() - result.horizonCost()) / STEP_MW / hours;
      double slack =
          0.01 + 1e-6 * Math.abs(price) + 1e-11 * Math.abs(result.horizonCost()) / STEP_MW / hours;
      assertThat(price).as("bus %d in interval %d", bus, t).isBetween(below - slack, above + slack);
      reached.note(t == 0 ? "a sharp price" : "a sharp later price", above - below < 0.01);
      reached.note("a negative price", price < -1);
    }
  }

  /** Returns a horizon in which a bus draws more in one interval. */
  private static Snapshot drawing(Snapshot given, int t, int bus, double moreMw) {
    int[] buses =
        IntStream.concat(Arrays.stream(given.busIds()), IntStream.of(bus)).distinct().toArray();
    List<Snapshot> intervals = SlowHorizon.intervalsOf(given);
    List<double[]> loadsMw =
        intervals.stream().map(it -> Arrays.copyOf(it.loadMw(), buses.length)).toList();
    loadsMw.get(t)[Arrays.stream(buses).boxed().toList().indexOf(bus)] += moreMw;
    return new Snapshot(
        buses,
        loadsMw.get(0),
        given.branchesOut(),
        given.generatorsOut(),
        given.generatorLimits(),
        given.generatorsIn(),
        given.branchesIn(),
        given.generatorOffers(),
        given.generatorOutputs(),
        given.branchRatings(),
        given.reserveRequirements(),
        given.interfaceLimits(),
        given.intervalMinutes(),
        0,
        null,
        given.generatorTargets(),
        given.branchFlows(),
        IntStream.range(1, intervals.size())
            .mapToObj(i -> given.ahead().get(i - 1).withLoadMw(loadsMw.get(i)))
            .toList(),
        given.storage(),
        given.branchControls(),
        given.contingenciesOff(),
        given.constraints(),
        given.reserveOffers());
  }

  @Test
  void amongTheCheapestPlansTheResultMovesLeast() {
    forEach(
        SetPointTrial::tied,
        false,
        trial -> {
          HorizonVerdict verdict = verdict(trial);
          verdict.assertRampsAndEnergy();
          verdict.assertOptimal();
          verdict.assertLeastMove();
          assertThat(trial.dispatch().solver()).isEqualTo(SolvedBy.OWN);
        });
  }

  /** The shuffled snapshot also spells out all that its later intervals left out. */
  @Test
  void shufflingTheRowsMovesNothing() {
    forEach(
        SetPointTrial::tied,
        false,
        trial -> {
          Result result = trial.dispatch();
          if (result.status() == Status.UNBALANCED && !trial.grid().dcLines().isEmpty()) {
            // No rule says which of two islands that a DC line joins goes short.
            return;
          }
          var shuffled = new Shuffled(trial.grid(), trial.random().nextLong());
          try (var other =
              Dispatcher.forGrid(
                  shuffled.grid(),
                  shuffled.security(trial.dispatcher().security()),
                  trial.dispatcher().settings())) {
            Result again = other.dispatch(shuffled.snapshot(trial.snapshot()));
            for (int t = 0; t <= result.ahead().size(); t++) {
              assertThat(outputsMw(again, t))
                  .as("interval %d, with a gap of %s", t, result.gapBound())
                  .containsExactly(shuffled.byUnit(outputsMw(result, t)), within(1e-4));
            }
            assertThat(again.reserveMw())
                .as("reserves")
                .containsExactly(shuffled.byUnit(result.reserveMw()), within(1e-4));
            assertThat(again.dcLinesMw())
                .as("DC lines")
                .containsExactly(shuffled.byDcLine(result.dcLinesMw()), within(1e-4));
            reached.note(
                "a plan with a store", !result.ahead().isEmpty() && result.storageMwh().length > 0);
          }
        });
  }

  @Test
  void aResultDependsOnNoEarlierSnapshotAndNoOtherThread() {
    forEach(
        SetPointTrial::tied,
        false,
        trial -> {
          Result fresh;
          try (Engine engine = engine(trial)) {
            fresh = engine.dispatch(trial.snapshot());
          }
          Runnable again =
              () -> {
                trial.dispatcher().dispatch(trial.snapshot().withAhead(List.of()));
                trial.dispatcher().dispatch(trial.snapshot().withStorage(List.of()));
                assertThat(trial.dispatch())
                    .usingRecursiveComparison()
                    .ignoringFields("computeMicros")
                    .isEqualTo(fresh);
              };
          var beside = CompletableFuture.runAsync(again, task -> new Thread(task).start());
          try {
            again.run();
          } finally {
            beside.join();
          }
          reached.note("a plan", !fresh.ahead().isEmpty());
        });
  }

  @Test
  void withLossesTheFirstIntervalCoversThemAndIsCheckedTruly() {
    forEach(
        SetPointTrial::resistive,
        true,
        trial -> {
          Result result = trial.dispatch();
          var verdict = new HorizonVerdict(trial, result, reached);
          verdict.assertRampsAndEnergy();
          verdict.assertFirstPhysics();
          Result alone = trial.dispatcher().dispatch(trial.snapshot().withAhead(List.of()));
          if (alone.status() != Status.UNBALANCED) {
            assertThat(result.status()).as("balanced on its own").isNotEqualTo(Status.UNBALANCED);
            if (alone.overloads().isEmpty() && !trial.dispatcher().settings().softLimits()) {
              assertThat(result.overloads()).as("within the limits on its own").isEmpty();
            }
          }
        });
  }

  @Test
  void withLossesAndNothingToJoinTheIntervalsTheFirstIsAsOnItsOwn() {
    forEach(
        SetPointTrial::resistive,
        true,
        trial -> {
          double[] nowMw = trial.dispatch().generationMw();
          Snapshot free =
              trial
                  .snapshot()
                  .withStorage(List.of())
                  .withBranchFlows(List.of())
                  .withGeneratorOutputs(
                      IntStream.range(0, nowMw.length)
                          .mapToObj(g -> new GeneratorOutput(g + 1, nowMw[g], 1e4, 1e4))
                          .toList());
          Result result = trial.dispatcher().dispatch(free);
          Result alone = trial.dispatcher().dispatch(free.withAhead(List.of()));
          // Where a price is negative, wasting power pays and there are several optima.
          if (alone.status() != Status.UNBALANCED
              && alone.lmp() != null
              && Arrays.stream(alone.lmp()).allMatch(it -> it > -1e-9)) {
            double cost = trial.objective(alone);
            assertThat(result.status()).isEqualTo(alone.status());
            assertThat(trial.objective(result))
                .as("the first interval's cost")
                .isCloseTo(cost, within(1e-3 + 1e-5 * Math.abs(cost)));
            reached.note("losses", result.lossesMw() > 1 && !result.ahead().isEmpty());
          }
        });
  }
}
