package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.SharedData;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code dispatch} with later intervals and stores, on the example of a battery. Unit 1 gives up to
 * 100 MW at 20 $/MWh, and unit 2 more at 50. Unit 3 draws up to 20 MW, and keeps 0.9 each way. The
 * example's loads are 60, 70, 150 and 90 MW, for an hour each.
 */
class RollingCommandTest {
  private static final Path EXAMPLE = Run.root().resolve("examples/battery");
  private static final Path GRID = EXAMPLE.resolve("battery.m");
  private static final Path LOADS = EXAMPLE.resolve("loads.csv");
  private static final String STORES = "--storage=" + EXAMPLE.resolve("stores.csv");

  @TempDir Path folder;

  private static String row(String time, double loadMw, String more) {
    return "{'time':'2026-01-15T%s:00Z','busIds':[2],'loadMw':[%s]%s}\n"
        .formatted(time, loadMw, more)
        .replace('\'', '"');
  }

  private static String store(int generator, double energyMwh) {
    return ",'storage':[{'generator':%d,'energyMwh':%s,'minMwh':0,'maxMwh':60,'chargeEfficiency':0.9,'dischargeEfficiency':0.9}]"
        .formatted(generator, energyMwh);
  }

  private static Run example(Object... options) {
    return Run.of(
        Stream.concat(Stream.of("dispatch", "--case", GRID, LOADS), Stream.of(options)).toArray());
  }

  private static Run piped(String rows, Object... options) {
    Stream<Object> command = Stream.of("dispatch", "--case", GRID, "-");
    return Run.withInput(rows, Stream.concat(command, Stream.of(options)).toArray());
  }

  private static String summary(Run run) {
    return Shown.text(run.out());
  }

  /** Returns a figure of each dispatch, with -1 for a rejected row. */
  private static double[] figures(Run run, String field) {
    return run.json().stream()
        .mapToDouble(it -> it.at("/dispatch/" + field).asDouble(-1))
        .toArray();
  }

  private static void assertFigures(Run run, String field, double... expected) {
    assertThat(figures(run, field))
        .as(field + "; " + run.err())
        .containsExactly(expected, within(1e-4));
  }

  private static List<String> plannedTimes(JsonNode line) {
    return line.at("/dispatch/ahead").findValuesAsText("time").stream()
        .map(it -> it.substring(11, 16))
        .toList();
  }

  @Test
  void theBatteryChargesForThePeakThatItSees() {
    Run run = example("--look-ahead=3", STORES);

    assertFigures(run, "generationMw/2", -20, -20, 32.4, 0);
    assertFigures(run, "storageMwh/0", 18, 36, 0, 0);
    assertFigures(run, "horizonCost", 8080, 6480, 4680, 1800);
    assertThat(plannedTimes(run.json().get(0))).containsExactly("17:00", "18:00", "19:00");
    assertThat(run.json().get(0).at("/audit/settings").toString())
        .contains("\"follow\":\"true\"", "\"lookAhead\":\"3\"");
    assertThat(run.err()).doesNotContain("No energy limit");

    assertFigures(example("--look-ahead=1", STORES), "generationMw/2", 0, -20, 16.2, 0);
    assertFigures(example(STORES), "generationMw/2", 0, 0, 0, 0);
  }

  @Test
  void rowsOfFiveMinutesStoreATwelfth() {
    String rows = row("00:00", 60, "") + row("00:05", 70, "") + row("00:10", 150, "");

    assertFigures(piped(rows, "--look-ahead=2", STORES), "storageMwh/0", 1.5, 3, 0);
  }

