package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.TwoLines.assertNear;
import static org.deepopf.engine.TwoLines.dispatch;
import static org.deepopf.engine.TwoLines.load;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The pricing run and hubs, on {@link TwoLines}. A load of 170 MW overloads each line by 10 MW. */
class PricingRunTest {
  private static final Settings PRICING = Settings.defaults().withPricingRun(true);

  @Test
  void anOverloadedResultKeepsItsSetPointsAndLosesItsPenalties() {
    assertNear(dispatch(load(170)).lmp(), 10, 10_010);

    Result result = dispatch(load(170), PRICING);

    assertThat(result.status()).isEqualTo(Status.OVERLOADED);
    assertThat(result.pricingRun()).isTrue();
    assertNear(result.generationMw(), 110, 60);
    assertNear(result.lmp(), 10, 30);
    assertThat(result.overloadCost()).isCloseTo(20 * 5000, within(1e-4));
    assertThat(result.binding())
        .isNotEmpty()
        .allSatisfy(it -> assertNear(new double[] {it.flowMw(), it.limitMw()}, 110, 100));
  }

  @Test
  void aSecureResultNeedsNoSecondSolve() {
    Result result = dispatch(load(150), PRICING);

    assertThat(result.pricingRun()).isFalse();
    assertNear(result.lmp(), 10, 30);
  }

  @Test
  void aLaterOverloadOrShortageIsEased() {
    for (double laterMw : new double[] {170, 400}) {
      // Unit 2 climbs 5 MW an interval, and gives all that it can now for the sake of the next.
      Snapshot climbing =
          load(80)
              .withGeneratorOutputs(List.of(new GeneratorOutput(2, 20, 1.0, 1.0)))
              .withAhead(List.of(LaterInterval.unchanged().withLoadMw(new double[] {laterMw})));
      Result plain = dispatch(climbing);
      assertThat(plain.penaltyAhead()).isTrue();

      Result result = dispatch(climbing, PRICING);

      assertThat(result.status()).isEqualTo(Status.SECURE);
      assertThat(result.pricingRun()).isTrue();
      assertThat(result.penaltyAhead()).isFalse();
      assertNear(result.generationMw(), 55, 25);
      assertThat(result.horizonCost()).isEqualTo(plain.horizonCost());
      assertThat(result.ahead().get(0).status()).isEqualTo(plain.ahead().get(0).status());
      // One more MW from unit 2 then takes one more now, where it displaces unit 1.
      assertThat(result.ahead().get(0).generatorPrices()[1])
          .isCloseTo(30 + (30 - 10), within(1e-6));
    }
  }

  @Test
  void aHubHasTheWeightedMeanOfItsPrices() {
    Settings settings = PRICING.withHubs(List.of(new Hub("both", Map.of(1, 1.0, 2, 3.0))));

    assertThat(dispatch(load(170), settings).hubPrices().get("both")).isCloseTo(25, within(1e-6));
    assertThat(dispatch(load(500), settings).hubPrices()).isEmpty();
  }

  @Test
  void aBusWithoutPowerDoesNotDragItsHubDown() {
    Settings settings = PRICING.withHubs(List.of(new Hub("both", Map.of(1, 1.0, 2, 3.0))));

    assertThat(dispatch(load(50).withBranchesOut(List.of(1, 2)), settings).hubPrices().get("both"))
        .isCloseTo(30, within(1e-6));
  }

  @Test
  void aHubWithABusThatTheCaseLacksIsRefused() {
    assertThatThrownBy(
            () -> TwoLines.open(PRICING.withHubs(List.of(new Hub("west", Map.of(3, 1.0))))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("west", "bus 3");
  }
}
