package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.deepopf.engine.testing.CorrectedGrid;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.Bus;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;

/** Markets with losses and every other feature, against the slow way and finite differences. */
@Slow
class RandomLossesTest {
  private static final Settings LOSSES = Settings.defaults().withLosses(true);
  private static final double STEP_MW = 0.05;

  private final Reached reached = new Reached();

  private void forEachTrial(Consumer<SetPointTrial> test) {
    SetPointTrial.forEach(SetPointTrial::resistive, LOSSES, test);
    reached.assertAll();
  }

  @Test
  void theFlowsTheBalanceAndTheStatusFollowFromTheSetPoints() {
    forEachTrial(
        trial -> {
          var verdict = new Verdict(trial, reached);
          verdict.assertPhysics();
          verdict.assertAnalysis();
          reached.note("losses above 5 MW", verdict.result().lossesMw() > 5);
        });
  }

  @Test
  void theCostIsThatOfOneWholeProgram() {
    forEachTrial(trial -> new Verdict(trial, reached).assertOptimal());
  }

  @Test
  void loadPaysGenerationTheRentsAndASurplusFromLosses() {
    forEachTrial(trial -> new Verdict(trial, reached).assertPaymentsBalance());
  }

  @Test
  void pricesAreWhatOneMoreMegawattCosts() {
    forEachTrial(
        trial -> {
          var verdict = new Verdict(trial, reached);
          for (int i = 0; i < trial.snapshot().busIds().length && verdict.convex(); i++) {
            Result result = verdict.result();
            Result less = withMoreLoad(trial, i, -STEP_MW);
            Result more = withMoreLoad(trial, i, STEP_MW);
            if (Stream.of(less, more)
                .allMatch(it -> it.lmp() != null && kept(it) == kept(result))) {
              int bus = verdict.slow().at(trial.snapshot().busIds()[i]);
              double price = result.lmp()[bus];
              double below = (trial.objective(result) - trial.objective(less)) / STEP_MW;
              double above = (trial.objective(more) - trial.objective(result)) / STEP_MW;
              double slack = 0.01 + 1e-4 * Arrays.stream(result.lmp()).max().orElseThrow();
              assertThat(price).isBetween(below - slack, above + slack);
              reached.note(
                  "a sharp price that losses move",
                  above - below < 0.05 && Math.abs(result.lossPrices()[bus]) > 1);
              reached.note(
                  "a sharp price under congestion",
                  above - below < 0.05 && !result.binding().isEmpty());
            }
          }
        });
  }

  private static Result withMoreLoad(SetPointTrial trial, int i, double mw) {
    // A snapshot's loads are its own array, so they are moved in place.
    double[] loadMw = trial.snapshot().loadMw();
    double before = loadMw[i];
    loadMw[i] += mw;
    Result result = trial.dispatch();
    loadMw[i] = before;
    return result;
  }

  /** With no shadow prices, a bus pays the price of energy for the losses that it causes, too. */
  @Test
  void aLossPriceIsThePriceOfEnergyTimesTheMarginalLoss() {
    forEachTrial(
        trial -> {
          Result result = trial.dispatch();
          if (result.lmp() == null) {
            assertThat(result.lossPrices()).isEmpty();
            return;
          }
          CorrectedGrid slow = trial.slow();
          for (Bus it : trial.grid().buses().stream().filter(Bus::inService).toList()) {
            int bus = slow.at(it.number());
            double energyPrice = slow.islandOf(result, bus).energyPrice();
            double marginalLoss =
                (slow.drawing(result, bus, 0.01).lossesMw()
                        - slow.drawing(result, bus, -0.01).lossesMw())
                    / 0.02;
            Offset<Double> near = within(1e-3 + 1e-5 * Math.abs(energyPrice));
            assertThat(result.lossPrices()[bus]).isCloseTo(energyPrice * marginalLoss, near);
            if (result.binding().isEmpty()) {
              assertThat(result.lmp()[bus]).isCloseTo(energyPrice + result.lossPrices()[bus], near);
            }
            reached.note("a marginal loss of 10 %", Math.abs(marginalLoss) > 0.1);
            reached.note("no congestion", result.binding().isEmpty() && marginalLoss != 0);
            reached.note("congestion", !result.binding().isEmpty() && marginalLoss != 0);
          }
        });
  }

  @Test
  void noResultDependsOnAnEarlierOne() {
    forEachTrial(
        trial -> {
          Result later = trial.dispatch();
          try (var fresh =
              Dispatcher.forGrid(trial.grid(), trial.dispatcher().security(), LOSSES)) {
            assertThat(numbers(later))
                .isEqualTo(numbers(fresh.dispatch(trial.snapshot())))
                .isEqualTo(numbers(trial.dispatch()));
          }
          reached.note(
              "losses under congestion", later.lossesMw() > 1 && !later.binding().isEmpty());
        });
  }

  private static Object[] numbers(Result it) {
    return new Object[] {
      it.status(),
      it.generationMw(),
      it.reserveMw(),
      it.dcLinesMw(),
      it.flowsMw(),
      it.lossesMw(),
      it.lmp(),
      it.lossPrices(),
      it.binding(),
      it.gapBound(),
      it.iterations()
    };
  }
}
