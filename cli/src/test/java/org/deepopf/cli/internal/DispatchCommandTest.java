package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mostly on plain.m, which {@link Inputs} draws. */
class DispatchCommandTest {
  private static final Path PLAIN = Inputs.file("plain.m");
  private static final Path DEMO = Run.root().resolve("demo");
  private static final String HEADER = "time,20,30,40,55\n";

  @TempDir Path folder;

  private static double cost(Run run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json().get(0).at("/dispatch/cost").asDouble();
  }

  @TestFactory
  Stream<DynamicTest> everyAwkwardCaseGivesItsExpectedAnswer() throws IOException {
    return new ObjectMapper()
        .readTree(Inputs.file("expected.json").toFile())
        .propertyStream()
        .map(it -> DynamicTest.dynamicTest(it.getKey(), () -> matches(it.getKey(), it.getValue())));
  }

  private static void matches(String name, JsonNode expected) {
    Run run = Run.of("dispatch", "--case", Inputs.file(name));
    if (expected.has("refused")) {
      assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
      assertThat(run.out()).isEmpty();
      assertThat(run.err().replace(Inputs.file(name).toString(), ""))
          .contains(expected.get("refused").asText())
          .hasLineCount(1);
      return;
    }
    JsonNode result = run.json().get(0);
    assertThat(result.at("/dispatch/status")).isEqualTo(expected.get("status"));
    Map<String, Double> actual =
        Map.of(
            "cost", cost(run),
            "costPlusPenalty", cost(run) + 5000 * result.at("/audit/overloadMw").asDouble(),
            "imbalanceMw", result.at("/dispatch/imbalanceMw").asDouble());
    assertThat(actual.keySet().stream().filter(expected::has))
        .isNotEmpty()
        .allSatisfy(
            key -> {
              double value = expected.get(key).asDouble();
              assertThat(actual.get(key)).as(key).isCloseTo(value, within(1e-6 * Math.abs(value)));
            });
  }

  @Test
  void aYearOfHourlyLoadsGivesTheReferenceTotals() {
    Run run =
        Run.of(
            "dispatch",
            "--case",
            SharedData.file("cases/matpower/case_ACTIVSg200.m"),
            SharedData.file("reference/ACTIVSg200-2017.csv"),
            "--format=csv");
    List<String[]> rows = run.out().lines().skip(1).map(line -> line.split(",", 7)).toList();
    assertThat(rows.stream().collect(Collectors.groupingBy(row -> row[2], Collectors.counting())))
        .isEqualTo(Map.of("SECURE", 8071L, "UNBALANCED", 689L));
    assertThat(
            rows.stream()
                .filter(row -> row[2].equals("SECURE"))
                .mapToDouble(row -> Double.parseDouble(row[5]))
                .sum())
        .isCloseTo(229_806_512, within(1.0));
  }

  @Test
  void badRowsAreRejectedInTheirPlaceAndTheOthersAnswered() {
    String loads =
        HEADER
            + "2026-01-01,150,40,60,25\n"
            + "2026-01-02,150,,60,25\n"
            + "2026-01-03,1e30,40,60,25\n"
            + "2026-01-04,9,9,9,9";
    Run run = Run.withInput(loads, "dispatch", "--case", PLAIN, "-");
    assertThat(run.exit()).isEqualTo(Exit.REJECTED);
    assertThat(run.json())
        .map(it -> it.at("/dispatch/snapshotId").asText())
        .containsExactly("1", "", "", "4");
    assertThat(run.json().get(1).at("/rejected/reason").asText())
        .startsWith("standard input, line 3, column 3");
    assertThat(run.json().get(2).at("/rejected/reason").asText())
        .startsWith("standard input, line 4: ");
    assertThat(run.err()).contains("Unchecked outages: 1.", "2 SECURE, 2 rejected");
  }

