package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.function.Consumer;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.testing.ExplanationVerdict;
import org.deepopf.engine.testing.RandomControls;
import org.deepopf.engine.testing.RandomHorizons;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Slopes;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Markets with an operator's controls and every other feature, against one whole program and finite
 * differences. The tests of losses, ties, measured flows and look-aheads draw controls too.
 */
@Slow
class RandomControlsTest {
  private final Reached reached = new Reached();

  private void forEach(boolean losses, Consumer<SetPointTrial> test) {
    RandomControls.forEach(Settings.defaults().withLosses(losses), test);
    reached.assertAll();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCostIsThatOfOneWholeProgramAndThePaymentsBalance(boolean losses) {
    forEach(
        losses,
        trial -> {
          var verdict = new Verdict(trial, reached);
          verdict.assertPhysics();
          verdict.assertAnalysis();
          verdict.assertOptimal();
          verdict.assertPaymentsBalance();
          Result result = verdict.result();
          double general = trial.dispatcher().security().overloadPenalty();
          boolean hard = !trial.dispatcher().settings().softLimits();
          reached.note(
              "a limit passed at its price, beside a hard one that binds",
              hard
                  && kept(result)
                  && !result.overloads().isEmpty()
                  && result.binding().stream().anyMatch(it -> it.penalty() == null));
          reached.note(
              "a limit passed at more than the general penalty",
              result.overloads().stream()
                  .anyMatch(it -> it.penalty() != null && it.penalty() > general));
          reached.note(
              "a hard constraint that is broken",
              result.overloads().stream()
                  .anyMatch(it -> it.constraint() != null && it.penalty() == null));
          reached.note(
              "a secure dispatch on a constraint",
              result.status() == Status.SECURE
                  && result.binding().stream().anyMatch(it -> it.constraint() != null));
        });
  }

  @Test
  void highsAgreesAndIsNeverNeeded() {
    forEach(
        false,
        trial -> {
          Result own = trial.dispatch();
          assertThat(own.solver()).isEqualTo(SolvedBy.OWN);
          try (Engine engine =
              Engines.withoutModel(
                  trial.grid(), trial.dispatcher().security(), trial.dispatcher().settings())) {
            var verdict =
                new Verdict(trial, reached, engine.solveWithHighs(trial.snapshot()), trial.slow());
            verdict.assertPhysics();
            verdict.assertOptimal();
            verdict.assertPaymentsBalance();
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pricesAreWhatOneMoreMegawattCosts(boolean losses) {
    forEach(
        losses,
        trial -> {
          var verdict = new Verdict(trial, reached);
          // With losses and a negative price, wasting power pays and there are several optima.
          if (losses ? verdict.convex() : verdict.result().status() != Status.UNBALANCED) {
            var slopes = new Slopes(trial, verdict.result(), 0.05, reached);
            slopes.assertBusPrices();
            slopes.assertConstraintPrices();
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyPriceAndSetPointIsExplained(boolean losses) {
    Settings scarce = Settings.defaults().withShortagePrice(new Settings.ShortagePrice(9000, -100));
    RandomControls.forEach(scarce.withLosses(losses), this::assertExplained);
    RandomControls.forEach(scarce.withLosses(losses).withPricingRun(true), this::assertExplained);
    RandomHorizons.forEach(SetPointTrial::resistive, losses, this::assertExplained);
    reached.assertAll();
  }

  private void assertExplained(SetPointTrial trial) {
    Result result = trial.dispatch();
    var verdict = new ExplanationVerdict(trial, result, reached);
    for (int bus = 0; bus < trial.grid().buses().size() && result.lmp() != null; bus++) {
      if (trial.grid().buses().get(bus).inService()) {
        verdict.assertPrice(bus);
      }
    }
    for (int g = 0; g < result.generationMw().length; g++) {
      verdict.assertSetPoint(g);
    }
  }
}