  /**
   * PyPSA's day of 73 buses and three stores, with each hour written as a row that stands alone.
   */
  @Slow
  @Test
  void aDayInRowsCostsWhatPypsaFinds() throws IOException {
    var json = new ObjectMapper();
    var row = (ObjectNode) json.readTree(SharedData.file("horizon/pypsa-day.jsonl").toFile());
    JsonNode ahead = row.remove("ahead");
    row.remove(List.of("intervalMinutes", "snapshotId"));
    var rows = new StringBuilder(row.put("time", Instant.EPOCH.toString()) + "\n");
    for (int hour = 1; hour <= ahead.size(); hour++) {
      row.setAll((ObjectNode) ahead.get(hour - 1));
      rows.append(row.put("time", Instant.ofEpochSecond(3600L * hour).toString())).append('\n');
    }
    Path grid = SharedData.file("horizon/pypsa-day.m");
    JsonNode known = json.readTree(SharedData.file("horizon/pypsa-day.expected.jsonl").toFile());

    Run run = Run.withInput(rows.toString(), "dispatch", "--case", grid, "-", "--look-ahead=23");

    // Each plan goes on as the one before had it, so the hours that bind add up to the first plan.
    Offset<Double> near = within(1e-6 * known.get("horizonCost").asDouble());
    assertThat(figures(run, "horizonCost")[0]).isCloseTo(known.get("horizonCost").asDouble(), near);
    assertThat(DoubleStream.of(figures(run, "cost")).sum())
        .isCloseTo(known.get("horizonCost").asDouble(), near);
  }

