package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.IntStream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A history of the three-bus example, with branch 3 unmonitored and a margin on branch 1. Of three
 * hours, one holds the cheap unit by a hard constraint, and one passes a constraint at 4 $/MWh.
 */
@Slow
class ControlledHistoryTest {
  private static final Path CASE = Run.root().resolve("examples/three-bus/three-bus.m");
  private static final String LINE =
      """
      {"time":"%s","busIds":[3],"loadMw":[%d],"contingenciesOff":["branch 1"],\
      "branchControls":[{"branch":3,"monitored":false},{"branch":1,"limitShare":0.9}],\
      "constraints":[%s]}\
      """;
  private static final String[] CONSTRAINTS = {
    "{\"name\":\"storm\",\"generators\":[1],\"generatorFactors\":[1],\"maxMw\":40}",
    "{\"name\":\"fog\",\"branches\":[2],\"branchFactors\":[1],\"maxMw\":20,\"penalty\":4}",
    ""
  };

  @TempDir static Path folder;
  private static Path history;
  private static Path model;
  private static Run train;

  @BeforeAll
  static void train() throws IOException {
    history =
        Files.write(
            folder.resolve("history.jsonl"),
            IntStream.range(0, 90)
                .mapToObj(
                    i ->
                        LINE.formatted(
                            Instant.parse("2026-01-01T00:00:00Z").plusSeconds(3600L * i),
                            100 + 7 * i % 20,
                            CONSTRAINTS[i % 3]))
                .toList());
    model = folder.resolve("model");
    train = Run.of("train", CASE, "--loads", history, "--samples=72", "--out", model);
  }

  @Test
  void trainNamesAConstraintAndLeavesItOutOfTheBundle() {
    assertThat(train.exit()).as(train.err()).isZero();
    assertThat(Shown.text(train.out()))
        .contains(
            "In 90 of 90 labelled samples, a branch is unmonitored or a contingency is off",
            "30 are OVERLOADED",
            "constraint fog 30")
        .doesNotContain("interface");
    assertThat(StoredBundle.modelOf(Bundle.read(model)).prices().limits())
        .containsExactly(new Model.KnownLimit(1, 1, true));
  }

  @Test
  void evaluateFindsNoLossAndSaysWhatIsSwitchedOff() {
    Run run = Run.of("evaluate", "--model", model, history, "--max-gap", 0);

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(Shown.text(run.out()))
        .contains("OVERLOADED 30", "worst 0.0000 %", "monitored")
        .doesNotContain("status differs");
  }

  @Test
  void theBaselinesOfBenchFindTheSameCosts() {
    Run run = Run.of("bench", "--model", model, "--warm-up", 0, "--format", "json", history);

    assertThat(run.exit()).as(run.err()).isZero();
    JsonNode report = run.json().get(0);
    assertThat(report.get("costsAgree").asBoolean()).isTrue();
    assertThat(report.at("/inOrder/warmSolvers").findValuesAsText("restarts")).containsOnly("0");
    assertThat(report.at("/inOrder/census/unmonitoredBranches").asInt()).isOne();
    assertThat(report.at("/inOrder/census/outagesOff").asInt()).isOne();
  }
}
