package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.HorizonVerdict.outputsMw;
import static org.deepopf.engine.testing.HorizonVerdict.proven;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.testing.HorizonVerdict;
import org.deepopf.engine.testing.RandomHorizons;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Shuffled;
import org.deepopf.engine.testing.Slopes;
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
            assertThat(kept(result)).isEqualTo(kept(alone));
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
          var slopes = new Slopes(trial, result, STEP_MW, reached);
          slopes.assertBusPrices();
          slopes.assertConstraintPrices();
          reached.note("a negative price", Arrays.stream(result.lmp()).anyMatch(it -> it < -1));
        });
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
            if (kept(alone) && !trial.dispatcher().settings().softLimits()) {
              assertThat(kept(result)).as("within the limits on its own").isTrue();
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
