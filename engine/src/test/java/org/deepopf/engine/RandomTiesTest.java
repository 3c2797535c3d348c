package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.deepopf.engine.testing.CorrectedGrid;
import org.deepopf.engine.testing.LeastMove;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Shuffled;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;

/** Markets with many equal costs. */
@Slow
class RandomTiesTest {
  private final Reached reached = new Reached();

  @Test
  void shufflingTheRowsMovesNothing() {
    assertShufflingMovesNothing(Settings.defaults(), within(1e-3));
  }

  @Test
  void shufflingTheRowsMovesNothingWithLosses() {
    assertShufflingMovesNothing(Settings.defaults().withLosses(true), within(0.05));
  }

  private void assertShufflingMovesNothing(Settings settings, Offset<Double> near) {
    SetPointTrial.forEach(
        SetPointTrial::tied,
        settings,
        trial -> {
          Result result = trial.dispatch();
          var shuffled = new Shuffled(trial.grid(), trial.random().nextLong());
          try (var other =
              Dispatcher.forGrid(
                  shuffled.grid(), shuffled.security(trial.dispatcher().security()), settings)) {
            Result again = other.dispatch(shuffled.snapshot(trial.snapshot()));
            assertThat(again.status()).isEqualTo(result.status());
            if (result.status() == Status.UNBALANCED && !trial.grid().dcLines().isEmpty()) {
              // No rule says which of two islands that a DC line joins goes short.
              return;
            }
            if (settings.losses()
                && result.status() != Status.UNBALANCED
                && mayBeLocal(result, again)) {
              return;
            }
            if (hasTiedWays(trial.grid(), result) || hasTiedWays(shuffled.grid(), again)) {
              return;
            }
            assertThat(again.generationMw())
                .as("outputs")
                .containsExactly(shuffled.byUnit(result.generationMw()), near);
            assertThat(again.reserveMw())
                .as("reserves")
                .containsExactly(shuffled.byUnit(result.reserveMw()), near);
            assertThat(again.dcLinesMw())
                .as("DC lines")
                .containsExactly(shuffled.byDcLine(result.dcLinesMw()), near);
          }
          noteTies(trial, result);
        });
    reached.assertAll();
  }

  /** With losses, the optimum is one of several where a price is negative, or is not proven. */
  private boolean mayBeLocal(Result result, Result again) {
    return reached.rarely("unproven", result.lmp() == null)
        || reached.rarely("unproven", again.lmp() == null)
        || Arrays.stream(result.lmp()).anyMatch(price -> price < -1e-3);
  }

  /** The rule need not turn round a lossy DC line that is free, and idle at a price of 0. */
  private static boolean hasTiedWays(Grid grid, Result result) {
    List<Integer> buses = grid.buses().stream().map(Bus::number).toList();
    return result.lmp() != null
        && IntStream.range(0, result.dcLinesMw().length)
            .filter(k -> Math.abs(result.dcLinesMw()[k]) < 1e-9)
            .mapToObj(grid.dcLineRows()::get)
            .filter(
                it ->
                    it.inService()
                        && it.marginalLoss() != 0
                        && it.minMw() < 0
                        && it.cost().marginalAt(0) == 0)
            .anyMatch(it -> Math.abs(result.lmp()[buses.indexOf(it.fromBus())]) < 1e-6);
  }

  private void noteTies(SetPointTrial trial, Result result) {
    List<Generator> units = trial.grid().generators();
    CorrectedGrid slow = trial.slow();
    long[] freeAtPrice =
        IntStream.range(0, units.size())
            .filter(g -> result.lmp() != null && result.heldBy().get(g) == HeldBy.PRICE)
            .filter(g -> !(units.get(g).cost() instanceof Cost.Polynomial it && it.quadratic() > 0))
            .mapToLong(g -> Math.round(1e3 * result.lmp()[slow.at(units.get(g).bus())]))
            .toArray();
    boolean shared = Arrays.stream(freeAtPrice).distinct().count() < freeAtPrice.length;
    reached.note("units that share at one price", shared);
    reached.note("the same under congestion", shared && !result.binding().isEmpty());
    reached.note(
        "the same from measured outputs", shared && !trial.snapshot().generatorOutputs().isEmpty());
    reached.note(
        "reserve that a unit keeps",
        trial.snapshot().generatorOutputs().stream()
            .anyMatch(
                it ->
                    it.reserveMw() != null
                        && Math.abs(result.reserveMw()[it.generator() - 1] - it.reserveMw())
                            < 1e-3));
  }

  @Test
  void amongTheCheapestDispatchesTheResultMovesLeast() {
    SetPointTrial.forEach(
        SetPointTrial::tied,
        Settings.defaults(),
        trial -> {
          var verdict = new Verdict(trial, reached);
          verdict.assertPhysics();
          verdict.assertOptimal();
          Result result = verdict.result();
          if (result.status() != Status.UNBALANCED && !hasTiedWays(trial.grid(), result)) {
            var move = new LeastMove(verdict.slow(), result);
            LeastMove.Sums sums = move.find(!kept(result));
            assertThat(move.published()).isCloseTo(sums.least(), within(2e-3));
            reached.note("a tie that matters", sums.first() > sums.least() + 1);
            reached.note(
                "the same with overloads", sums.first() > sums.least() + 1 && !kept(result));
            noteTies(trial, result);
          }
        });
    reached.assertAll();
  }

  @Test
  void settlingTiesWithLossesKeepsThePhysicsAndTheCost() {
    SetPointTrial.forEach(
        SetPointTrial::tied,
        Settings.defaults().withLosses(true),
        trial -> {
          var verdict = new Verdict(trial, reached);
          verdict.assertPhysics();
          verdict.assertOptimal();
          noteTies(trial, verdict.result());
        });
    reached.assertAll();
  }
}
