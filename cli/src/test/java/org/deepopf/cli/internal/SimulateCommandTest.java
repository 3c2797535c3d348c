package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  private static final Path DEMO = Run.root().resolve("demo/demo.m");

  @Test
  void aFeedChangesAllDayAndIsAnsweredWhole() {
    Run feed =
        Run.of("simulate", DEMO, "--days", 12, "--every", "1h", "--market", "--from", "2026-02-01");

    assertThat(feed.exit()).as(feed.err()).isZero();
    assertThat(feed.json()).hasSize(288);
    assertThat(feed.json().get(25).get("time").asText()).isEqualTo("2026-02-02T01:00:00Z");
    for (String field :
        List.of(
            "loadMw",
            "branchesOut",
            "generatorsOut",
            "generatorLimits",
            "generatorOffers",
            "branchRatings")) {
      assertThat(feed.json().stream().map(it -> it.path(field)).distinct())
          .as(field)
          .hasSizeGreaterThan(2);
    }
    Run results = Run.withInput(feed.out(), "dispatch", "--case", DEMO, "-");
    assertThat(results.exit()).as(results.err()).isZero();
    assertThat(results.json())
        .allMatch(it -> it.at("/audit/islands").size() == 1)
        .filteredOn(it -> it.at("/dispatch/status").asText().equals("SECURE"))
        .hasSizeGreaterThan(230);
  }

  @Test
  void theSeedDecidesTheFeedAndEachOptionChangesOnlyItsOwnPart() {
    Run plain = Run.of("simulate", DEMO, "--days", 5, "--every", "3h", "--no-outages");
    Run full = Run.of("simulate", DEMO, "--days", 5, "--every", "3h", "--market");

    assertThat(plain.out()).doesNotContain("branchesOut", "generatorOffers", "branchRatings");
    assertThat(
            full.json().stream()
                .map(
                    it ->
                        (JsonNode)
                            ((ObjectNode) it)
                                .without(
                                    List.of("branchesOut", "generatorOffers", "branchRatings"))))
        .isEqualTo(plain.json());
    assertThat(
            Run.of("simulate", DEMO, "--days", 5, "--every", "3h", "--no-outages", "--seed", 2)
                .out())
        .isNotEqualTo(plain.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "two_islands.m",
        "pump.m",
        "piecewise.m",
        "out_of_service.m",
        "bus_tie.m",
        "dark_island.m",
        "unlimited.m",
        "market/everything.m"
      })
  void anyCaseGetsValidSnapshots(String name) {
    Run feed = Run.of("simulate", Inputs.file(name), "--days", 20, "--every", "7h", "--market");

    Run results = Run.withInput(feed.out(), "dispatch", "--case", Inputs.file(name), "-");
    assertThat(results.exit()).as(feed.err() + results.err()).isZero();
    assertThat(results.json()).hasSize(69);
  }

  @ParameterizedTest
  @CsvSource({
    "--days, 0",
    "--days, NaN",
    "--days, 1e9",
    "--every, 0",
    "--from, March",
    "--from, 0001-01-01"
  })
  void aBadOptionGivesOneLine(String option, String value) {
    Run run = Run.of("simulate", DEMO, option, value);

    assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.err()).contains(option).hasLineCount(1);
  }
}
