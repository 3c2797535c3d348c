package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.reports.internal.sections.Remedies;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An operator's controls, hubs and the pricing run in what {@code dispatch} writes. On the worked
 * example's grid, 150 MW cost 20, 50 and 50 $/MWh, and 190 MW overload branch 1 by 5 MW after
 * either other branch trips.
 */
class ControlledResultsTest {
  private static final Path GRID = Run.root().resolve("examples/three-bus/three-bus.m");
  private static final String OFF =
      ",'branchControls':[{'branch':3,'monitored':false}],'contingenciesOff':['branch 2']";
  private static final String OFF_WORDS = "1 branch not monitored and 1 outage switched off";

  @TempDir Path folder;

  private static String row(int hour, double loadMw, String more) {
    return "{'time':'2026-01-01T%02d:00','busIds':[3],'loadMw':[%s]%s}\n"
        .formatted(hour, loadMw, more)
        .replace('\'', '"');
  }

  /** Caps unit 1, whose next MW saves 30 $/h. */
  private static String cap(String name, double maxMw, String more) {
    return ",'constraints':[{'name':'%s','generators':[1],'generatorFactors':[1],'maxMw':%s%s}]"
        .formatted(name, maxMw, more);
  }

  private static Run run(String rows, Object... options) {
    return Run.withInput(
        rows,
        Stream.concat(Stream.of("dispatch", "--case", GRID, "-"), Stream.of(options)).toArray());
  }

