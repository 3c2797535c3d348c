package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.RandomMarkets;
import org.deepopf.grid.testing.SmallGrids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The rules of a market interval, on {@link SmallGrids#twinLines} and other grids that can be
 * solved by hand.
 */
class MarketRulesTest {

  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final Grid TWIN = SmallGrids.twinLines(30);
  private static final Security INTACT = Security.of(List.of());

  private static Snapshot load(double mw) {
    return Snapshot.of(new int[] {2}, new double[] {mw});
  }

  private static Result dispatch(
      Grid grid, Security security, Settings settings, Snapshot snapshot) {
    try (var dispatcher = Dispatcher.forGrid(grid, security, settings)) {
      return dispatcher.dispatch(snapshot);
    }
  }

  private static Result dispatch(Grid grid, Security security, Snapshot snapshot) {
    return dispatch(grid, security, Settings.defaults(), snapshot);
  }

  private static Grid twinWith(List<Generator> units, List<Branch> branches) {
    return Grid.of(100, TWIN.buses(), units, branches);
  }

  private static void assertClose(double[] actual, double... expected) {
    assertThat(actual).containsExactly(expected, within(1e-7));
  }

  private static GeneratorOffer offer(double[] upToMw, double... price) {
    return new GeneratorOffer(1, upToMw, price);
  }

  @Test
  void anOfferReplacesTheCostAndItsLastBlockHasNoEnd() {
    Result result =
        dispatch(
            TWIN,
            INTACT,
            load(180).withGeneratorOffers(List.of(offer(new double[] {40, 60}, -5, 35))));
    assertClose(result.generationMw(), 130, 50);
    assertClose(result.lmp(), 35, 35);
    assertThat(result.cost()).isCloseTo(-5 * 40 + 35 * 90 + 30 * 50 + 3, within(1e-7));
  }

  /** Unit 2 is dear, has the range 20 to 50 MW here, and ramps by 1 MW a minute in the case. */
  @ParameterizedTest
  @CsvSource({"40, , 35", "40, 0, 40", "40, 3, 25", "22, , 20", "90, , 50", "0, , 5"})
  void theMaximumWinsOverTheRampAndTheRampOverTheMinimum(
      double measuredMw, Double down, double setPointMw) {
    Grid grid =
        twinWith(
            List.of(
                TWIN.generators().get(0),
                TWIN.generators().get(1).withRampMwPerMin(OptionalDouble.of(1))),
            TWIN.branches());
    Snapshot snapshot =
        load(120)
            .withGeneratorLimits(List.of(new GeneratorLimit(2, 20, 50)))
            .withGeneratorOutputs(List.of(new GeneratorOutput(2, measuredMw, null, down)));
    assertClose(dispatch(grid, INTACT, snapshot).generationMw(), 120 - setPointMw, setPointMw);
  }

  @Test
  void reserveIsPricedAtTheEnergyThatItDisplacesAndItsLackLeavesTheStatusAlone() {
    Grid grid =
        twinWith(
                List.of(TWIN.generators().get(0).withReserve(2, 60), TWIN.generators().get(1)),
                TWIN.branches())
            .withReserveZones(List.of(new ReserveZone(30, List.of(1))));
    Security security = INTACT.withEnforced(Set.of(CaseLimit.RESERVES));
    Snapshot snapshot = load(120).withGeneratorLimits(List.of(new GeneratorLimit(1, 0, 130)));
    Result met = dispatch(grid, security, snapshot);
    assertClose(met.generationMw(), 100, 20);
    assertClose(met.reserveMw(), 30, 0);
    assertClose(met.reservePrices(), 2 + 30 - 10);
    assertClose(met.generatorReservePrices(), 22, 0);
    Result lacking =
        dispatch(
            grid,
            security,
            snapshot.withReserveRequirements(List.of(new ReserveRequirement(1, 75))));
    assertThat(lacking.status()).isEqualTo(Status.SECURE);
    assertClose(lacking.reserveShortMw(), 15);
    assertClose(lacking.reservePrices(), 1000);
    assertThat(lacking.cost()).isCloseTo(10 * 70 + 30 * 50 + 10 + 2 * 60, within(1e-7));
    assertThat(lacking.reserveShortCost()).isCloseTo(15_000, within(1e-6));
  }

  @Test
  void aRatingKeepsItsProportionAndLimitsABranchThatHadNone() {
    Security security =
        Security.singleOutages(TWIN)
            .withEmergencyRating(new EmergencyRating(EmergencyRating.Column.B, 1));
    Snapshot cool = load(120).withBranchRatings(List.of(new BranchRating(1, 70, null)));
    assertClose(dispatch(TWIN, security, cool).generationMw(), 91, 29);
    Result unrated =
        dispatch(
            twinWith(
                TWIN.generators(), List.of(Branch.of(1, 2, 0.1, FAR), Branch.of(1, 2, 0.1, FAR))),
            security,
            cool);
    assertClose(unrated.generationMw(), 70, 50);
    assertThat(unrated.coverage().unratedBranches()).isEqualTo(1);
  }

  @Test
  void equipmentThatIsBroughtInRunsAndItsOutageIsChecked() {
    Branch line = TWIN.branches().get(0);
    Grid grid =
        twinWith(
            List.of(TWIN.generators().get(0), TWIN.generators().get(1).withInService(false)),
            List.of(line, line.withInService(false)));
    Snapshot both = load(120).withBranchesIn(List.of(2)).withGeneratorsIn(List.of(2));
    Security usual = Security.singleOutages(grid);
    Result result = dispatch(grid, usual, both);
    assertClose(result.generationMw(), 100, 20);
    assertThat(result.contingenciesChecked()).isEqualTo(2);
    assertThat(dispatch(grid, Security.allOutages(grid), both).contingenciesChecked()).isEqualTo(4);
    assertThat(dispatch(grid, usual.withoutOutagesOf(Set.of(2)), both).coverage().uncheckedWorst())
        .isEqualTo("branch 2");
  }

  /** Bus 3 has no unit, and a DC line from bus 2 that loses a tenth. */
  @ParameterizedTest
  @CsvSource({
    "100, 45, 10, 11.111111111, 0",
    "100, 60, 10, 9000, 6",
    "340, 45, 8100, 9000, 36",
    "100, -5, 10, -100, -5"
  })
  void aShortagePriceReachesAsFarAsTheShortage(
      double loadMw, double beyondMw, double price, double priceBeyond, double imbalanceMw) {
    Grid grid =
        Grid.of(
                100,
                List.of(Bus.of(1, 0), Bus.of(2, 0), Bus.of(3, 0)),
                TWIN.generators(),
                List.of(Branch.of(1, 2, 0.1, FAR)))
            .withDcLines(List.of(DcLine.of(2, 3, 0, 0).withRange(0, 60, 0.1)));
    Settings settings =
        Settings.defaults().withShortagePrice(new Settings.ShortagePrice(9000, -100));
    Result result =
        dispatch(
            grid,
            INTACT.withEnforced(Set.of(CaseLimit.DCLINES)),
            settings,
            Snapshot.of(new int[] {2, 3}, new double[] {loadMw, beyondMw}));
    assertClose(result.lmp(), price, price, priceBeyond);
    assertThat(result.imbalanceMw()).isCloseTo(imbalanceMw, within(1e-7));
  }

  @Test
  void aBadFieldRejectsItsSnapshotByName() {
    Snapshot it = load(120);
    double nan = Double.NaN;
    double[] two = {40, 60};
    Map<Snapshot, String> reasons = new LinkedHashMap<>();
    reasons.put(
        it.withGeneratorOffers(List.of(offer(two, 20, 19))),
        "generatorOffers gives generator 1 a price of 19.0 in block 2");
    reasons.put(
        it.withGeneratorOffers(List.of(offer(two, nan, 19))),
        "generatorOffers gives generator 1 a price of NaN in block 1");
    reasons.put(
        it.withGeneratorOffers(List.of(offer(new double[] {60, 40}, 1, 2))),
        "generatorOffers gives generator 1 an upToMw of 40.0 in block 2");
    reasons.put(
        it.withGeneratorOffers(List.of(offer(two, 20))),
        "generatorOffers gives generator 1 2 upToMw and 1 prices");
    reasons.put(
        it.withGeneratorOffers(List.of(offer(new double[0]))),
        "generatorOffers gives generator 1 0 upToMw");
    reasons.put(
        it.withGeneratorOffers(List.of(offer(two, 1, 2), offer(two, 1, 2))),
        "generatorOffers lists generator 1 twice");
    reasons.put(
        it.withGeneratorOutputs(List.of(new GeneratorOutput(3, 1, null, null))),
        "generatorOutputs names row 3");
    reasons.put(
        it.withGeneratorOutputs(List.of(new GeneratorOutput(2, nan, null, null))),
        "generatorOutputs gives generator 2 an output of NaN");
    reasons.put(
        it.withGeneratorOutputs(List.of(new GeneratorOutput(2, 1, -1.0, null))),
        "generatorOutputs gives generator 2 a rampUpMwPerMin of -1.0");
    reasons.put(
        it.withGeneratorOutputs(List.of(new GeneratorOutput(2, 1, null, nan))),
        "generatorOutputs gives generator 2 a rampDownMwPerMin of NaN");
    reasons.put(
        it.withBranchRatings(List.of(new BranchRating(2, 0, null))),
        "branchRatings gives branch 2 a normalMw of 0.0");
    reasons.put(
        it.withBranchRatings(List.of(new BranchRating(2, 9, nan))),
        "branchRatings gives branch 2 an emergencyMw of NaN");
    reasons.put(
        it.withBranchesIn(List.of(1)).withBranchesOut(List.of(1)),
        "branchesIn and branchesOut both name branch 1");
    reasons.put(it.withGeneratorsIn(List.of(0)), "generatorsIn names row 0");
    reasons.put(
        it.withReserveRequirements(List.of(new ReserveRequirement(1, 5))),
        "reserveRequirements, but reserves are not enforced");
    reasons.put(
        it.withInterfaceLimits(List.of(new InterfaceLimit(1, 0, 5))),
        "interfaceLimits, but interfaces are not enforced");
    reasons.forEach(
        (snapshot, reason) ->
            assertThatThrownBy(() -> dispatch(TWIN, INTACT, snapshot))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason));
  }

  @Test
  void aZoneOrAnInterfaceMustExistAndBeGivenSense() {
    Grid grid =
        TWIN.withReserveZones(List.of(new ReserveZone(5, List.of(1))))
            .withInterfaces(List.of(new FlowInterface(7, List.of(1), -FAR, FAR)));
    Security security = INTACT.withEnforced(RandomMarkets.ALL_KINDS);
    Snapshot it = load(120);
    Map.of(
            it.withReserveRequirements(List.of(new ReserveRequirement(2, 5))),
            "names zone 2",
            it.withReserveRequirements(List.of(new ReserveRequirement(1, -5))),
            "gives zone 1 a requirement of -5.0",
            it.withInterfaceLimits(List.of(new InterfaceLimit(1, 0, 5))),
            "names interface 1",
            it.withInterfaceLimits(List.of(new InterfaceLimit(7, 6, 5))),
            "gives interface 7 the range 6.0 to 5.0")
        .forEach(
            (snapshot, reason) ->
                assertThatThrownBy(() -> dispatch(grid, security, snapshot))
                    .hasMessageContaining(reason));
  }
}
