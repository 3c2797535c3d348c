package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary states of a grid in which a bare SECURE, or a set-point, would mislead. */
class SecurityFaultsTest {
  @TempDir Path folder;

  private static Path input(String name) {
    return Inputs.file("security/" + name);
  }

  /** Dispatches a folder's case, with its contingencies and snapshots where it has them. */
  private static Run dispatch(String name, Object... more) {
    var args = new ArrayList<Object>(List.of("dispatch", "--case", input(name + "/case.m")));
    if (Files.exists(input(name + "/contingencies.csv"))) {
      args.addAll(List.of("--contingencies", input(name + "/contingencies.csv")));
    }
    if (Files.exists(input(name + "/snapshots.jsonl"))) {
      args.add(input(name + "/snapshots.jsonl"));
    }
    args.addAll(List.of(more));
    Run run = Run.of(args.toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  private static void assertHas(JsonNode line, Map<String, Object> values) {
    values.forEach(
        (path, value) -> {
          JsonNode found = line.requiredAt("/" + path);
          if (value instanceof Number number) {
            assertThat(found.doubleValue()).as(path).isCloseTo(number.doubleValue(), within(1e-6));
          } else {
            assertThat(found.isValueNode() ? found.asText() : found.toString())
                .as(path)
                .isEqualTo(value);
          }
        });
  }

  @Test
  void aUnitThatCannotRunPicksUpNothing() {
    assertThat(dispatch("pickup-phantom-reserve").json())
        .hasSize(2)
        .allSatisfy(
            it -> assertHas(it, Map.of("audit/status", "OVERLOADED", "audit/overloadMw", 100)));
  }

  @Test
  void aLossThatTheOtherUnitsCannotCoverIsNotSecureAndCarriesNoPenalty() {
    Run run = dispatch("no-reserve");
    assertHas(
        run.json().get(0),
        Map.of(
            "audit/status", "OVERLOADED",
            "audit/uncovered",
                "[{\"contingency\":\"unit 1\",\"shortMw\":90.0},{\"contingency\":\"unit"
                    + " 2\",\"shortMw\":90.0}]",
            "audit/overloadMw", 0,
            "audit/pickupExcessMw", 90,
            "dispatch/lmp/1", 20));
    assertThat(run.err()).contains("up to 90 MW short, after unit 1");
    assertThat(Run.of("inspect", input("no-reserve/case.m"), "--contingencies", "all").out())
        .contains("90.00 MW short after the outage of generator 2", "Put more units in service")
        .doesNotContain("secures");
  }

  @Test
  void aCircuitThatLeavesTheCheckIsShownWhereverTheStatusIs() {
    Run run = dispatch("trip-turns-secure");
    assertHas(run.json().get(0), Map.of("audit/status", "OVERLOADED", "audit/uncheckedOutages", 0));
    assertHas(
        run.json().get(1),
        Map.of(
            "audit/status",
            "SECURE",
            "audit/uncheckedOutages",
            1,
            "audit/uncheckedMw",
            150,
            "audit/uncheckedWorst",
            "branch 1"));
    assertThat(run.err())
        .contains(
            "Unchecked outages: from 0 to 1. The worst, branch 1 (bus 1 to 2), would cut off 150"
                + " MW.");
    List<String> csv = dispatch("trip-turns-secure", "--format", "csv").out().lines().toList();
    assertThat(csv.get(0)).contains("flowsMw_2,uncheckedOutages,uncheckedMw,uncheckedWorst,");
    assertThat(csv.get(2)).contains(",1,150.0,branch 1,");
    assertThat(csv).map(row -> row.split(",", -1).length).containsOnly(55 + 6);
    assertHas(
        dispatch("trip-turns-secure", "--contingencies", "all").json().get(1),
        Map.of(
            "audit/status",
            "OVERLOADED",
            "audit/uncheckedOutages",
            0,
            "audit/uncovered/0/shortMw",
            150));
  }

  @Test
  void aUnitTripsWithItsTransformerAndTheOthersShareItsOutput() {
    // Unit 3's 100 MW fall to units 1 and 2 in equal parts, and unit 2 stands at the load.
    assertHas(
        dispatch("unit-with-stepup", "--after-outage", "unit 3 with its step-up").json().get(0),
        Map.of(
            "audit/contingenciesChecked", 2,
            "audit/uncheckedOutages", 0,
            "dispatch/generationMw/2", 100,
            "dispatch/flowsMw/0", 100.01 / 2,
            "dispatch/flowsMw/2", 0));
  }

  @Test
  void aUnitBehindAnOpenBreakerStandsStill() {
    List<JsonNode> lines = dispatch("small-island").json();
    assertHas(
        lines.get(1),
        Map.of(
            "audit/status",
            "SECURE",
            "dispatch/generationMw/2",
            0,
            "dispatch/cost",
            1500.1,
            "dispatch/lmp",
            "[10.0,10.0,0.0,10.0]"));
    assertHas(
        lines.get(3),
        Map.of("audit/status", "UNBALANCED", "dispatch/unservedMw", 20, "dispatch/surplusMw", 0));
  }

  @Test
  void aShortageAndASurplusDoNotCancel() {
    String snapshot =
        "{\"time\":\"2026-01-01\",\"busIds\":[2,3,4],\"loadMw\":[150,5,15],\"branchesOut\":[3,4]}";
    Run run = Run.withInput(snapshot, "dispatch", "--case", input("small-island/case.m"), "-");
    assertHas(
        run.json().get(0),
        Map.of("dispatch/imbalanceMw", 0, "dispatch/unservedMw", 15, "dispatch/surplusMw", 15));
    assertThat(run.err()).contains("15 MW of load is unserved", "15 MW too much");
  }

  @Test
  void aFeedOfZerosDoesNotSwitchTheGridOff() {
    Run run =
        Run.withInput(
            "time,2,4\n2026-01-01,0,0\n", "dispatch", "--case", input("small-island/case.m"), "-");
    assertHas(run.json().get(0), Map.of("audit/status", "UNBALANCED", "dispatch/surplusMw", 20));
  }

  @ParameterizedTest
  @CsvSource({"angle-limit.m, angles", "interface.m, interfaces"})
  void limitsThatAreIgnoredAreNamedOnEveryRunAndABundleRemembersThem(String file, String kind) {
    Run train =
        Run.of("train", input(file), "--out", folder, "--samples=100", "--epochs=2", "--hidden=4");
    assertThat(train.err()).contains("Not enforced", kind);
    assertThat(Run.of("inspect", folder).out()).contains("Not enforced", kind);
    for (Run run :
        List.of(Run.of("dispatch", "--case", input(file)), Run.of("dispatch", "--model", folder))) {
      assertThat(run.err()).contains("Not enforced", kind);
      assertHas(run.json().get(0), Map.of("audit/notEnforced", "[\"" + kind + "\"]"));
    }
  }

  @Test
  void aMistypedContingencyStopsEveryCommandUnlessItIsSkippedAndThenItIsRemembered() {
    Path grid = input("grid4.m");
    String list = "--contingencies=" + input("mistyped-contingencies.csv");
    for (Run run :
        List.of(
            Run.of("dispatch", "--case", grid, list),
            Run.of("inspect", grid, list),
            Run.of("train", grid, list, "--out", folder))) {
      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.out()).isEmpty();
      assertThat(run.err())
          .contains("line 3", "\"2/3\"", "--skip-bad-contingencies")
          .hasLineCount(1);
    }
    Run.of(
        "train",
        grid,
        list,
        "--skip-bad-contingencies",
        "--out",
        folder,
        "--samples=100",
        "--epochs=2",
        "--hidden=4");
    assertThat(Run.of("inspect", folder).out())
        .containsPattern("left out +1\n  - double circuit: .*line 3");
    Run run = Run.of("dispatch", "--model", folder);
    assertThat(run.err()).contains("Not checked: double circuit");
    assertHas(
        run.json().get(0), Map.of("audit/uncheckedOutages", 1, "audit/contingenciesChecked", 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"list.csv | label,branches | outage %d,1", "list.m | chgtab = [ | %d 0 3 1 11 1 0"})
  void aListThatIsTooLongIsRefusedByItsLimitInASmallHeap(String name, String head, String row)
      throws IOException {
    Stream<String> rows =
        IntStream.rangeClosed(0, 1_000_000).mapToObj(i -> row.replace("%d", "" + i));
    Path list = Files.write(folder.resolve(name), Stream.concat(Stream.of(head), rows).toList());
    ProcessBuilder process = Run.process("inspect", input("grid4.m"), "--contingencies", list);
    process.environment().put("JAVA_OPTS", "-Xmx64m");
    Run run = Run.program(process);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("line 1000002", "limit of 1000000 outages");
  }

  @Test
  void branchesWithNoRatingAndLoadAtABusThatIsOutAreCounted() throws IOException {
    String text =
        Files.readString(input("small-island/case.m"))
            .replaceFirst("4\\s+1\\s+0.01", "4 4 0.01")
            .replaceFirst("200\\s+200\\s+200", "0 0 0");
    Path grid = Files.writeString(folder.resolve("case.m"), text);
    Run run = Run.withInput("time,2,4\n2026-01-01,150,7\n", "dispatch", "--case", grid, "-");
    assertHas(run.json().get(0), Map.of("audit/unratedBranches", 1, "audit/disconnectedLoadMw", 7));
    assertThat(run.err())
        .contains(
            "no limit, before or after an outage: 1",
            "7 MW of load is at buses that are out of service");
  }

  @Test
  void everyEntryOfAPublicTableThatTripsSomethingIsChecked() {
    Run run =
        Run.of(
            "dispatch",
            "--case",
            SharedData.file("cases/matpower/case_ACTIVSg2000.m"),
            "--contingencies",
            SharedData.file("cases/matpower/contab_ACTIVSg2000.m"));
    int branches = 3190;
    int unitsInService = 432;
    assertHas(
        run.json().get(0),
        Map.of(
            "audit/contingenciesChecked", branches + unitsInService, "audit/uncheckedOutages", 0));
  }

  @Test
  void aStrandedLoadLeavesTheOtherPricesWithAShortagePrice() {
    assertHas(
        dispatch("small-island").json().get(2),
        Map.of("dispatch/lmp", "null", "audit/islands/0/energyPrice", "null"));
    assertHas(
        dispatch("small-island", "--shortage-price", "9000").json().get(2),
        Map.of(
            "audit/status",
            "UNBALANCED",
            "dispatch/lmp",
            "[10.0,10.0,10.0,9000.0]",
            "audit/islands/0/energyPrice",
            10,
            "audit/islands/1/energyPrice",
            9000));
  }

  @Test
  void softLimitsKeepEveryShadowPriceWithinThePenalty() {
    ToDoubleFunction<Run> highest =
        run ->
            run.json().stream()
                .flatMap(it -> it.findValues("shadowPrice").stream())
                .mapToDouble(JsonNode::asDouble)
                .max()
                .orElseThrow();
    assertThat(highest.applyAsDouble(dispatch("penalty-price"))).isGreaterThan(1e6);
    assertThat(highest.applyAsDouble(dispatch("penalty-price", "--soft-limits")))
        .isCloseTo(5000, within(1e-6));
  }

  @Test
  void limitsThatAreEnforcedHoldWithACaseAndWithABundle() {
    for (String kind : List.of("angles", "interfaces")) {
      Path grid = input(kind.equals("angles") ? "angle-limit.m" : "interface.m");
      Run train =
          Run.of(
              "train",
              grid,
              "--enforce",
              kind,
              "--out",
              folder,
              "--samples=100",
              "--epochs=2",
              "--hidden=4");
      assertThat(train.exit()).as(train.err()).isZero();
      for (Run run :
          List.of(
              Run.of("dispatch", "--case", grid, "--enforce", kind),
              Run.of("dispatch", "--model", folder, "--max-gap=0"))) {
        JsonNode line = run.json().get(0);
        assertThat(run.err()).doesNotContain("Not enforced");
        assertHas(line, Map.of("audit/status", "SECURE", "audit/notEnforced", "[]"));
        if (kind.equals("angles")) {
          assertHas(
              line,
              Map.of(
                  "dispatch/anglesDeg/1",
                  -1,
                  "audit/binding/0/kind",
                  "angle",
                  "audit/binding/0/branch",
                  1));
        } else {
          assertHas(
              line,
              Map.of(
                  "dispatch/generationMw/0",
                  50,
                  "audit/binding/0/branch",
                  0,
                  "audit/binding/0/interfaceId",
                  1));
        }
      }
    }
  }
}
