package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The worked example's grid, served with no outages checked and replayed with them. */
@Timeout(600)
class ReplayReportTest {
  private static final Path GRID = Run.root().resolve("examples/three-bus/three-bus.m");

  @TempDir Path folder;

  private static Object[] on(LocalCluster cluster, Object... args) {
    return Stream.concat(
            Stream.of(args),
            Stream.of("--bootstrap", cluster.bootstrap(), "--registry", cluster.registryUrl()))
        .toArray();
  }

  private String replay(LocalCluster cluster, String suffix, String option) throws IOException {
    Path report = folder.resolve(suffix + ".html");
    Run run =
        Run.of(
            on(cluster, "replay", "--case", GRID, "--suffix", suffix, option, "--report", report));
    assertThat(run.exit()).as(run.err()).isZero();
    return Shown.page(report);
  }

  /**
   * 60 MW for two hours cost 1,200 $/h either way. Two hours of 150 MW cost 3,000 or 4,800 $/h, and
   * one of 190 MW costs 3,800 or 6,650. The snapshots arrive out of order.
   */
  @Test
  void thePageWeighsTheDifferencesByTheirHours() throws Exception {
    SharedData.assumeCi();
    Path loads =
        Files.write(
            folder.resolve("loads.csv"),
            List.of(
                "snapshotId,time,3",
                "<b>peak,2026-01-01 03:00,190",
                "night,2026-01-01 00:00,60",
                "late,2026-01-01 04:00,60",
                "noon,2026-01-01 01:00,150"));
    try (var cluster = LocalCluster.start(folder.resolve("cluster"))) {
      Run.of(on(cluster, "feed", loads, "--grid-id=three-bus", "--key=snapshot"));
      try (var live =
          Spawned.start(
              folder,
              on(cluster, "run", "--case", GRID, "--contingencies=none", "--http-port=0"))) {
        live.awaitLine(" is ready");
        Run.of(on(cluster, "tail", "feasibility-audit", "--from-beginning", "--max=4"));
        Run.of(on(cluster, "tail", "dispatch", "--from-beginning", "--max=4"));
      }
      assertThat(replay(cluster, "secure", "--max-gap=0"))
          .contains(
              "Its status is worse in 1.",
              "which cover 5.0 h",
              "cost without penalties, $ 12,200.00 18,650.00 +6,450.00",
              "&lt;b&gt;peak 2026-01-01 03:00 SECURE OVERLOADED after an outage",
              "generator 2 (bus 2) 0.0 215.0 +215.0",
              "branch 1 (bus 1 to 2) branch 2 (bus 1 to 3) 0.00 3.00 0 244,325",
              "Some replayed prices, and the rents at them, include a penalty");
      assertThat(replay(cluster, "same", "--contingencies=none"))
          .contains("reproduces the live results: 4 of 4");
      assertThat(replay(cluster, "never", "--from=2030-01-01"))
          .contains("Nothing could be compared");
    }
  }
}
