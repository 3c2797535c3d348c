package org.deepopf.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Grids and their security, built in code. */
class GridTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Cost COST = new Cost.Polynomial(0, 10, 0);
  private static final Bus BUS = Bus.of(2, 50);
  private static final Generator UNIT = Generator.of(1, 0, 100, COST);
  private static final Branch LINE = Branch.of(1, 2, 0.1, 80);

  private static Grid grid(Bus second, Generator unit, Branch last) {
    return Grid.of(100, List.of(Bus.of(1, 0), second), List.of(unit), List.of(LINE, last));
  }

  private static Arguments refused(String message, ThrowingCallable making) {
    return arguments(message, making);
  }

  private static Arguments refused(String message, Bus bus) {
    return refused(message, () -> grid(bus, UNIT, LINE));
  }

  private static Arguments refused(String message, Generator unit) {
    return refused(message, () -> grid(BUS, unit, LINE));
  }

  private static Arguments refused(String message, Branch branch) {
    return refused(message, () -> grid(BUS, UNIT, branch));
  }

  static Stream<Arguments> faults() {
    Grid sound = grid(BUS, UNIT, LINE);
    return Stream.of(
        refused(
            "The grid has a base of 0.0 MVA", () -> Grid.of(0, List.of(BUS), List.of(), List.of())),
        refused("The grid has no buses", () -> Grid.of(100, List.of(), List.of(), List.of())),
        refused("Bus 1 is listed twice", Bus.of(1, 5)),
        refused("Bus 2 has a load of NaN MW", Bus.of(2, Double.NaN)),
        refused("Bus 2 has a shunt of Infinity MW", BUS.withShuntMw(INFINITY)),
        refused("Generator 1 is connected to bus 7", Generator.of(7, 0, 1, COST)),
        refused("Generator 1 has a maximum of 1.0E300 MW", Generator.of(1, 0, 1e300, COST)),
        refused("Generator 1 has a minimum of NaN MW", Generator.of(1, Double.NaN, 1, COST)),
        refused("Generator 1 has a minimum of 9.0 MW, above", Generator.of(1, 9, 1, COST)),
        refused(
            "Generator 1 has a cost that is not convex",
            Generator.of(1, 0, 1, new Cost.Polynomial(-1, 0, 0))),
        refused(
            "Generator 1 has a cost coefficient of NaN",
            Generator.of(1, 0, 1, new Cost.Polynomial(0, Double.NaN, 0))),
        refused(
            "Generator 1 has a piecewise-linear cost with no lines",
            Generator.of(1, 0, 1, new Cost.PiecewiseLinear(List.of()))),
        refused(
            "Generator 1 has a cost coefficient of Infinity",
            Generator.of(1, 0, 1, new Cost.PiecewiseLinear(List.of(new Cost.Line(INFINITY, 0))))),
        refused("Branch 2 is connected to bus 3", Branch.of(1, 3, 0.1, 80)),
        refused("Branch 2 starts and ends at bus 2", Branch.of(2, 2, 0.1, 80)),
        refused("Branch 2 has a reactance of NaN", Branch.of(1, 2, Double.NaN, 80)),
        refused("Branch 2 has a phase shift of Infinity", LINE.withShiftDeg(INFINITY)),
        refused("Branch 2 has a rating of 0.0 MW", Branch.of(1, 2, 0.1, 0)),
        refused("Branch 2 has a rating of NaN MW", LINE.withEmergencyRatingsMw(90, Double.NaN)),
        refused(
            "DC line 1 is connected to bus 9",
            () -> sound.withDcLines(List.of(DcLine.of(1, 9, 5, 5)))),
        refused(
            "DC line 1 has a transfer of NaN",
            () -> sound.withDcLines(List.of(DcLine.of(1, 2, 5, Double.NaN)))),
        refused(
            "The overload penalty is 0.0",
            () -> Security.singleOutages(sound).withOverloadPenalty(0)),
        refused(
            "The overload penalty is NaN",
            () -> Security.singleOutages(sound).withOverloadPenalty(Double.NaN)),
        refused(
            "The factor on the emergency rating is NaN",
            () -> new EmergencyRating(EmergencyRating.Column.A, Double.NaN)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void whatCannotBeDispatchedIsRefusedByName(String message, ThrowingCallable making) {
    assertThatThrownBy(making).isInstanceOf(InputException.class).hasMessageStartingWith(message);
  }

  @Test
  void aChangeKeepsEveryOtherFieldWhateverItsOrder() {
    Branch branch = LINE.withEmergencyRatingsMw(90, 95).withShiftDeg(3).withInService(false);
    assertThat(branch)
        .isEqualTo(LINE.withInService(false).withShiftDeg(3).withEmergencyRatingsMw(90, 95))
        .isNotEqualTo(LINE);
    assertThat(
            List.of(
                branch.reactancePu(),
                branch.shiftDeg(),
                branch.ratingMw(),
                branch.ratingBMw(),
                branch.ratingCMw()))
        .containsExactly(0.1, 3.0, 80.0, 90.0, 95.0);
    assertThat(BUS.withShuntMw(2).withReference(true).withInService(false))
        .isEqualTo(BUS.withInService(false).withReference(true).withShuntMw(2))
        .extracting(Bus::number, Bus::loadMw, Bus::shuntMw, Bus::reference, Bus::inService)
        .containsExactly(2, 50.0, 2.0, true, false);

    Snapshot loads = grid(BUS, UNIT, LINE).ownLoads();
    List<GeneratorLimit> limits = List.of(new GeneratorLimit(1, 0, 5));
    assertThat(
            List.of(
                loads
                    .withBranchesOut(List.of(2))
                    .withGeneratorsOut(List.of(1))
                    .withGeneratorLimits(limits),
                loads
                    .withGeneratorLimits(limits)
                    .withGeneratorsOut(List.of(1))
                    .withBranchesOut(List.of(2))))
        .containsOnly(new Snapshot(loads.busIds(), loads.loadMw(), List.of(2), List.of(1), limits));
  }

  @Test
  void skippingABranchKeepsTheContingenciesInWhichMoreTrips() {
    var pair = new Contingency("pair", List.of(1, 2), List.of());
    var withUnit = new Contingency("with a unit", List.of(1), List.of(1));
    var rating = new EmergencyRating(EmergencyRating.Column.B, 1);
    Security security =
        Security.of(List.of(Contingency.ofBranch(1), Contingency.ofBranch(2), pair, withUnit))
            .withOverloadPenalty(70)
            .withEmergencyRating(rating)
            .withoutOutagesOf(Set.of(1));
    assertThat(security.contingencies()).containsExactly(Contingency.ofBranch(2), pair, withUnit);
    assertThat(security.emergencyRating()).isEqualTo(rating);
    assertThat(security.overloadPenalty()).isEqualTo(70);
  }
}