  @Test
  void anEmptyListOfContingenciesNamesTheOptionForNone(@TempDir Path empty) throws IOException {
    Path list = Files.writeString(empty.resolve("list.csv"), "label,branches\n");
    Run run = Run.of("dispatch", "--case", PLAIN, "--contingencies", list);
    assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.err()).contains("list.csv: it lists no contingency", "--contingencies none");
  }

  @Test
  void missingLoadsAreFilledOnlyOnRequest() {
    String loads = "time,20\n2026-01-01,150";
    Run refused = Run.withInput(loads, "dispatch", "--case", PLAIN, "-");
    assertThat(refused.exit()).isEqualTo(Exit.REJECTED);
    assertThat(refused.out()).contains("Bus 30 has load", "--missing-loads case or zero");
    assertThat(cost(Run.withInput(loads, "dispatch", "--case", PLAIN, "-", "--missing-loads=case")))
        .isCloseTo(5591.556, within(1e-3));
  }

  @Test
  void threadsChangeNeitherOrderNorAnyBit() {
    assertThat(demoDay(7)).hasSize(288).isEqualTo(demoDay(1));
  }

  private static List<JsonNode> demoDay(int threads) {
    List<JsonNode> results =
        Run.of(
                "dispatch",
                "--model",
                DEMO.resolve("bundle"),
                DEMO.resolve("day.csv"),
                "--threads",
                threads)
            .json();
    results.forEach(it -> ((ObjectNode) it.get("audit")).remove("computeMicros"));
    return results;
  }

  @Test
  void aBundleAnswersForItsOwnGridAlone() {
    String snapshot = "{\"gridId\":\"other\",\"time\":0,\"busIds\":[],\"loadMw\":[]}";
    Run run =
        Run.withInput(
            snapshot, "dispatch", "--model", DEMO.resolve("bundle"), "-", "--missing-loads=case");
    assertThat(run.json().get(0).at("/rejected/reason").asText()).contains("\"other\" is unknown");
  }

  @Test
  void csvIsRectangularAndHoldsNoFormula() {
    String loads =
        "snapshotId,"
            + HEADER
            + "=1+1,2026-01-01,150,40,60,25\n\"a;@b\",2026-01-02,9,9,9,9\nc,soon,1,1,1,1";
    List<String> lines =
        Run.withInput(loads, "dispatch", "--case", PLAIN, "-", "--format=csv")
            .out()
            .lines()
            .toList();
    assertThat(lines.get(0))
        .contains("generationMw_3,lmp_10,lmp_30")
        .contains("flowsMw_6,uncheckedOutages");
    assertThat(lines.get(1)).startsWith("'=1+1,2026-01-01T00:00:00Z,SECURE,,SOLVED,5591.55");
    assertThat(lines.get(2)).startsWith("\"a;'@b\",");
    assertThat(lines.get(3)).startsWith("c,,REJECTED,\"standard input, line 4");
    assertThat(lines)
        .map(line -> line.replaceAll("\"[^\"]*\"", "").split(",", -1).length)
        .containsOnly(11 + 3 + 5 + 5 + 6 + 12 + 3 + 6 + 8 + 3 + 5 + 6);
  }

  @ParameterizedTest
  @CsvSource({"--overload-penalty=5000", "--contingencies=none"})
  void flowsAfterAnOutageObeyKirchhoff(String option) {
    JsonNode dispatch =
        Run.of("dispatch", "--case", PLAIN, "--after-outage=1", option)
            .json()
            .get(0)
            .get("dispatch");
    double firstUnitMw = dispatch.at("/generationMw/0").asDouble();
    // With branch 1 gone, all of unit 1 crosses branch 2 to bus 40, over a reactance of 0.08.
    assertThat(dispatch.at("/flowsMw/0").asDouble()).isCloseTo(0, within(1e-9));
    assertThat(dispatch.at("/flowsMw/1").asDouble()).isCloseTo(firstUnitMw, within(1e-9));
    assertThat(dispatch.at("/anglesDeg/3").asDouble())
        .isCloseTo(-Math.toDegrees(0.08 * firstUnitMw / 100), within(1e-9));
  }

  @Test
  void eachSecurityOptionChangesWhatMustHold() throws IOException {
    double secure = cost(Run.of("dispatch", "--case", PLAIN));
    double intact = cost(Run.of("dispatch", "--case", PLAIN, "--contingencies=none"));
    assertThat(intact).isLessThan(secure - 1);
    Path roomy =
        Files.writeString(
            folder.resolve("roomy.m"),
            Inputs.text("plain.m")
                .replaceAll("\t(\\d+)\t\\1\t\\1\t0\t0\t1\t-", "\t$1\t$1\t999\t0\t0\t1\t-"));
    assertThat(cost(Run.of("dispatch", "--case", roomy, "--emergency-rating=B"))).isEqualTo(secure);
    for (String option :
        List.of("--emergency-rating=C", "--emergency-rating=9", "--skip-contingencies=1-4,5")) {
      assertThat(cost(Run.of("dispatch", "--case", roomy, option))).isCloseTo(intact, within(1e-6));
    }
  }

  @Test
  void entriesOfAContingencyFileThatAreNotCheckedAreListed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("c.csv"), "label,branch,generator\nunit,,2\nradial,6,\nfar,7,\n");
    Run run =
        Run.of(
            "dispatch",
            "--case",
            PLAIN,
            "--contingencies",
            file,
            "--after-outage=unit",
            "--skip-bad-contingencies");
    assertThat(run.err()).contains("Not checked: far").doesNotContain("radial");
    JsonNode result = run.json().get(0);
    assertThat(result.at("/audit/contingenciesChecked").asInt()).isEqualTo(2);
    // With its unit gone, bus 30 takes its 40 MW from branches 3 and 4.
    assertThat(
            result.at("/dispatch/flowsMw/2").asDouble()
                - result.at("/dispatch/flowsMw/3").asDouble())
        .isCloseTo(40, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "--max-gap=1%, --max-gap cannot be",
    "--skip-contingencies=7, from 1 to 6",
    "--emergency-rating=D, factor on RATE_A",
    "--overload-penalty=NaN, --overload-penalty cannot be",
    "--after-outage=6, splits its island",
    "--after-outage=9, from 1 to 6",
    "--model=x, either --model",
    "--fromat=csv, Unknown option",
    "--threads=0, --threads cannot be",
    "absent.csv, no such file"
  })
  void aBadCallGivesOneLineAndNoResults(String argument, String message) {
    Run run = Run.of("dispatch", "--case", PLAIN, argument);
    assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message).hasLineCount(1);
  }
}
