package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The worked example's grid. If branch 2 or 3 trips, branch 1 carries all of one unit's output.
 *
 * <pre>
 * 20 $/MWh (1) ── branch 1, 90 MW ── (2) 50 $/MWh
 *            ╲ branch 2     branch 3 ╱
 *             ───────── (3) ─────────  load
 * </pre>
 */
class ExplainCommandTest {
  private static final Path CASE = Run.root().resolve("examples/three-bus/three-bus.m");
  private static final Path LOADS = CASE.resolveSibling("loads.csv");
  private static final Path BATTERY = Run.root().resolve("examples/battery");
  private static final Path DEMO = Run.root().resolve("demo");
  private static final String NOON = "--time=2026-01-15T12:00";
  private static final String PEAK = "--time=2026-01-15T18:00";

  @TempDir Path folder;

  @Test
  void aLimitAddsTheDifferenceBetweenTheTwoOffers() {
    JsonNode json = json(explain(LOADS, NOON, "--bus=3", "--format=json"));

    assertThat(json.get("lmp").asDouble()).isCloseTo(50, within(1e-9));
    assertThat(json.get("energy").asDouble()).isCloseTo(20, within(1e-9));
    assertThat(json.required("loss").asDouble()).isZero();
    assertThat(json.get("limits")).hasSize(1);
    assertThat(json.at("/limits/0/branch").asInt()).isOne();
    assertThat(json.at("/limits/0/contingency").asText()).isEqualTo("branch 2");
    assertThat(json.at("/limits/0/price").asDouble()).isCloseTo(30, within(1e-9));
    assertThat(json.at("/limits/0/share").asDouble()).isCloseTo(0.6, within(1e-9));
    assertThat(json.get("marginalUnits")).hasToString("[1,2]");
    assertThat(text(explain("--bus=3")))
        .contains(
            "The price at bus 3 is 50.00 $/MWh",
            "would be at its limit after the loss of branch 2 (bus 1 to 3)",
            "Generator 1 (bus 1) 90.0 20.00 20.00",
            "No penalty is in the prices.");
  }

  /** One more MW at bus 3 is half from each unit, for 35 $, and adds half a MW of overload. */
  @Test
  void aPenaltyIsNamedAndAPricingRunTakesItOut() {
    assertThat(text(explain(LOADS, PEAK, "--bus=3")))
        .contains(
            "is 2,535.00 $/MWh",
            ": OVERLOADED.",
            "would be 5.0 MW past its limit",
            "the overload penalty of 5000 $/MWh");
    assertThat(text(explain(LOADS, PEAK, "--bus=3", "--pricing-run")))
        .contains("is 50.00 $/MWh", ": OVERLOADED.", "come from a pricing run")
        .doesNotContain("5000");
  }

