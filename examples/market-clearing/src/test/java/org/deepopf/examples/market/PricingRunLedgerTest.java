package org.deepopf.examples.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.schemas.ForecastInterval;
import org.deepopf.schemas.LimitControl;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.MeasuredOutput;
import org.deepopf.schemas.OperatorConstraint;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Answers;
import org.deepopf.stream.internal.events.Snapshots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Hours that the engine itself has answered. Either branch must be able to carry the whole flow.
 *
 * <pre>
 *   G1 up to 300 MW ─ 1 ══ two branches of 100 MW ══ 2 ─ G2 up to 60 MW
 *          20 $/MWh                                  │   50 $/MWh
 *                                                   load
 * </pre>
 */
class PricingRunLedgerTest {
  private static final Branch LINE = Branch.of(1, 2, 0.1, 100).withResistancePu(0.02);
  private static final Grid GRID =
      Grid.of(
          100,
          List.of(Bus.of(1, 0).withReference(true), Bus.of(2, 100)),
          List.of(
              Generator.of(1, 0, 300, new Cost.Polynomial(0, 20, 0)),
              Generator.of(2, 0, 60, new Cost.Polynomial(0, 50, 0))),
          List.of(LINE, LINE));
  private static final Settings PLAIN = Settings.defaults();
  private static final Settings PRICED = PLAIN.withPricingRun(true);

  private final Ledger ledger = new Ledger();
  private Grid grid = GRID;
  private int offset;

  private static LoadSnapshot.Builder load(double mw) {
    return LoadSnapshot.newBuilder()
        .setGridId("g")
        .setSnapshotId("noon")
        .setTime(Instant.parse("2026-01-01T12:00:00Z"))
        .setBusIds(List.of(2))
        .setLoadMw(List.of(mw));
  }

  private Answer answer(LoadSnapshot.Builder builder, Settings settings) {
    LoadSnapshot snapshot = builder.setRevision(offset).build();
    try (var dispatcher = Dispatcher.forGrid(grid, Security.singleOutages(grid), settings)) {
      Answer answer =
          new Answers(dispatcher).of(snapshot, dispatcher.dispatch(Snapshots.toEngine(snapshot)));
      String place = "" + offset++;
      ledger.add(answer.dispatch(), place, place);
      ledger.add(answer.audit(), place);
      ledger.add(snapshot, place, new byte[0]);
      return answer;
    }
  }

  private List<String> statement() {
    return ledger.statement(Duration.ofHours(1)).stream()
        .map(it -> it.replaceAll(" +", " ").replace("2026-01-01T12:00:00Z ", ""))
        .toList();
  }

  /** 140 MW must flow. Once that is allowed, one more comes from G1, and the last from G2. */
  @Test
  void anOverloadedHourIsHeldBackUntilItHasAPricingRun() {
    answer(load(200), PLAIN);
    assertThat(statement())
        .contains("not settled: OVERLOADED, with no pricing run", "congestion rent 0.00")
        .last()
        .asString()
        .contains("prices: 1.", "--pricing-run");

    answer(load(200), PRICED);
    assertThat(statement())
        .endsWith(
            "10000.00 0.00 0.00 5800.00 4200.00 0.00 OVERLOADED PRICING RUN",
            "congestion rent 4200.00",
            "payments energy $ reserves $",
            "unit 1 2800.00 0.00",
            "unit 2 3000.00 0.00");
  }

  @Test
  void aShortageIsHeldBackOnlyIfAnotherIslandPaysForOverloads() {
    Settings scarce = PLAIN.withShortagePrice(new Settings.ShortagePrice(1000, 0));
    answer(load(400), scarce);
    assertThat(statement()).contains("400000.00 0.00 -40000.00 360000.00 0.00 0.00 UNBALANCED");

    Generator small = Generator.of(3, 0, 10, new Cost.Polynomial(0, 30, 0));
    grid =
        Grid.of(
            100,
            Stream.concat(GRID.buses().stream(), Stream.of(Bus.of(3, 0).withReference(true)))
                .toList(),
            Stream.concat(GRID.generators().stream(), Stream.of(small)).toList(),
            GRID.branches());
    LoadSnapshot.Builder both = load(0).setBusIds(List.of(2, 3)).setLoadMw(List.of(200.0, 15.0));
    answer(both, scarce);
    assertThat(statement()).contains("not settled: UNBALANCED, with no pricing run");

    answer(both, scarce.withPricingRun(true));
    assertThat(statement())
        .contains("25000.00 0.00 -5000.00 15800.00 4200.00 0.00 UNBALANCED PRICING RUN");
  }

  @Test
  void aSecureHourIsHeldBackIfItsPricesHoldALaterOverload() {
    var later = new ForecastInterval();
    later.setLoadMw(List.of(160.0));
    LoadSnapshot.Builder ramping =
        load(80)
            .setGeneratorOutputs(List.of(new MeasuredOutput(2, 0.0, 2.0, 2.0, null)))
            .setAhead(List.of(later));

    answer(ramping, PLAIN);
    assertThat(statement()).contains("not settled: PENALTY AHEAD, with no pricing run");

    answer(ramping, PRICED);
    assertThat(statement().get(1)).startsWith("1600.00 ").endsWith("0.00 PRICING RUN");
  }

  @Test
  void whatIsSwitchedOffShowsWhetherTheHourIsSettledOrNot() {
    List<LimitControl> free = List.of(new LimitControl(1, false, null, null));
    answer(load(150).setBranchControls(free).setContingenciesOff(List.of("branch 1")), PLAIN);
    assertThat(statement())
        .contains("3000.00 0.00 0.00 3000.00 0.00 0.00 (unmonitored branches: 1) (outages off: 1)");

    answer(load(200).setBranchControls(free), PLAIN);
    assertThat(statement())
        .contains("not settled: OVERLOADED, with no pricing run (unmonitored branches: 1)");
  }

  /**
   * The constraint is on both flows and G1's output. At a penalty of 10 $/MWh it pays to pass it.
   * The surplus from losses is r · f² · (lmp₁ + lmp₂) / 2 on each branch, whatever binds.
   */
  @ParameterizedTest
  @ValueSource(doubles = {10, 1000})
  void aConstraintOverOutputsLeavesTheSurplusFromLossesAsItIs(double penalty) {
    var storm =
        new OperatorConstraint(
            "Storm", List.of(1, 2), List.of(1.0, 1.0), List.of(1), List.of(1.0), 160.0, penalty);

    Answer answer = answer(load(130).setConstraints(List.of(storm)), PRICED.withLosses(true));

    List<Double> lmp = answer.dispatch().getLmp();
    double flowMw = answer.dispatch().getFlowsMw().get(0);
    String[] cells = statement().get(1).split(" ");
    double[] dollars = Stream.of(cells).limit(7).mapToDouble(Double::parseDouble).toArray();
    assertThat(answer.audit().getPricingRun()).isEqualTo(penalty == 10);
    assertThat(answer.audit().getBinding()).isNotEmpty();
    assertThat(dollars[6])
        .isCloseTo(0.02 * flowMw * flowMw / 100 * (lmp.get(0) + lmp.get(1)), within(0.05));
    assertThat(dollars[0] + dollars[1])
        .isCloseTo(dollars[3] + dollars[4] + dollars[6], within(0.03));
  }
}
