package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.testing.ExplanationVerdict;
import org.deepopf.grid.testing.SharedData;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An overloaded hour of 2,000 buses, in which every third branch is held to 85 % of its ratings.
 */
@Slow
class TexasExplainedTest {

  @ParameterizedTest(name = "losses: {0}, pricing run: {1}")
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void everyPriceAddsUpAndEveryMarginalUnitIsWorthItsOffer(boolean losses, boolean pricingRun) {
    Settings settings = Settings.defaults().withLosses(losses).withPricingRun(pricingRun);
    try (var dispatcher = Dispatcher.forCase(SharedData.file("streams/texas.m"), settings)) {
      Snapshot hour =
          dispatcher
              .caseLoads()
              .withBranchControls(
                  IntStream.rangeClosed(1, dispatcher.grid().branches().size() / 3)
                      .mapToObj(i -> BranchControl.of(3 * i).withLimitShare(0.85))
                      .toList());
      Result result = dispatcher.dispatch(hour);
      assertThat(result.status()).isEqualTo(Status.OVERLOADED);
      assertThat(result.pricingRun()).isEqualTo(pricingRun);
      assertThat(result.binding()).hasSizeGreaterThan(10);
      GridAnalysis analysis = dispatcher.analyse(hour, result);
      for (int bus = 0; bus < result.lmp().length; bus++) {
        int number = dispatcher.grid().buses().get(bus).number();
        ExplanationVerdict.assertAddsUp(analysis.explainPrice(number, result), result.lmp()[bus]);
      }
      List<Integer> marginal =
          analysis.explainPrice(result.islands().get(0).referenceBus(), result).marginalUnits();
      assertThat(marginal).isNotEmpty();
      // A pricing run's own dispatch is not published.
      for (int row : pricingRun ? List.<Integer>of() : marginal) {
        SetPointExplanation unit = analysis.explainSetPoint(row, result);
        assertThat(unit.worth())
            .as("unit %d", row)
            .isBetween(unit.offerBelow() - 0.05, unit.offerAbove() + 0.05);
      }
    }
  }
}