  /**
   * Branch 2 carries 30 MW and a third of unit 1's output, so 50 MW hold that unit to 60 MW. A MW
   * of the limit moves 3 MW from unit 2 to unit 1, and saves 90 $.
   */
  @Test
  void aConstraintGoesByItsNameAndWhatIsSwitchedOffStandsBesideTheStatus() throws IOException {
    Path file =
        file(
            snapshot(
                90,
                """
                "constraints":[{"name":"Storm","branches":[2],"branchFactors":[1],"maxMw":50}],\
                "branchControls":[{"branch":1,"monitored":false}],"contingenciesOff":["branch 3"]\
                """));

    assertThat(text(explain(file, "--bus=3")))
        .contains(
            "is 80.00 $/MWh",
            "SECURE, with 1 branch not monitored and 1 outage switched off.",
            "Constraint \"Storm\" nothing 60.00 75 % 90.00 -0.6667")
        .doesNotContain("nterface");
    JsonNode json = json(explain(file, "--bus=3", "--format=json"));
    assertThat(json.at("/limits/0/constraint").asText()).isEqualTo("Storm");
    assertThat(json.at("/limits/0/contingency").asText()).isEqualTo("intact");
    assertThat(json.get("outagesOff").asInt()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | "revision":0 | It stays at its minimum, because its next MW is offered at 50.00 $/MWh and is worth only 20.00 $/MWh.
          1 | "revision":0 | It is marginal: it offers at 20.00 $/MWh, which is just what its power is worth.
          2 | "generatorsOut":[2] | It does not run, because the snapshot has it out of service.
          1 | "generatorLimits":[{"generator":1,"minMw":0,"maxMw":40}] | It gives its maximum, because its last MW is offered at 20.00 $/MWh and is worth 50.00 $/MWh.
          2 | "generatorLimits":[{"generator":2,"minMw":9,"maxMw":9}] | Its minimum and its maximum are the same
          2 | "generatorTargets":[{"generator":2,"mw":10}] | It is sent towards a target, whatever that costs: its next MW is offered at 50.00 $/MWh and is worth 20.00 $/MWh.
          1 | "generatorOutputs":[{"generator":1,"mw":10,"rampUpMwPerMin":2}] | It rises as fast as its ramp allows, because its last MW is offered at 20.00 $/MWh and is worth 50.00 $/MWh.
          2 | "generatorOutputs":[{"generator":2,"mw":30,"rampDownMwPerMin":2}] | It falls as fast as its ramp allows, because its next MW is offered at 50.00 $/MWh and is worth only 20.00 $/MWh.
          1 | "generatorOffers":[{"generator":1,"upToMw":[40,200],"price":[20,70]}] | its last MW is offered at 20.00 $/MWh and its next at 70.00 $/MWh, and a MW is worth 50.00 $/MWh.
          1 | "constraints":[{"name":"Cap","generators":[1],"generatorFactors":[1],"maxMw":40}] | Price at bus 1 50.00 250 % Constraint "Cap", for this unit alone nothing -30.00
          """)
  void aUnitIsToldWhatHoldsIt(int unit, String fields, String sentence) throws IOException {
    assertThat(text(explain(file(snapshot(60, fields)), "--unit", unit))).contains(sentence);
  }

  @Test
  void anUnbalancedResultExplainsItsUnitsAndItsBusesOnlyWithAShortagePrice() {
    String extreme = "--time=2026-01-15T19:00";
    assertThat(refusal(explain(LOADS, extreme, "--bus=3")))
        .contains("UNBALANCED", "--shortage-price");
    assertThat(text(explain(LOADS, extreme, "--unit=2")))
        .contains("It gives its maximum", "has no prices");
    assertThat(text(explain(LOADS, extreme, "--bus=3", "--shortage-price=9000")))
        .contains("is 9,000.00 $/MWh", "the shortage price of 9000 $/MWh");
  }

  @Test
  void theRevisionThatStandsIsExplainedAndARejectedOneIsNamed() throws IOException {
    String broken = snapshot(60, "\"revision\":2,\"branchesOut\":[9]");
    Path file = file(snapshot(150, "\"revision\":1"), broken, snapshot(60, "\"revision\":0"));

    assertThat(text(explain(file, "--bus=3")))
        .contains(
            "is 50.00 $/MWh",
            "revision 1",
            "3 snapshots for this time",
            "A later one is rejected.",
            "line 2");
    assertThat(refusal(explain(file(broken), NOON, "--bus=3")))
        .contains("is rejected", "branchesOut");
  }

  @Test
  void aTimeIsReadInTheFilesZoneUnlessItHasAnOffset() {
    for (String time :
        List.of("2026-01-15 12:00", "2026-01-15T11:00Z", "2026-01-15T06:00:00-05:00")) {
      assertThat(text(explain(LOADS, "--zone=Europe/Berlin", "--time", time, "--bus=3")))
          .contains("at 2026-01-15T11:00:00Z, snapshot noon");
    }
  }

  @Test
  void aBusThatIsOutOfServiceHasNoPrice() throws IOException {
    String dead = "mpc.bus = [\n4 4 0 0 0 0 1 1 0 230 1 1.1 0.9;";
    Path grid =
        Files.writeString(
            folder.resolve("dead.m"), Files.readString(CASE).replace("mpc.bus = [", dead));

    assertThat(refusal(Run.of("explain", "--case", grid, "--bus=4")))
        .contains("Bus 4 is out of service");
  }

  @Test
  void busesAndUnitsGoByNameToo() throws IOException {
    Path named =
        Files.writeString(
            folder.resolve("named.m"),
            Files.readString(CASE)
                + "mpc.bus_name = {'West'; 'East'; 'Old Town'};\n"
                + "mpc.gen_name = {'Mill'; 'Peaker'};\n");

    assertThat(text(Run.of("explain", "--case", named, "--bus", "old town")))
        .contains("bus 3 (Old Town) is 50.00", "after the loss of branch 2 (West to Old Town)");
    assertThat(text(Run.of("explain", "--case", named, "--unit=peaker")))
        .contains("generator 2 (Peaker) is 60.0 MW");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --bus=3 --time=2026-01-15T12:05 | The nearest are 2026-01-15T12:00:00Z and 2026-01-15T18:00:00Z.
          --bus=3 --time=2026-01-16 --follow | The last is 2026-01-15T19:00:00Z.
          --bus=3 --time=2025-01-16 | The first is 2026-01-15T03:00:00Z.
          --bus=3 | Choose one with --time.
          --bus=3 --time=noon | --time cannot be "noon".
          --bus=3 --time=2026-10-25T02:30 --zone=Europe/Berlin | as in 2026-10-25T02:30+02:00.
          --bus=4 | --bus: The case has no bus 4.
          --unit=3 | --unit: The case has no generator 3.
          --unit=Mill | --unit: "Mill" is not a generator of the case.
          --bus=1 --unit=1 | Give either --bus BUS or --unit UNIT.
          --bus=1 --from-topic | Leave out the file of loads
          --bus=1 --grid-id=x | Add --from-topic.
          """)
  void aWrongCallSaysWhatToDo(String options, String remedy) {
    assertThat(
            refusal(
                explain(Stream.concat(Stream.of(LOADS), Stream.of(options.split(" "))).toArray())))
        .contains(remedy);
  }

  /** The battery gives at the peak what it stored in the two hours before. */
  @Test
  void aLookAheadIsRolledUpToTheTime() {
    Object[] rolling = {
      "--case",
      BATTERY.resolve("battery.m"),
      BATTERY.resolve("loads.csv"),
      "--look-ahead=3",
      "--storage",
      BATTERY.resolve("stores.csv")
    };
    for (JsonNode line : run("dispatch", rolling).json()) {
      JsonNode why =
          json(
              run(
                  "explain",
                  rolling,
                  "--time",
                  line.at("/dispatch/time").asText(),
                  "--unit=3",
                  "--format=json"));
      assertThat(why.get("mw")).isEqualTo(line.at("/dispatch/generationMw/2"));
      assertThat(why.get("heldBy")).isEqualTo(line.at("/dispatch/heldBy/2"));
      assertThat(why.at("/price/lmp")).isEqualTo(line.at("/dispatch/lmp/1"));
    }
    assertThat(text(run("explain", rolling, PEAK, "--unit=3")))
        .contains(
            "is 32.4 MW",
            "Its store is full or empty",
            "what its stored energy is worth later",
            "together with 1 later one");
  }

  @Test
  void aSimulationRejectsARowThatComesOutOfOrderAsDispatchDoes() throws IOException {
    Path file =
        file(snapshot(60, "\"revision\":0").replace("T12", "T13"), snapshot(60, "\"revision\":0"));

    assertThat(text(explain(file, NOON, "--bus=3"))).contains("is 20.00 $/MWh");
    assertThat(refusal(explain(file, NOON, "--bus=3", "--follow"))).contains("needs rising times");
  }

  @ParameterizedTest
  @CsvSource({"--pricing-run", "--losses"})
  void thePartsAddUpToThePriceThatDispatchGivesWithABundle(String option) throws IOException {
    List<String> evening = Files.readAllLines(DEMO.resolve("market.jsonl"));
    Object[] given = {
      "--model", DEMO.resolve("bundle"), file(evening.get(evening.size() / 2)), option
    };
    JsonNode dispatch = run("dispatch", given, "--max-gap=0").json().get(0).get("dispatch");

    int limits = 0;
    for (int row = 4; row < 100; row += 19) {
      JsonNode why =
          json(run("explain", given, "--bus", dispatch.get("busIds").get(row), "--format=json"));
      assertThat(why.get("lmp")).isEqualTo(dispatch.get("lmp").get(row));
      assertThat(sumOfParts(why)).isCloseTo(why.get("lmp").asDouble(), within(1e-6));
      limits += why.get("limits").size();
    }
    assertThat(limits).isPositive();
  }

  static double sumOfParts(JsonNode why) {
    double sum = why.required("energy").asDouble() + why.required("loss").asDouble();
    for (JsonNode limit : why.required("limits")) {
      sum += limit.required("price").asDouble();
    }
    return sum;
  }

  static String snapshot(double loadMw, String fields) {
    return """
    {"gridId":"three-bus","snapshotId":"noon","time":"2026-01-15T12:00:00Z","busIds":[3],"loadMw":[%s],%s}\
    """
        .formatted(loadMw, fields);
  }

  private Path file(String... lines) throws IOException {
    return Files.write(Files.createTempFile(folder, "loads", ".jsonl"), List.of(lines));
  }

  private static Run explain(Object... args) {
    return run("explain", new Object[] {"--case", CASE}, args);
  }

  private static Run run(String command, Object[] first, Object... more) {
    return Run.of(Stream.of(new Object[] {command}, first, more).flatMap(Stream::of).toArray());
  }

  static String text(Run run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return Shown.text(run.out());
  }

  static JsonNode json(Run run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json().get(0);
  }

  static String refusal(Run run) {
    assertThat(run.exit()).as(run.out()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.out()).isEmpty();
    return run.err();
  }
}
