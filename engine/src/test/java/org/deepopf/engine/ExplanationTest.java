package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.deepopf.engine.TwoLines.assertNear;
import static org.deepopf.engine.TwoLines.load;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Why a bus of {@link TwoLines} has its price, and a unit its set-point. */
class ExplanationTest {
  private static final NamedConstraint CAP =
      new NamedConstraint("cap", 96).withGenerators(new int[] {1}, new double[] {1});

  @Test
  void aPriceIsEnergyAndItsLimits() {
    Snapshot snapshot =
        load(150).withBranchControls(List.of(BranchControl.of(1).withLimitShare(0.95)));
    try (Dispatcher dispatcher = TwoLines.open(Settings.defaults())) {
      PriceExplanation why =
          dispatcher.analyse(snapshot).explainPrice(2, dispatcher.dispatch(snapshot));

      PriceExplanation.Part part = why.limits().get(0);
      assertNear(
          new double[] {why.lmp(), why.energy(), why.loss(), part.price(), part.shiftFactor()},
          30,
          10,
          0,
          20,
          -1);
      assertThat(part.limit().contingency().label()).isEqualTo("branch 2");
      assertThat(why.marginalUnits()).containsExactly(1, 2);
    }
  }

  @Test
  void aConstraintOnAnOutputHoldsItsUnitAndIsNoPartOfAnyPrice() {
    Snapshot snapshot = load(150).withConstraints(List.of(CAP));
    try (Dispatcher dispatcher = TwoLines.open(Settings.defaults())) {
      SetPointExplanation why =
          dispatcher.analyse(snapshot).explainSetPoint(1, dispatcher.dispatch(snapshot));

      assertThat(why.price().limits()).isEmpty();
      assertThat(why.ownLimits())
          .singleElement()
          .satisfies(it -> assertThat(it.limit().constraint()).isEqualTo("cap"));
      assertNear(
          new double[] {why.mw(), why.price().lmp(), why.worth(), why.offerAbove()},
          96,
          30,
          10,
          10);
    }
  }

  @Test
  void aUnitAtItsMaximumCanSetThePriceOfAPricingRun() {
    for (boolean pricingRun : new boolean[] {false, true}) {
      try (Dispatcher dispatcher = TwoLines.open(Settings.defaults().withPricingRun(pricingRun))) {
        PriceExplanation why =
            dispatcher.analyse(load(170)).explainPrice(2, dispatcher.dispatch(load(170)));

        assertThat(why.marginalUnits()).isEqualTo(pricingRun ? List.of(1, 2) : List.of(1));
      }
    }
  }

  @Test
  void aUnitAtTheEndOfABlockSetsNoPrice() {
    Snapshot snapshot =
        load(100)
            .withGeneratorOffers(
                List.of(new GeneratorOffer(1, new double[] {70, 300}, new double[] {10, 45})));
    try (Dispatcher dispatcher = TwoLines.open(Settings.defaults())) {
      SetPointExplanation why =
          dispatcher.analyse(snapshot).explainSetPoint(1, dispatcher.dispatch(snapshot));

      assertNear(
          new double[] {why.mw(), why.offerBelow(), why.offerAbove(), why.worth()}, 70, 10, 45, 30);
      assertThat(why.price().marginalUnits()).containsExactly(2);
    }
  }

  @Test
  void withoutPricesAUnitIsExplainedAndABusIsNot() {
    try (Dispatcher dispatcher = TwoLines.open(Settings.defaults())) {
      Result result = dispatcher.dispatch(load(500));
      GridAnalysis analysis = dispatcher.analyse(load(500));

      assertThat(analysis.explainSetPoint(2, result).heldBy()).isEqualTo(HeldBy.MAXIMUM);
      assertThatThrownBy(() -> analysis.explainPrice(2, result))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("UNBALANCED");
    }
  }

  @Test
  void theResultOfAnotherSnapshotIsRefused() {
    NamedConstraint storm = new NamedConstraint("storm", 47);
    try (Dispatcher dispatcher = TwoLines.open(Settings.defaults())) {
      Result result =
          dispatcher.dispatch(
              load(150)
                  .withConstraints(List.of(storm.withBranches(new int[] {1}, new double[] {1}))));
      GridAnalysis other =
          dispatcher.analyse(
              load(150)
                  .withConstraints(List.of(storm.withBranches(new int[] {1}, new double[] {2}))));

      assertThatThrownBy(() -> other.explainPrice(2, result))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("does not follow");
    }
  }
}
