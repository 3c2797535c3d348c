package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class DemoCommandTest {
  private static final Path DEMO = Run.root().resolve("demo");

  @TempDir Path folder;

  @Test
  void whatComesBackFromKafkaIsWhatDispatchGivesWithBadRowsInTheirPlaces() throws Exception {
    List<String> rows = new ArrayList<>(Files.readAllLines(DEMO.resolve("day.csv")));
    rows.set(3, rows.get(3).replaceFirst(",[^,]*$", ",oops"));
    rows.set(5, rows.get(5).replaceFirst(",[^,]*$", ",1e300"));
    Path loads = Files.write(folder.resolve("loads.csv"), rows);
    Path out = folder.resolve("new/results.jsonl");

    Run demo = Run.of("demo", "--loads", loads, "--out", out);

    assertThat(demo.exit()).as(demo.err()).isEqualTo(Exit.REJECTED);
    assertThat(demo.out())
        .contains("288 snapshots: 286 answered through Kafka, 2 rejected.")
        .containsPattern("PREDICTED +[1-9]\\d* +\\d")
        .containsPattern("exact optimum \\(HiGHS\\): mean 0\\.0\\d+ %, worst 0\\.0\\d+ %");
    List<JsonNode> streamed = timeless(new Run(0, Files.readString(out), ""));
    List<JsonNode> direct = timeless(Run.of("dispatch", "--model", DEMO.resolve("bundle"), loads));
    assertThat(streamed).hasSize(288).isEqualTo(direct);
  }

  /** No dispatch keeps unit 1 below 0 MW, so each pays that constraint's own penalty. */
  @Test
  @Slow
  void theSummarySaysWhatIsSwitchedOffAndComparesCostsAtALimitsOwnPenalty() throws Exception {
    String controls =
        """
        {"branchControls":[{"branch":1,"monitored":false}],"constraints":[{"name":"Cap",\
        "generators":[1],"generatorFactors":[1],"maxMw":-10,"penalty":3}],\
        """;
    String first = Files.readAllLines(DEMO.resolve("market.jsonl")).get(0);
    Path loads =
        Files.writeString(folder.resolve("loads.jsonl"), controls + first.substring(1) + "\n");

    Run demo = Run.of("demo", "--loads", loads, "--max-gap=0");

    assertThat(demo.exit()).as(demo.err()).isZero();
    assertThat(Shown.text(demo.out()))
        .contains("OVERLOADED 1", "up to 1 branch not monitored.", "mean 0.0000 %, worst 0.0000 %");
  }

  @Test
  void theOptionsMustFitTogether() {
    assertThat(Run.of("demo", "--model", DEMO.resolve("bundle")).err())
        .contains("--model needs --loads");
    assertThat(Run.of("demo", "--http-port", 0).err()).contains("--watch");
  }

  @Test
  @Slow
  void watchingShowsABadSensorALineTripAndABatteryAndEndsOnASignal() throws Exception {
    try (Spawned demo = Spawned.start(folder, "demo", "--watch")) {
      URI state = Plant.console(demo).resolve("/console/state");
      awaitAnswer(state, "\"BRANCH_OUT\"", "\"TELEMETRY\"", "\"OVERLOAD_AFTER_OUTAGE\"");
      // A simulated day is not stale.
      awaitAnswer(state, "\"present\":{", "\"doubts\":[]");
      awaitAnswer(state.resolve("rejections"), "\"grid\":\"demo\"", "\"snapshot\":false");
      awaitAnswer(state.resolve("prices?grid=demo"), "\"lmp\"");
      // By 19:30 it is charging again.
      while (plan(state, 19 * 12 + 6).path("intervals").isEmpty()) {
        Thread.sleep(300);
      }
      assertThatTheBatteryCarriesItsEnergyOn(state);
      demo.process().destroy();
      assertThat(demo.process().waitFor()).as(demo.output()).isZero();
    }
  }

  /** From the trip on, each scan measures what the last dispatch left. */
  private static void assertThatTheBatteryCarriesItsEnergyOn(URI console) throws Exception {
    var levels = new DoubleSummaryStatistics();
    double leftMwh = 120;
    for (int scan = 17 * 12; scan <= 19 * 12 + 6; scan++) {
      JsonNode store = plan(console, scan).at("/stores/0");
      assertThat(store.path("startMwh").asDouble(-1)).isCloseTo(leftMwh, within(1e-3));
      leftMwh = store.path("endMwh").asDouble();
      levels.accept(leftMwh);
    }
    assertThat(levels.getMin()).isLessThan(10);
    assertThat(leftMwh).isGreaterThan(levels.getMin() + 10);
    JsonNode afterTheTrip = plan(console, 17 * 12 + 8).path("intervals");
    assertThat(afterTheTrip.findValuesAsText("status"))
        .hasSize(13)
        .startsWith("SECURE")
        .contains("OVERLOADED");
  }

  private static JsonNode plan(URI console, int scan) throws Exception {
    long time = Instant.parse("2026-01-15T00:00:00Z").toEpochMilli() + 300_000L * scan;
    var request = HttpRequest.newBuilder(console.resolve("ahead?grid=demo&time=" + time));
    JsonNode answer;
    do {
      answer = new ObjectMapper().readTree(Plant.call(request));
    } while (!answer.path("current").asBoolean(true));
    return answer.path("data");
  }

  /** Asks until an answer has all these texts, or the test's time is up. */
  private static void awaitAnswer(URI address, String... texts) throws Exception {
    while (!Stream.of(texts).allMatch(Plant.call(HttpRequest.newBuilder(address))::contains)) {
      Thread.sleep(300);
    }
  }

  /** Leaves out the timings, and the wording of rejections, which on a file names the line. */
  private static List<JsonNode> timeless(Run run) {
    List<JsonNode> lines = run.json();
    for (JsonNode line : lines) {
      ((ObjectNode) line.get(line.has("audit") ? "audit" : "rejected"))
          .remove(List.of("computeMicros", "reason"));
    }
    return lines;
  }
}
