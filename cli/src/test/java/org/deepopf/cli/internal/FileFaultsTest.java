package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.io.ContingencyFile;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.RawTexts;
import org.deepopf.grid.testing.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Small files that are easily misread, on a grid that costs 3,419 $/h at its own loads.
 *
 * <pre>
 *  G1 ─ 1 ─── 2 ─ G2
 *       │   ╱ │
 *       3 ─── 4      120 MW at 3, and 60 MW at 4
 * </pre>
 */
class FileFaultsTest {
  private static final Path GRID = file("grid4.m");

  @TempDir Path folder;

  private static Path file(String name) {
    return Inputs.file("files/" + name);
  }

  private static List<JsonNode> dispatch(Object... args) {
    Run run = Run.of(Stream.concat(Stream.of("dispatch"), Stream.of(args)).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json();
  }

  private static List<JsonNode> dispatches(Path loads) {
    return dispatch("--case", GRID, loads).stream().map(it -> it.get("dispatch")).toList();
  }

  private static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interval.csv              | 2026-01-15T00 2026-01-15T01 2026-01-15T11 2026-01-15T17 2026-01-15T18 | 2453
          interval-with-dates.csv   | 2026-01-14T23                             | 2453
          time-zone-column.csv      | 2026-01-15T23                             | 2453
          date-and-hour.csv         | 2026-01-15T00 2026-01-15T01 2026-01-15T02 | 2453
          several-time-columns.csv  | 2026-01-15T06 2026-01-15T07               | 2453
          year-month-day-period.csv | 2020-01-01T00 2020-01-01T01               | 2453
          step-numbers.csv          | 1970-01-01T00 1970-01-01T01 1970-01-01T02 | 2453
          unit-column.csv           | 2026-01-15T18                             | 3419
          several-loads-a-bus.csv   | 2026-01-15T01                             | 3419
          by-area.csv               | 2026-01-15T18                             | 3419
          """)
  void aLoadFileIsAnsweredAtItsTimes(String name, String hours, double firstCost) {
    List<JsonNode> lines = dispatch("--case", GRID, file(name));
    assertThat(lines)
        .map(it -> it.at("/dispatch/time").asText())
        .isEqualTo(Stream.of(hours.split(" ")).map(it -> it + ":00:00Z").toList());
    assertThat(lines.get(0).at("/dispatch/cost").asDouble()).isCloseTo(firstCost, within(1e-6));
    Path packed =
        Inputs.write(folder.resolve(name + ".gz"), Inputs.gzip(Inputs.text("files/" + name)));
    assertThat(dispatches(packed)).isEqualTo(dispatches(file(name)));
  }

  @Test
  void whatWasAssumedIsSaidAndStepsKeepTheirNumbers() {
    assertThat(Run.of("dispatch", "--case", GRID, file("date-and-hour.csv")).err())
        .contains("hours from 1 are read as hour-ending");
    assertThat(
            dispatch(
                "--case",
                GRID,
                file("step-numbers.csv"),
                "--start",
                "2026-01-01",
                "--step",
                "5m",
                "--from",
                "2026-01-01T00:05"))
        .map(it -> it.at("/dispatch/snapshotId").asText() + " " + it.at("/dispatch/time").asText())
        .containsExactly("1 2026-01-01T00:05:00Z", "2 2026-01-01T00:10:00Z");
  }

  @Test
  void aColumnThatIsNotUnderstoodStopsTheCommand() {
    Run run = Run.of("dispatch", "--case", GRID, file("lines-tripped.csv"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("--ignore-columns \"Lines tripped\"", "branchesOut");
    assertThat(
            dispatch(
                "--case", GRID, file("lines-tripped.csv"), "--ignore-columns", "Lines tripped"))
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "unit-conversion.m,3419",
    "self-loop.m,3419",
    "unlimited-unit.m,3419",
    "bus-type-0.m,3419",
    "parallel-ties.m,3583.5"
  })
  void aCaseHasItsCost(String name, double cost) {
    JsonNode line = dispatch("--case", file(name)).get(0);
    assertThat(line.at("/dispatch/cost").asDouble()).isCloseTo(cost, within(1e-6));
    assertThat(line.at("/dispatch/status").asText()).isEqualTo("SECURE");
  }

  @Test
  void parallelTiesShareTheirFlow() {
    double[] flowsMw =
        numbers(dispatch("--case", file("parallel-ties.m")).get(0).at("/dispatch/flowsMw"));
    assertThat(Arrays.copyOfRange(flowsMw, 5, 7))
        .containsExactly(new double[] {2.5, 2.5}, within(1e-6));
  }

  /**
   * With a third unit, the loss of unit 1 is shared as the island's load, 180 MW, is to that unit's
   * 60.
   */
  @Test
  void aUnitWithNoMaximumPicksUpAsIfItsMaximumWereTheLoad() {
    String text =
        Inputs.text("files/unlimited-unit.m")
            .replace("1 Inf 0;", "1 Inf 0;\n 4 0 0 0 0 1 100 1 60 0;")
            .replace("30 0;\n]", "30 0;\n 2 0 0 3 0 90 0;\n]");
    Grid grid = CaseFile.read(Inputs.write(folder.resolve("three.m"), text)).grid();
    try (var dispatcher =
        Dispatcher.forGrid(grid, Security.allOutages(grid), Settings.defaults())) {
      assertThat(
              dispatcher
                  .analyse(grid.ownLoads())
                  .after(Contingency.ofGenerator(1), new double[] {100, 80, 0})
                  .generationMw())
          .containsExactly(new double[] {0, 155, 25}, within(1e-9));
    }
  }

  @Test
  void aChangeTableMayNameItsConstants() {
    assertThat(
            ContingencyFile.read(file("change-table.m"), CaseFile.read(GRID).grid())
                .contingencies())
        .singleElement()
        .extracting(Contingency::branches)
        .isEqualTo(List.of(1));
  }

  @Test
  void aWorkbookGivesTheResultsOfItsTable() {
    String rows =
        Workbooks.row(1, "Loads")
            + Workbooks.row(3, "Date", "Hour", "3", "4")
            + Workbooks.row(4, "46037@1", "1", "100", "50")
            + Workbooks.row(5, "46037@1", "2", "110", "55")
            + Workbooks.row(6, "46037@1", "3", "120", "60");
    assertThat(
            dispatches(
                Inputs.write(folder.resolve("loads.xlsx"), Workbooks.zip(Workbooks.parts(rows)))))
        .isEqualTo(dispatches(file("date-and-hour.csv")));
  }

  @Test
  void aRejectedRowHasItsIdAndTimeInBothFormats() {
    String loads = "snapshotId,time,3,4\n=s,2026-01-15 18:00,x,1\nt,2026-01-15 19:00,1,1e9\n";
    assertThat(Run.withInput(loads, "dispatch", "--case", GRID, "-").json())
        .map(it -> it.at("/rejected/snapshotId").asText() + " " + it.at("/rejected/time").asText())
        .containsExactly("=s 2026-01-15T18:00:00Z", "t 2026-01-15T19:00:00Z");
    assertThat(Run.withInput(loads, "dispatch", "--case", GRID, "-", "--format", "csv").out())
        .contains("\n'=s,2026-01-15T18:00:00Z,REJECTED,", "\nt,2026-01-15T19:00:00Z,REJECTED,");
  }

  @Test
  void aBundleKeepsNamesAreasAndWhatIsNotModelled() {
    Path raw =
        Inputs.write(
            folder.resolve("grid.raw"),
            RawTexts.of(35).replace("1,0,0,10,'EAST'", "1,0,50,10,'EAST'"));
    assertThat(Run.of("dispatch", "--case", raw).err()).contains("--costs FILE");
    Path costs =
        Inputs.write(
            folder.resolve("costs.csv"), "bus,id,c2,c1,c0\n1,G1,0.01,10,0\n2,G2,0.02,30,0\n");
    Path bundle = folder.resolve("bundle");
    Run trained =
        Run.of(
            "train",
            raw,
            "--costs",
            costs,
            "--predict",
            "outputs",
            "--samples",
            200,
            "--epochs",
            2,
            "--hidden",
            8,
            "--out",
            bundle);
    assertThat(trained.exit()).as(trained.err()).isZero();
    Run run =
        Run.withInput(
            "time,EAST,WEST,branchesOut\n2026-01-01,120,60,1-2-A\n",
            "dispatch",
            "--model",
            bundle,
            "-",
            "--loads-by",
            "area",
            "--format",
            "csv",
            "--names",
            "--after-outage",
            "MAIN");
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.err()).contains("Not modelled: the desired interchange of areas (line ");
    assertThat(run.out())
        .contains(",generationMw_2 O'HARE G2,", ",lmp_3 MID/TOWN,", ",\"flowsMw_5 MAIN, 2-4-T1\",");
  }

  @Test
  void inspectChecksALoadFileAndAPointMap() {
    Path raw = Inputs.write(folder.resolve("grid.raw"), RawTexts.of(33));
    Path loads =
        Inputs.write(
            folder.resolve("loads.csv"),
            "time,3,4,branchesOut\n"
                + "2026-01-01 00:00,1,2,\n"
                + "2026-01-01 00:05,3,4,\n"
                + "2026-01-01 00:10,1,2,9\n");
    Path points =
        Inputs.write(
            folder.resolve("points.csv"), "tag,kind,id\na,load,SOUTH\nb,branch-status,MAIN\n");
    Run run = Run.of("inspect", raw, "--loads", loads, "--points", points, "--names");
    assertThat(run.exit()).as(run.err()).isEqualTo(1);
    assertThat(run.out().replaceAll(" +", " "))
        .contains(
            "snapshots that fit 2",
            "3.0 to 7.0 MW",
            "from one to the next 5 minutes",
            "rejected 1",
            "line 4: branchesOut",
            "branch-status points 1",
            "- bus 3 (MID/TOWN)",
            "area 2 WEST",
            "cost not known");
    Inputs.write(points, "tag,kind,id\na,load,9\n");
    assertThat(Run.of("inspect", raw, "--points", points).err())
        .contains("names bus 9, which is not in the case");
  }

  /** Unit 2 sets the price at its own bus, 32.8 $/MWh by its cost in the case. */
  @Test
  void theOffersThatFeedTakesHoldInTheirSpans() {
    Path offers =
        Inputs.write(
            folder.resolve("offers.csv"),
            "generator,validFrom,validUntil,upToMw,price\n"
                + "2,2026-01-01T00:00,2026-01-01T03:00,300,50\n"
                + "2,2026-01-01T01:00,2026-01-01T02:00,300,70\n");
    Path loads =
        Inputs.write(
            folder.resolve("loads.csv"),
            IntStream.range(0, 4)
                .mapToObj("2026-01-01 0%d:00,120,60\n"::formatted)
                .collect(Collectors.joining("", "time,3,4\n", "")));
    assertThat(
            dispatch("--case", GRID, loads, "--unit-offers", offers).stream()
                .mapToDouble(it -> it.at("/dispatch/lmp/1").asDouble())
                .toArray())
        .containsExactly(new double[] {50, 70, 50, 32.8}, within(1e-6));
  }
}