  /** Returns the summary and the page. */
  private List<String> shown(String rows, Object... options) throws IOException {
    Path page = folder.resolve("run.html");
    Run run =
        run(
            rows,
            Stream.concat(Stream.of("--format=table", "--report", page), Stream.of(options))
                .toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return List.of(Shown.text(run.out()), Shown.page(page).replace("&quot;", "\""));
  }

  private static List<String> column(Run run, String heading) {
    List<String> lines = run.out().lines().toList();
    int at = List.of(lines.get(0).split(",")).indexOf(heading);
    assertThat(at).as(heading).isNotNegative();
    return lines.stream().skip(1).map(it -> it.split(",", -1)[at]).toList();
  }

  private Path hubs() throws IOException {
    return Files.writeString(
        folder.resolve("hubs.csv"), "hub,bus,weight\nWest,1,3\nwest,2,1\n<b>City,3,0.2\n");
  }

  @Test
  void aHubHasTheWeightedMeanOfItsBusesPrices() throws IOException {
    String rows = row(0, 150, "") + row(1, 60, "") + row(2, 500, "");
    List<JsonNode> lines = run(rows, "--hubs", hubs()).json();
    assertThat(lines.get(0).at("/dispatch/hubPrices/West").asDouble())
        .isCloseTo(27.5, within(1e-9));
    assertThat(lines.get(2).at("/dispatch/hubPrices")).isEmpty();
    assertThat(lines.get(0).at("/audit/settings/hubs").asText()).matches("2 \\(\\p{XDigit}{8}\\)");

    Run csv = run(rows + row(3, 1, ",'branchesOut':[9]"), "--hubs", hubs(), "--format=csv");
    assertThat(csv.out().lines().findFirst().orElseThrow())
        .endsWith(",pricingRun,hubPrices_West,hubPrices_<b>City");
    assertThat(column(run(rows, "--hubs", hubs(), "--format=csv"), "hubPrices_West"))
        .containsExactly("27.5", "20.0", "");
    assertThat(
            csv.out()
                .lines()
                .map(it -> it.replaceAll("\"[^\"]*\"", "").split(",", -1).length)
                .distinct())
        .hasSize(1);

    assertThat(shown(rows, "--hubs", hubs()))
        .allSatisfy(it -> assertThat(it).contains("West 23.75 20.00 27.50"));
    assertThat(folder.resolve("run.html")).content().contains("&lt;b&gt;City");
    assertThat(shown(row(0, 150, ""), "--hubs", hubs()))
        .allSatisfy(it -> assertThat(it).contains("West 27.50"));
  }

  @Test
  void theAuditTellsOtherWeightsApart() throws IOException {
    JsonNode one = run(row(0, 150, ""), "--hubs", hubs()).json().get(0);
    Path other = Files.writeString(hubs(), Files.readString(hubs()).replace("1,3", "1,4"));
    assertThat(run(row(0, 150, ""), "--hubs", other).json().get(0).at("/audit/settings/hubs"))
        .isNotEqualTo(one.at("/audit/settings/hubs"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A,4,1 | the case has no bus 4",
        "A,1,0 | give no mean",
        "A,1,-1 | give no mean",
        ",1,1 | a name has 1 to 200"
      })
  void aBadHubStopsTheRun(String line, String message) throws IOException {
    Run run = run(row(0, 150, ""), "--hubs", Files.writeString(hubs(), "name,bus,share\n" + line));
    assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.err()).contains("hubs.csv", message);
  }

  @Test
  void hubsAreNeverIgnoredInSilence() throws IOException {
    Path bundle = Run.root().resolve("demo/bundle");
    assertThat(Run.of("evaluate", "--model", bundle, "--hubs", hubs()).err())
        .contains("Leave out --hubs");
    assertThat(Run.of("dispatch", "--model", bundle, "--hubs", hubs()).err())
        .contains("give --max-gap 0 beside --hubs");
    assertThat(
            Run.of("replay", "--suffix=a", "--model", bundle, "--case", GRID, "--hubs", hubs())
                .err())
        .contains("Give GRID=FILE, with one of demo, three-bus.");
    assertThat(run("", "--hubs", hubs(), "--hubs", hubs()).err()).contains("already has hubs");
    assertThat(run("", "--hubs", "three-bus=" + hubs(), "--out", hubs()).err())
        .contains("would overwrite");
  }

  @Test
  void constraintsAreTotalledByName() throws IOException {
    String rows =
        row(0, 150, cap("Storm", 70, ""))
            + row(1, 150, cap("Fire", 80, ""))
            + row(2, 150, cap("Storm", 60, ""));
    assertThat(shown(rows))
        .allSatisfy(
            it ->
                assertThat(it)
                    .contains(
                        "constraint \"Storm\" nothing: intact grid 2.00 3,900 30.00",
                        "constraint \"Fire\" nothing: intact grid 1.00 2,400 30.00")
                    .doesNotContain("interface 0"));
    assertThat(column(run(row(0, 100, cap("Storm", 70, "")), "--format=csv"), "worstBranchName"))
        .containsExactly("constraint Storm");
  }

  /** Unit 1 passes its cap by 20 MW, at 10 $/MWh. */
  @Test
  void aLimitsOwnPenaltyIsCountedAtItsPrice() throws IOException {
    String more = cap("Storm", 70, ",'penalty':10");
    assertThat(
            Double.parseDouble(
                column(run(row(0, 150, more), "--format=csv"), "overloadCost").get(0)))
        .isCloseTo(200, within(1e-6));
    assertThat(shown(row(0, 150, more)))
        .allSatisfy(
            it ->
                assertThat(it)
                    .contains(
                        "penalties 200.00 $/h",
                        "at its own penalty of 10 $/MWh",
                        "a secure dispatch may exist",
                        "the penalty that a snapshot gives")
                    .doesNotContain("5000"));
    assertThat(shown(row(0, 150, more) + row(1, 150, more)))
        .allSatisfy(it -> assertThat(it).contains("penalty on overloads 400 $"));
  }

  @Test
  void whatIsSwitchedOffStandsBesideEachStatus() throws IOException {
    String rows = row(0, 150, "") + row(1, 150, OFF);
    Run csv = run(rows, "--format=csv", "--look-ahead=1");
    assertThat(Stream.of("unmonitoredBranches", "outagesOff").map(it -> column(csv, it)))
        .containsOnly(List.of("0", "1"));
    assertThat(Stream.of("unmonitoredBranchesAhead", "outagesOffAhead").map(it -> column(csv, it)))
        .containsOnly(List.of("1", "0"));
    assertThat(csv.err())
        .contains(
            "In 1 snapshot, the status was found with " + OFF_WORDS,
            "later intervals were planned with " + OFF_WORDS,
            "They are those switched off.")
        .doesNotContain("inspect lists");
    assertThat(shown(rows))
        .allSatisfy(
            it ->
                assertThat(it)
                    .contains(
                        "SECURE, with the reservations below",
                        "SECURE, with 1 branch not monitored"));
    assertThat(shown(row(0, 150, ",'ahead':[{" + OFF.substring(1) + "}]")))
        .allSatisfy(it -> assertThat(it).contains("00:05 SECURE, with " + OFF_WORDS));
  }

  @Test
  void eachRowKeepsItsControlsWhenItIsFollowedOrPlanned() throws IOException {
    Path available =
        Files.writeString(
            folder.resolve("max.csv"),
            "time,2\n2026-01-01 00:00,180\n2026-01-01 01:00,180\n2026-01-01 02:00,180\n");
    String rows = row(0, 150, cap("Storm", 70, "")) + row(1, 150, "") + row(2, 150, OFF);
    for (String option : List.of("--follow", "--look-ahead=2", "--available=" + available)) {
      assertThat(run(rows, option).json())
          .as(option)
          .map(it -> Math.round(it.at("/dispatch/generationMw/0").asDouble()))
          .containsExactly(70L, 90L, 150L);
    }
    assertThat(run(rows, "--look-ahead=2").json().get(0).at("/dispatch/ahead"))
        .map(it -> Math.round(it.at("/generationMw/0").asDouble()))
        .containsExactly(90L, 150L);
  }

  @Test
  void theReportSaysWhereItsPricesComeFrom() throws IOException {
    for (String rows : List.of(row(0, 190, ""), row(0, 190, "") + row(1, 150, ""))) {
      assertThat(shown(rows))
          .allSatisfy(
              it -> assertThat(it).contains("include the penalty of 5000", "--pricing-run gives"));
      assertThat(shown(rows, "--pricing-run"))
          .allSatisfy(
              it ->
                  assertThat(it)
                      .contains("come from a pricing run")
                      .doesNotContain("include the penalty", "penalised", "--pricing-run gives"));
    }
    assertThat(
            column(
                run(row(0, 190, "") + row(1, 150, ""), "--pricing-run", "--format=csv"),
                "pricingRun"))
        .containsExactly("true", "false");
  }

  /** The ramp of unit 2 ties the first interval to a shortage in the second. */
  @Test
  void aPricingRunTakesALaterIntervalsPenaltyOutToo() throws IOException {
    String rows =
        row(
            0,
            60,
            ",'generatorOutputs':[{'generator':2,'mw':30,'rampUpMwPerMin':4,'rampDownMwPerMin':4}],'ahead':[{'loadMw':[290]}]");
    assertThat(shown(rows))
        .allSatisfy(it -> assertThat(it).contains("may include a penalty that the plan pays"));
    assertThat(shown(rows, "--pricing-run"))
        .allSatisfy(
            it -> assertThat(it).contains("come from a pricing run").doesNotContain("may include"));
  }

  @Test
  void aContingencyIsNamedByWhatItTrips() throws IOException {
    Path list =
        Files.writeString(
            folder.resolve("outages.csv"),
            "label,branches,generators\nGale,2,\nTrip,,1\nIce,2 3,\n");
    Object[] options = {"--contingencies", list, "--skip-contingencies=Ice"};
    assertThat(shown(row(0, 250, ""), options))
        .allSatisfy(
            it ->
                assertThat(it)
                    .contains(
                        "Gale (branch 2, bus 1 to 3)",
                        "after Trip (generator 1, bus 1)",
                        "The worst, Ice (branch 2, bus 1 to 3; branch 3, bus 2 to 3)"));
  }

  @Test
  void remediesAreFoundForASnapshotWithAnOutageOff() {
    Grid grid = CaseFile.read(GRID).grid();
    Snapshot snapshot =
        Snapshot.of(new int[] {3}, new double[] {190})
            .withContingenciesOff(List.of("branch 1"))
            .withBranchControls(List.of(BranchControl.of(2).withLimitShare(0.1)));
    try (var dispatcher =
        Dispatcher.forGrid(grid, Security.singleOutages(grid), Settings.defaults())) {
      assertThat(
              Remedies.of(dispatcher, snapshot, dispatcher.dispatch(snapshot)).overloadedIntact())
          .extracting(LimitFlow::branch, LimitFlow::limitMw)
          .containsExactly(tuple(2, 20.0));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'constraints':[{'name':'a','maxMw':1},{'name':'b'}] | constraints[1] needs name and maxMw",
        "'ahead':[{'constraints':[{'name':'a','maxMw':'x'}]}] | ahead[0].constraints[0].maxMw",
        "'constraints':[{'name':'a','maxMw':1,'penality':5}] | is not a field of constraints[0]",
        "'constraints':[{'name':'a','maxMw':1,'active':'no'}] | is not a field of constraints[0]",
        "'branchControls':[{'branch':1,'monitord':false}] | is not a field of branchControls[0]",
        "'reserveOffers':[{'generator':1,'price':2}] | reserveOffers[0] needs",
        "'contingencyOff':['branch 1'] | is not a field of a snapshot",
        "'ahead':[{'contigenciesOff':['Storm']}] | is not a field of ahead[0]"
      })
  void aBadEntryOrAMisspeltFieldRejectsItsSnapshot(String field, String reason) {
    assertThat(run(row(0, 150, "," + field)).json().get(0).at("/rejected/reason").asText())
        .contains(reason);
  }

  @Test
  void aControlMayHaveANote() {
    Run run =
        run(row(0, 150, ",'branchControls':[{'branch':1,'limitShare':0.9,'why':'a hot day'}]"));
    assertThat(run.json().get(0).at("/dispatch/generationMw/0").asDouble())
        .isCloseTo(81, within(1e-6));
  }
}
