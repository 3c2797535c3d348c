package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Bundle;
import org.deepopf.grid.io.CaseFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When one of these fails, run {@code demo/remake}. */
class DemoGridTest {
  private static final Path DEMO = Run.root().resolve("demo");

  @Test
  void theCommittedFilesAreWhatTheGeneratorWrites(@TempDir Path folder) {
    assertThat(Run.of("demo-grid", "--out", folder).exit()).isZero();
    assertThat(folder.resolve("demo.m")).hasSameBinaryContentAs(DEMO.resolve("demo.m"));
    assertThat(folder.resolve("day.csv")).hasSameBinaryContentAs(DEMO.resolve("day.csv"));
    assertThat(Bundle.read(DEMO.resolve("bundle")).grid())
        .isEqualTo(CaseFile.read(DEMO.resolve("demo.m")).grid());
  }

  @Test
  void theDayIsSecureCongestsLeavesTheTrainedRangeAndTakesBothBranches() {
    List<JsonNode> audits =
        Run.of(
                "dispatch",
                "--model",
                DEMO.resolve("bundle"),
                DEMO.resolve("day.csv"),
                "--max-gap=off")
            .json()
            .stream()
            .map(it -> it.get("audit"))
            .toList();
    assertThat(audits).map(it -> it.get("status").asText()).containsOnly("SECURE");
    assertThat(audits).anyMatch(it -> !it.get("binding").isEmpty());
    assertThat(audits).map(it -> it.get("outOfRange").asBoolean()).contains(true, false);
    assertThat(audits).map(it -> it.get("path").asText()).contains("PREDICTED", "PROJECTED");
  }
}
