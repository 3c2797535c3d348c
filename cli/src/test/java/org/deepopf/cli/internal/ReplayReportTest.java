package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The worked example's grid, served with no outages checked and replayed with them. */
@Timeout(600)
@Slow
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
   * 60 MW for two hours cost 1,200 $/h either way. An hour of 150 MW costs 3,000 or 4,800 $, and
   * one of 190 MW costs 3,800 or 6,650. The snapshots arrive out of order, and an hour is missing.
   */
  @Test
  void thePageWeighsTheDifferencesByTheirHours() throws Exception {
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
              "which cover 4.0 h",
              "2026-01-01 02:00 to 2026-01-01 03:00 UTC",
              "penalties, $ 0.00 25,000.00 +25,000.00",
              "three-bus, outages checked: 0 live, 3 replayed",
              "cost without penalties, $ 9,200.00 13,850.00 +4,650.00",
              "&lt;b&gt;peak 2026-01-01 03:00 SECURE OVERLOADED after an outage",
              "generator 2 (bus 2) 0.0 155.0 +155.0",
              "branch 1 (bus 1 to 2) branch 2 (bus 1 to 3) 0.00 2.00 0 241,625",
              "Some replayed prices, and the rents at them, include a penalty");
      assertThat(replay(cluster, "same", "--contingencies=none"))
          .contains("reproduces the live results: 4 of 4");
      assertThat(replay(cluster, "never", "--from=2030-01-01"))
          .contains("Nothing could be compared");
    }
  }

  /** Of two grids, one has a hub of the buses whose units ask 20 and 50 $/MWh. */
  @Test
  void hubsAndThePricingRunAreServedAndCompared() throws Exception {
    String off = ",'branchControls':[{'branch':3,'monitored':false}]";
    String snapshots =
        snapshot("three-bus", "a", "00:00", "'busIds':[3],'loadMw':[150]" + off)
            + snapshot("three-bus", "b", "01:00", "'busIds':[3],'loadMw':[190]")
            + snapshot("twin", "c", "00:00", "'busIds':[3],'loadMw':[150]");
    Path twin = Files.copy(GRID, folder.resolve("twin.m"));
    Path hubs =
        Files.writeString(folder.resolve("hubs.csv"), "hub,bus,weight\nWest,1,3\nWest,2,1\n");
    try (var cluster = LocalCluster.start(folder.resolve("cluster"))) {
      Function<String, Object[]> command =
          words ->
              on(
                  cluster,
                  Stream.concat(
                          Stream.of(words.split(" ")),
                          Stream.of("--case", GRID, twin, "--hubs", "three-bus=" + hubs))
                      .toArray());
      Run.of(on(cluster, "feed", Files.writeString(folder.resolve("two.jsonl"), snapshots)));
      try (var live = Spawned.start(folder, command.apply("run --pricing-run"))) {
        live.awaitLine(" is ready");
        Run.of(on(cluster, "tail", "feasibility-audit", "--from-beginning", "--max=3"));
        assertThat(Run.of(on(cluster, "tail", "dispatch", "--from-beginning", "--max=3")).json())
            .map(
                it ->
                    it.get("snapshotId").asText()
                        + " "
                        + (it.get("hubPrices").isEmpty()
                            ? "none"
                            : Math.round(10 * it.at("/hubPrices/West").asDouble())))
            .containsExactlyInAnyOrder("a 275", "b 275", "c none");
      }
      assertThat(Shown.text(Run.of(command.apply("replay --suffix=same --pricing-run")).out()))
          .contains("3 of 3, bit for bit", "Switched off 1 answered with a branch not monitored");
      assertThat(Shown.text(Run.of(command.apply("replay --suffix=plain")).out()))
          .contains(
              "--pricing-run true not given",
              "hours with a branch not monitored 1.00 1.00",
              "snapshots with a pricing run 1 0 -1",
              "West 27.50 ")
          .doesNotContain("neither a saving");
      Files.writeString(hubs, "hub,bus,weight\nWest,1,1\nWest,2,1\n");
      assertThat(Run.of(command.apply("replay --suffix=same --pricing-run")).err())
          .contains("another replay");
      assertThat(Shown.text(Run.of(command.apply("replay --suffix=even --pricing-run")).out()))
          .contains("1 of 3, bit for bit", "--hubs 1 (", "West 27.50 35.00 +7.50");
    }
  }

  private static String snapshot(String grid, String id, String time, String loads) {
    return "{'gridId':'%s','snapshotId':'%s','time':'2026-01-01T%s:00Z',%s}\n"
        .formatted(grid, id, time, loads)
        .replace('\'', '"');
  }

  /**
   * Two grids on one topic are served with outages checked, and replayed with none. That takes 150
   * MW from 4,800 to 3,000 $/h, and 100 MW from 2,300 to 2,000.
   */
  @Test
  void noSnapshotGetsTheHoursOfARejectedOne() throws Exception {
    String peak = "'busIds':[3],'loadMw':[150]";
    String invalid = peak + ",'generatorsOut':[9]";
    String snapshots =
        snapshot("three-bus", "a", "00:00", peak)
            + snapshot("three-bus", "b", "01:00", invalid)
            + snapshot("three-bus", "c", "02:00", invalid)
            + snapshot("three-bus", "d", "03:00", peak)
            + snapshot("three-bus", "d", "03:00", "'busIds':[3],'loadMw':[100]")
            + snapshot("three-bus", "d", "03:00", peak)
            + snapshot("three-bus", "d", "03:00", invalid)
            + snapshot("three-bus", "e", "04:00", invalid)
            + snapshot("three-bus", "no load at bus 3", "05:00", "'busIds':[2],'loadMw':[10]")
            + snapshot("twin", "f", "00:15", peak)
            + snapshot("twin", "g", "00:00", peak);
    Path twin = Files.copy(GRID, folder.resolve("twin.m"));
    Path report = folder.resolve("loose.html");
    try (var cluster = LocalCluster.start(folder.resolve("cluster"))) {
      Run.of(on(cluster, "feed", Files.writeString(folder.resolve("two.jsonl"), snapshots)));
      Object[] run = {
        "run", "--case", GRID, "--case", twin, "--missing-loads=case", "--http-port=0"
      };
      try (var live = Spawned.start(folder, on(cluster, run))) {
        live.awaitLine(" is ready");
        Run.of(on(cluster, "tail", "feasibility-audit", "--from-beginning", "--max=7"));
        Run.of(on(cluster, "tail", "dispatch", "--from-beginning", "--max=7"));
        Run.of(on(cluster, "tail", "load-snapshots-rejected", "--from-beginning", "--max=4"));
      }
      Object[] replay = {
        "replay",
        "--case",
        GRID,
        "--case",
        twin,
        "--contingencies=none",
        "--suffix=loose",
        "--report",
        report
      };
      String terminal = Shown.text(Run.of(on(cluster, replay)).out());
      for (String shown : List.of(terminal, Shown.page(report))) {
        assertThat(shown)
            .containsSubsequence(
                "Grid three-bus",
                "outages checked 3 0",
                "--missing-loads case reject",
                "version of the grid",
                "neither a saving nor a loss",
                "which cover 2.0 h",
                "cost without penalties, $ 7,100.00 5,000.00 -2,100.00",
                "mean cost, $/h 3,550.00 2,500.00",
                "the 3.0 h of rejected snapshots",
                "1 snapshot (1.0 h) that only the replay rejected",
                "Grid twin",
                "which cover 0.50 h",
                "cost without penalties, $ 2,400.00 1,500.00 -900.00");
      }
      assertThat(report).content().contains("verdict warning", "a lower cost is no saving");
    }
  }
}
