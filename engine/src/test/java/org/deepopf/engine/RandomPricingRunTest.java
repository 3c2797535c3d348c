package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.HorizonVerdict.proven;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.testing.Eased;
import org.deepopf.engine.testing.RandomControls;
import org.deepopf.engine.testing.RandomHorizons;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Slopes;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.Bus;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The pricing run on random markets, against snapshots in which the test has raised what is broken.
 */
@Slow
class RandomPricingRunTest {
  /** It stays within the 0.01 MW that a raised limit has to spare. */
  private static final double STEP_MW = 0.002;

  private final Reached reached = new Reached();
  private int runs;
  private int failed;

  @AfterEach
  void fewRunsFail() {
    assertThat(failed).as("runs that found no prices").isLessThanOrEqualTo(runs / 100);
  }

  private static Result under(Settings settings, SetPointTrial trial) {
    try (var other = Dispatcher.forGrid(trial.grid(), trial.dispatcher().security(), settings)) {
      return other.dispatch(trial.snapshot());
    }
  }

  /**
   * Returns the result with a pricing run, which may differ from that without in its prices alone.
   */
  private Result priced(SetPointTrial trial) {
    runs++;
    Result plain = trial.dispatch();
    Result result = under(trial.dispatcher().settings().withPricingRun(true), trial);
    // The rounds of losses may find no prices, and then the set-points stand without any.
    if (trial.dispatcher().settings().losses() && result.lmp() == null && plain.lmp() != null) {
      failed++;
      assertThat(result.generationMw()).isEqualTo(plain.generationMw());
      return result;
    }
    var comparison =
        assertThat(result).usingRecursiveComparison().ignoringFields("computeMicros", "iterations");
    if (result.pricingRun()) {
      comparison.ignoringFields(
          "pricingRun",
          "lmp",
          "lossPrices",
          "reservePrices",
          "generatorReservePrices",
          "binding",
          "islands.energyPrice",
          "ahead.generatorPrices",
          "penaltyAhead");
    }
    comparison.isEqualTo(plain);
    boolean broken =
        !plain.overloads().isEmpty()
            || plain.ahead().stream()
                .anyMatch(it -> it.overloadMw() + it.unservedMw() + it.surplusMw() > 1e-4);
    if (plain.status() != Status.UNBALANCED && plain.lmp() != null) {
      assertThat(result.pricingRun()).as("a pricing run").isEqualTo(broken);
    }
    reached.note("a pricing run", result.pricingRun());
    return result;
  }

  /**
   * A run may shed less than it is allowed to, where a lower load would cost more or cannot be met.
   */
  private static boolean isShedInFull(Result result, Result eased) {
    return IntStream.range(0, result.ahead().size())
        .filter(t -> result.ahead().get(t).unservedMw() > 0)
        .mapToObj(eased.ahead()::get)
        .allMatch(it -> Arrays.stream(it.generatorPrices()).allMatch(price -> price >= 0));
  }

  private static boolean hasFlowsOf(Result one, Result other) {
    return IntStream.range(0, one.flowsMw().length)
        .allMatch(l -> Math.abs(one.flowsMw()[l] - other.flowsMw()[l]) < 0.2);
  }

  private void assertPricesOfTheEasedSnapshot(SetPointTrial trial, Result result) {
    Eased.of(trial, result)
        .map(trial::with)
        // Marginal losses are those of the published flows, which raised limits seldom move.
        .filter(
            eased ->
                !trial.dispatcher().settings().losses() || hasFlowsOf(result, eased.dispatch()))
        .filter(eased -> isShedInFull(result, eased.dispatch()))
        .ifPresent(
            eased -> {
              var slopes = new Slopes(eased, result, STEP_MW, reached);
              slopes.assertBusPrices();
              slopes.assertConstraintPrices();
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pricesAreThoseOfRaisedLimitsAndThePaymentsStillBalance(boolean losses) {
    RandomControls.forEach(
        Settings.defaults().withLosses(losses),
        trial -> {
          Result result = priced(trial);
          if (result.pricingRun() && result.status() != Status.UNBALANCED) {
            var verdict = new Verdict(trial, reached, result, trial.slow());
            verdict.assertAnalysis();
            verdict.assertPaymentsBalance();
            if (!losses || (verdict.convex() && new Verdict(trial, reached).convex())) {
              assertPricesOfTheEasedSnapshot(trial, result);
            }
          }
        });
    reached.assertAll();
  }

  @Test
  void laterOverloadsAndShortagesAreEasedLikewise() {
    RandomHorizons.forEach(
        seed -> SetPointTrial.resistive(seed).withDcLines(List.of()),
        false,
        any -> {
          SetPointTrial trial = any.with(any.snapshot().withBranchFlows(List.of()));
          Result result = priced(trial);
          if (result.pricingRun() && result.status() != Status.UNBALANCED && proven(result)) {
            assertPricesOfTheEasedSnapshot(trial, result);
            reached.note("a secure first interval", result.status() == Status.SECURE);
            reached.note(
                "a later shortage", result.ahead().stream().anyMatch(it -> it.unservedMw() > 1));
          }
        });
    reached.assertAll();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlanChangesInItsPricesAlone(boolean losses) {
    RandomHorizons.forEach(SetPointTrial::resistive, losses, this::priced);
    reached.assertAll();
  }

  @Test
  void aHubHasTheWeightedMeanOfThePublishedPrices() {
    RandomControls.forEach(
        Settings.defaults(),
        trial -> {
          List<Bus> buses = trial.grid().buses();
          Map<Integer, Double> weights = new HashMap<>();
          buses.forEach(it -> weights.put(it.number(), trial.random().nextDouble(0.1, 9)));
          Result result =
              under(
                  trial
                      .dispatcher()
                      .settings()
                      .withPricingRun(true)
                      .withHubs(List.of(new Hub("all", weights))),
                  trial);
          if (result.lmp() == null) {
            assertThat(result.hubPrices()).isEmpty();
            return;
          }
          double paid = 0;
          double weight = 0;
          for (int bus = 0; bus < buses.size(); bus++) {
            if (trial.slow().hasPower(bus)) {
              paid += weights.get(buses.get(bus).number()) * result.lmp()[bus];
              weight += weights.get(buses.get(bus).number());
            } else {
              reached.note("a bus without power", true);
            }
          }
          assertThat(result.hubPrices()).containsOnlyKeys("all");
          assertThat(result.hubPrices().get("all")).isCloseTo(paid / weight, within(1e-6));
          reached.note("a pricing run", result.pricingRun());
        });
    reached.assertAll();
  }
}
