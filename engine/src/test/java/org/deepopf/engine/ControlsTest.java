package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.TwoLines.assertNear;
import static org.deepopf.engine.TwoLines.dispatch;
import static org.deepopf.engine.TwoLines.load;

import java.util.List;
import org.deepopf.grid.Security;
import org.junit.jupiter.api.Test;

/** An operator's controls, on {@link TwoLines}. */
class ControlsTest {
  private static final NamedConstraint STORM =
      new NamedConstraint("storm", 47).withBranches(new int[] {1}, new double[] {1});

  @Test
  void aMarginHoldsALineBelowItsRating() {
    Result result =
        dispatch(load(150).withBranchControls(List.of(BranchControl.of(1).withLimitShare(0.95))));

    assertThat(result.status()).isEqualTo(Status.SECURE);
    assertNear(result.generationMw(), 95, 55);
    assertThat(result.binding())
        .singleElement()
        .satisfies(it -> assertThat(it.limitMw()).isEqualTo(95));
  }

  @Test
  void whatIsSwitchedOffIsCounted() {
    Result result =
        dispatch(
            load(150)
                .withBranchControls(List.of(BranchControl.of(1).withMonitored(false)))
                .withContingenciesOff(List.of("branch 1")));

    assertThat(result.status()).isEqualTo(Status.SECURE);
    assertNear(result.generationMw(), 150, 0);
    assertThat(result.contingenciesChecked()).isEqualTo(1);
    assertThat(result.coverage())
        .isEqualTo(new Coverage(1, 0, "branch 1", List.of(), 0, 0, List.of(), 0, 0, 1, 1));
  }

  @Test
  void aLimitWithItsOwnPenaltyGivesWayWhileTheOthersHold() {
    Result result =
        dispatch(
            load(150)
                .withBranchControls(
                    List.of(BranchControl.of(1).withLimitShare(0.92).withPenalty(5))));

    assertThat(result.status()).isEqualTo(Status.OVERLOADED);
    assertNear(result.generationMw(), 100, 50);
    assertThat(result.overloadCost()).isCloseTo(8 * 5, within(1e-6));
    assertThat(result.overloads())
        .singleElement()
        .satisfies(it -> assertThat(it.penalty()).isEqualTo(5));
    assertNear(result.binding().stream().mapToDouble(LimitFlow::shadowPrice).toArray(), 5, 15);
  }

  @Test
  void aHardLimitHoldsAtAnyPriceBesideASoftOneThatIsBroken() {
    Security cheap = Security.singleOutages(TwoLines.GRID).withOverloadPenalty(2);
    try (Dispatcher dispatcher = Dispatcher.forGrid(TwoLines.GRID, cheap, Settings.defaults())) {
      Result result =
          dispatcher.dispatch(
              load(150)
                  .withBranchControls(
                      List.of(BranchControl.of(1).withLimitShare(0.5).withPenalty(1))));

      assertNear(result.generationMw(), 100, 50);
      assertNear(result.lmp(), 10, 30);
    }
  }

  @Test
  void aConstraintIsPricedAndNamedAsAnInterfaceIs() {
    Result result = dispatch(load(150).withConstraints(List.of(STORM)));

    assertNear(result.generationMw(), 94, 56);
    LimitFlow limit = result.binding().get(0);
    assertThat(limit)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
        .isEqualTo(
            new LimitFlow(
                0, Contingency.INTACT, 47, 47, 40, LimitFlow.Kind.INTERFACE, 0, 1, "storm", null));
  }

  @Test
  void eachLaterIntervalHasItsOwnControls() {
    LaterInterval same = LaterInterval.unchanged();
    Result result =
        dispatch(
            load(150)
                .withConstraints(List.of(STORM))
                .withAhead(
                    List.of(
                        same,
                        same.withConstraints(List.of()),
                        same.withContingenciesOff(List.of("branch 1", "branch 2")))));

    assertNear(
        result.ahead().stream().mapToDouble(it -> it.generationMw()[0]).toArray(), 94, 100, 150);
    assertThat(result.ahead()).extracting(PlannedInterval::outagesOff).containsExactly(0, 0, 2);
  }

  @Test
  void aReactiveFlowThatTakesUpAWholeMarginIsNotLeftOut() {
    Snapshot measured =
        load(150)
            .withGeneratorOutputs(
                List.of(
                    new GeneratorOutput(1, 90, null, null), new GeneratorOutput(2, 60, null, null)))
            .withBranchFlows(List.of(new BranchFlow(1, 45, 96)))
            .withContingenciesOff(List.of("branch 1", "branch 2"));

    Result result =
        dispatch(measured.withBranchControls(List.of(BranchControl.of(1).withLimitShare(0.95))));

    assertThat(result.ignoredFlows()).isEmpty();
    assertThat(result.status()).isEqualTo(Status.OVERLOADED);
  }

  @Test
  void aLabelThatIsNotTheGridsIsRefused() {
    assertThatThrownBy(() -> dispatch(load(150).withContingenciesOff(List.of("line 1"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("contingenciesOff", "line 1", "branch 1");
  }
}
