package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A market's options and fields on the command line. */
class MarketCommandsTest {

  private static final Path THREE_BUS = Run.root().resolve("examples/three-bus/three-bus.m");
  private static final Path DEMO = Run.root().resolve("demo");

  @TempDir Path folder;

  private static String line(String time, double loadMw, String more) {
    return "{\"time\":\"2026-01-01T%s\",\"busIds\":[3],\"loadMw\":[%s]%s}%n"
        .formatted(time, loadMw, more);
  }

  @ParameterizedTest
  @CsvSource({"dc-line-relieves.m, 2124", "dc-line-feeds-bus.m, 3923"})
  void aDcLineIsDispatchedWithACaseAndWithABundle(String name, double cost) {
    Path grid = Inputs.file("market/" + name);
    assertThat(Run.of("dispatch", "--case", grid).json().get(0).at("/dispatch/dcLinesMw"))
        .isEmpty();
    Run train =
        Run.of(
            "train",
            grid,
            "--enforce=dclines",
            "--out",
            folder,
            "--samples=100",
            "--epochs=2",
            "--hidden=4");
    assertThat(train.exit()).as(train.err()).isZero();
    for (Run run :
        List.of(
            Run.of("dispatch", "--case", grid, "--enforce=dclines"),
            Run.of("dispatch", "--model", folder))) {
      JsonNode dispatch = run.json().get(0).get("dispatch");
      assertThat(dispatch.get("status").asText()).isEqualTo("SECURE");
      assertThat(dispatch.get("cost").asDouble()).isCloseTo(cost, withinPercentage(0.1));
      assertThat(dispatch.at("/dcLinesMw/0").asDouble()).isPositive();
    }
  }

  @Test
  void theFlowsAfterAnOutageHaveTheDcLineAsItIsDispatched() {
    JsonNode dispatch =
        Run.of(
                "dispatch",
                "--case",
                Inputs.file("market/dc-line-feeds-bus.m"),
                "--enforce=dclines",
                "--after-outage=1")
            .json()
            .get(0)
            .get("dispatch");
    assertThat(dispatch.at("/flowsMw/1").asDouble())
        .isCloseTo(dispatch.at("/generationMw/0").asDouble() - 40, within(1e-6));
  }

  @Test
  void followingRampsFromTheLastAnswerForAsLongAsLiesBetween() {
    String slow = ",\"generatorOutputs\":[{\"generator\":1,\"mw\":10,\"rampUpMwPerMin\":2}]";
    String file =
        line("00:00", 80, slow)
            + line("00:10", 80, slow)
            + line("00:10", 80, slow)
            + line("00:11", 1e300, slow)
            + line("00:15", 80, slow)
            + line("00:16", 80, "");
    Run run = Run.withInput(file, "dispatch", "--case", THREE_BUS, "-", "--follow", "--threads=4");
    assertThat(run.json())
        .map(it -> Math.round(it.at("/dispatch/generationMw/0").asDouble(-1)))
        .containsExactly(20L, 40L, -1L, -1L, 50L, 80L);
    assertThat(run.json().get(1).at("/audit/settings/follow").asText()).isEqualTo("true");
    assertThat(run.json().get(2).at("/rejected/reason").asText())
        .contains("line 3", "is not after", "--follow");
    assertThat(
            Run.withInput(file, "dispatch", "--case", THREE_BUS, "-", "--interval=15m")
                .json()
                .get(1)
                .at("/dispatch/generationMw/0")
                .asDouble())
        .isEqualTo(40);
  }

  @Test
  void theColumnsOfReserveKeepTheirPlaceAndEveryRowHasThem() {
    List<String> rows =
        Run.withInput(
                "time,2\n2026-01-01,1e6\n2026-01-02,x\n2026-01-03,5\n",
                "dispatch",
                "--model",
                DEMO.resolve("bundle"),
                "-",
                "--missing-loads=case",
                "--max-gap=0",
                "--format=csv")
            .out()
            .lines()
            .toList();
    assertThat(rows.get(0))
        .contains(",release,reserveMw_1,")
        .contains(
            ",reserveMw_20,reservePrices_1,reservePrices_2,reserveShortMw_1,reserveShortMw_2,worstBranch,");
    assertThat(rows.get(1)).contains("UNBALANCED").matches(".*,,,400.0,150.0(,[^,]*){45}");
    assertThat(rows.get(3))
        .hasSizeGreaterThan(rows.get(2).length())
        .matches(".*,0.0,0.0(,[^,]*){45}");
    assertThat(rows.get(3).split(",", -1)).hasSameSizeAs(rows.get(0).split(",", -1));
  }

  @Test
  void evaluateAndBenchCompareWholeIntervals() {
    Path market = DEMO.resolve("market.jsonl");
    Run evaluate = Run.of("evaluate", "--model", DEMO.resolve("bundle"), market, "--max-gap=0");
    assertThat(evaluate.exit()).as(evaluate.err()).isZero();
    assertThat(evaluate.out()).containsPattern("worst +-?0\\.0000 %");
    Run bench =
        Run.of(
            "bench",
            "--case",
            DEMO.resolve("demo.m"),
            "--enforce=reserves",
            market,
            "--follow",
            "--warm-up=0",
            "--samples=15",
            "--format=json");
    assertThat(bench.json().get(0).get("costsAgree").asBoolean()).as(bench.err()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--enforce=reserve | reserves, interfaces",
        "--enforce=unknown | reserves, interfaces",
        "--enforce=reserves, | reserves, interfaces",
        "--interval=0 | above zero",
        "--interval=5 | 5m",
        "--shortage-price=10:20 | no lower",
        "--shortage-price=NaN | 9000",
        "--shortage-price=1:2:3 | 9000",
        "--reserve-penalty=0 | above 0"
      })
  void aBadOptionSaysWhatToGive(String option, String remedy) {
    Run run = Run.of("dispatch", "--case", THREE_BUS, option);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(option.substring(0, option.indexOf('=')), remedy);
  }

  @Test
  void aBundleKeepsWhatItEnforcesAndACaseWithoutTheKindSaysSo() {
    assertThat(Run.of("dispatch", "--model", DEMO.resolve("bundle"), "--enforce=angles").exit())
        .isEqualTo(2);
    assertThat(Run.of("inspect", DEMO.resolve("bundle")).out())
        .containsPattern("enforced +reserves");
    assertThat(Run.of("dispatch", "--case", THREE_BUS, "--enforce=reserves").err())
        .contains("The case has no reserves to enforce.", "1 SECURE");
  }
}