  /** Unit 2 rises by 30 MW an hour, so it starts early, and unit 1 makes way. */
  @Test
  void aSlowUnitIsMovedInTime() {
    String slow =
        ",'generatorsOut':[3],'generatorOutputs':[{'generator':2,'mw':0,'rampUpMwPerMin':0.5}]";
    String rows = row("00:00", 80, slow) + row("01:00", 150, slow);

    assertFigures(piped(rows, "--look-ahead=0"), "unservedMw", 0, 20);
    assertFigures(piped(rows, "--look-ahead=1"), "generationMw/1", 20, 50);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ,'branchesOut':[9]                                                    | branch
          ,'generatorOffers':[{'generator':1,'upToMw':[1,2],'price':[9,8]}]     | price
          ,'intervalMinutes':0                                                  | intervalMinutes
          ,'storage':[{'generator':9,'energyMwh':0,'minMwh':0,'maxMwh':1,'chargeEfficiency':1,'dischargeEfficiency':1}] | storage
          ,'loadMw':                                                            | JSON
          """)
  void aBadRowIsRejectedAloneAndThePlansPassOverIt(String fault, String reason) {
    String rows =
        row("00:00", 60, "")
            + row("01:00", 70, fault)
            + row("02:00", 150, "")
            + row("03:00", 90, "");

    Run run = piped(rows, "--look-ahead=2", STORES);

    assertThat(run.exit()).isEqualTo(1);
    assertFigures(run, "generationMw/2", -20, -1, 16.2, 0);
    assertThat(run.json().get(1).at("/rejected/reason").asText()).contains("line 2", reason);
    assertThat(plannedTimes(run.json().get(0))).containsExactly("02:00", "03:00");
    assertThat(run.err()).contains("In 1 snapshot, the plan passes over a rejected row");
  }

  @Test
  void followingCarriesTheEnergyOnAndACorrectionStartsWhereItsRowDid() {
    String full = store(3, 60) + ",'intervalMinutes':60";
    String rows =
        row("00:00", 9, full)
            + row("01:00", 36, full)
            + row("01:00", 18, full + ",'revision':1")
            + row("02:00", 9, full);

    assertFigures(piped(rows, "--follow"), "storageMwh/0", 50, 10, 30, 20);
    assertFigures(piped(rows), "storageMwh/0", 50, 20, 40, 50);
  }

  @Test
  void tablesOfUnitsHoldInTheLaterIntervals() {
    Path available =
        Inputs.write(
            folder.resolve("available.csv"),
            "time,1\n"
                + "2026-01-15 16:00,100\n"
                + "2026-01-15 17:00,50\n"
                + "2026-01-15 18:00,200\n"
                + "2026-01-15 19:00,200\n");

    Run run = example("--look-ahead=3", STORES, "--available", available);

    assertFigures(run, "generationMw/2", -20, 16.2, 0, 0);
    assertThat(piped(row("16:00", 60, ",'ahead':[{}]"), "--available", available).err())
        .contains("tables of units set a snapshot's own interval, and not those of its ahead");
  }

  @Test
  void theCsvHasThePlanAndEachStore() {
    Map<String, String> first =
        SetPointResultsTest.firstRow(example("--look-ahead=3", STORES, "--format=csv"));

    assertThat(Double.valueOf(first.get("horizonCost"))).isCloseTo(8080, within(1e-4));
    assertThat(Double.valueOf(first.get("storageMwh_3"))).isCloseTo(18, within(1e-6));
    assertThat(first)
        .containsEntry("intervalsAhead", "3")
        .containsEntry("worstStatusAhead", "SECURE")
        .containsEntry("penaltyAhead", "false")
        .containsEntry("otherStorageMwh", "");
  }

  @Test
  void aStoreThatTheFirstRowLacksIsInAColumnForAllOthers() {
    String rows =
        row("00:00", 0, store(3, 7)) + row("01:00", 0, store(2, 8) + ",'generatorsOut':[3]");

    assertThat(piped(rows, "--format=csv").out().lines())
        .satisfiesExactly(
            it -> assertThat(it).contains(",storageMwh_3,otherStorageMwh,"),
            it -> assertThat(it).contains(",false,7.0,,0,"),
            it -> assertThat(it).contains(",false,,2=8.0,0,"));
  }

  /** It buys 40 MWh at 20 $/MWh, and sells 32.4 at 50. */
  @Test
  void theSummaryHasAStoresEnergyAndEarnings() {
    assertThat(summary(example("--look-ahead=3", STORES, "--format=table")))
        .contains(
            "All 4 snapshots are SECURE: every limit holds.",
            "cost, without penalties 8,080 $",
            "generator 3 (bus 2) 0.0 0.0 36.0 0.0",
            "generator 3 (bus 2) 40.0 32.4 820")
        .doesNotContain("does not start with", "another time", "penalised");
  }

  @Test
  void theSummarySaysWhereAStoresEnergyDoesNotAddUp() {
    String own = store(3, 60) + ",'generatorLimits':[{'generator':3,'minMw':-9,'maxMw':40}]";

    assertThat(summary(piped(row("00:00", 9, own) + row("01:00", 9, own), "--format=table")))
        .contains(
            "In 1 snapshot, a store does not start with what the one before left it",
            "In 2 snapshots, the stores were dispatched for another time")
        .doesNotContain("curtailed");
  }

  /** The battery buys the last 10 MWh at 0.81 of the balance penalty, and sells 8.1 at 9,000. */
  @Test
  void pricesThatHoldALaterPenaltyAreFlagged() {
    String rows = row("00:00", 290, "") + row("01:00", 400, "");

    Run run = piped(rows, "--look-ahead=1", STORES, "--format=table", "--shortage-price=9000");

    assertThat(summary(run))
        .contains(
            "In 1 snapshot, the plan has a later interval that is not secure.",
            "The prices in 1 of the 2 snapshots may include a penalty that the plan pays",
            "of that, penalised",
            "generator 3 (bus 2) 10.0 8.1 32,400 32,400");
  }

  @Test
  void earningsSayWhatTheyLeaveOutForLackOfPrices() {
    String rows = row("00:00", 60, "") + row("01:00", 400, "");

    assertThat(summary(piped(rows, "--look-ahead=1", STORES, "--format=table")))
        .contains(
            "generator 3 (bus 2) 20.0 16.2 -400",
            "leave out 1 snapshot with no prices, where the stores drew 0.0 and gave 16.2 MWh.");
  }

  /** It alone may hold the 5 MW of reserve, at 2 $/MWh for four hours. */
  @Test
  void aStoresReserveAddsToItsEarnings() throws IOException {
    Path grid =
        Inputs.write(
            folder.resolve("reserve.m"),
            Files.readString(GRID)
                + "mpc.reserves.zones = [0 0 1]; mpc.reserves.req = 5; mpc.reserves.cost = [0; 0;"
                + " 2];");

    assertThat(
            summary(
                Run.of(
                    "dispatch",
                    "--case",
                    grid,
                    LOADS,
                    "--look-ahead=3",
                    STORES,
                    "--enforce=reserves",
                    "--format=table")))
        .contains("of that, for reserve generator 3 (bus 2) 40.0 32.4 860 40");
  }

  @Slow
  @Test
  void thePageChartsAFewStoresApartAndManyTogether() throws IOException {
    Path page = folder.resolve("run.html");
    example("--look-ahead=3", STORES, "--report", page);
    assertThat(Files.readString(page)).contains("Stored energy", "</svg>generator 3 (bus 2)</li>");

    var stores = new StringBuilder(Files.readAllLines(EXAMPLE.resolve("stores.csv")).get(0));
    IntStream.rangeClosed(1, 7).forEach(row -> stores.append("\n" + row + ",900,0,900,1,1,0"));
    Path many = Inputs.write(folder.resolve("many.csv"), stores.toString());
    Path demo = Run.root().resolve("demo");
    Run.of(
        "dispatch",
        "--model",
        demo.resolve("bundle"),
        demo.resolve("day.csv"),
        "--to=2026-01-15T00:20",
        "--look-ahead=2",
        "--storage",
        many,
        "--report",
        page);
    assertThat(Files.readString(page)).contains("Stored energy", "</svg>all 7 stores</li>");
  }

  @Test
  void aLoneSnapshotShowsItsStoresAndItsPlan() {
    String own = store(3, 0) + ",'intervalMinutes':60,'ahead':[{'loadMw':[400]},{'loadMw':[50]}]";

    assertThat(summary(piped(row("00:00", 60, own), "--format=table")))
        .contains(
            "SECURE, with the reservations below.",
            "cost of the horizon 433,600.00 $",
            "generator 3 (bus 2) -20.0 0.0 18.0 -400",
            "2026-01-15 01:00 UNBALANCED 12,000 0.00 83.80 0.0",
            "2026-01-15 02:00 SECURE 1,000 0.00 0.00 0.0");
  }

  @Test
  void aBatteryWithNoEntryIsNamedOnce() {
    String warning = "No energy limit holds for generator 3 (bus 2)";

    assertThat(example().err()).containsOnlyOnce(warning);
    assertThat(summary(example("--look-ahead=2", "--format=table"))).containsOnlyOnce(warning);
    assertThat(Run.of("inspect", GRID, "--loads", LOADS).out()).containsOnlyOnce(warning);
  }

  @Test
  void inspectCountsAndChecksLaterIntervalsAndStores() {
    String rows =
        row("00:00", 60, store(3, 0) + ",'ahead':[{},{}]")
            + row("01:00", 60, store(3, 0))
            + row("02:00", 60, ",'ahead':[{'branchesOut':[9]}]");

    Run run = Run.withInput(rows, "inspect", GRID, "--loads", "-");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(Shown.text(run.out()))
        .contains("later intervals 0 to 2 stores 1 rejected 1", "line 3");
  }

  @Test
  void aCallThatCannotWorkIsRefused() {
    Map.of(
            example("--look-ahead=-1"), "--look-ahead",
            example("--look-ahead=100000"), "Give 0 to 288",
            Run.of("dispatch", "--case", GRID, "--look-ahead=2"), "from a file of loads",
            piped(row("00:00", 1, ""), "--storage=-"), "cannot both be standard input",
            example("--storage", LOADS), "generator,energyMwh")
        .forEach(
            (run, advice) -> {
              assertThat(run.exit()).isEqualTo(2);
              assertThat(run.err()).contains(advice);
              assertThat(run.out()).isEmpty();
            });
  }
}
