package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Totals of files with rejected, missing and repeated rows, on the worked example's grid. There 100
 * MW cost 2,300 $/h, and 150 MW 4,800. Of 450 MW, 400 are served for 14,000 $/h.
 */
class ReportTotalsTest {
  private static final Path GRID = Run.root().resolve("examples/three-bus/three-bus.m");

  @TempDir Path folder;

  private static String summary(Path grid, Path loads, Object... options) {
    Stream<Object> command = Stream.of("dispatch", "--case", grid, loads, "--format=table");
    return Shown.text(Run.of(Stream.concat(command, Stream.of(options)).toArray()).out());
  }

  private static String of(String input, Object... options) {
    return summary(GRID, Inputs.file("reports/" + input), options);
  }

  private Path file(String name, String... lines) {
    return Inputs.write(folder.resolve(name), String.join("\n", lines) + "\n");
  }

  @Test
  void aRejectedRowDoesNotEraseTheAnsweredOneOfItsTime() {
    assertThat(of("rejected-twin.csv"))
        .contains("time covered 4.0 h", "cost, without penalties 9,200 $")
        .doesNotContain("No total");
  }

  @Test
  void norTheOneHourOfShortage() {
    assertThat(of("dup.csv", "--follow"))
        .contains("cost, without penalties 25,500 $", "unserved energy 50.0 MWh");
  }

  @Test
  void aGapIsNamedAndNotFilled() {
    assertThat(of("miss.csv"))
        .contains(
            "time covered 21.0 h",
            "cost, without penalties 60,000 $",
            "No total covers the 3.0 h in 1 gap",
            "2026-01-15 13:00 to 2026-01-15 16:00 UTC");
  }

  @Test
  void twoPeaksHaveNoTotalOverTime() throws IOException {
    Path report = folder.resolve("peaks.html");
    for (String shown : new String[] {of("peaks.csv", "--report", report), Shown.page(report)}) {
      assertThat(shown)
          .contains("snapshots 2", "5,050 $/h on average", "no totals over time", "181 days apart")
          .doesNotContain("time covered", " MWh", "in all. ");
    }
    assertThat(report).content().doesNotContain("<img");
  }

  @Test
  void theReportSaysWhatItCountsAndWhereNoOutageWasChecked() {
    assertThat(of("bad.csv"))
        .contains(
            "an overloaded branch counts only under the outage that loads it most",
            "In 1 of the 17 snapshots there was no outage to check",
            "Every other was checked against at least 3 outages",
            "time covered 17.0 h",
            "the 6.0 h of rejected snapshots",
            "2026-01-15 22:00 to 2026-01-15 23:00 UTC")
        .doesNotContain("as here");
  }

  /**
   * The overloads are 5 MW at 08:00, 110 at 09:00, 485 at 10:00, and 510 in each of the two short
   * hours, which lack 20 and 50 MW.
   */
  @Test
  void penaltiesAndUnservedEnergyAreTotalled() {
    assertThat(of("bad.csv"))
        .contains(
            "unserved energy 70.0 MWh",
            "penalty on overloads 8,100,000 $",
            "Unserved load adds nothing to the cost");
    assertThat(of("bad.csv", "--shortage-price=1000"))
        .contains("penalty on unserved load 70,000 $", "penalties in all 8,170,000 $")
        .doesNotContain("adds nothing");
  }

  /** Branch 2 is overloaded for three hours. One has prices, with 390 MW at 5,000 $/MWh. */
  @Test
  void theFiguresOfAConstraintsRowCoverTheSameHours() {
    String limit = "branch 2 (bus 1 to 3) branch 3 (bus 2 to 3) ";
    assertThat(of("bad.csv"))
        .containsSubsequence(
            "hours of them overloaded",
            "branch 1 (bus 1 to 2) branch 2 (bus 1 to 3) 14.00 2.00",
            limit + "3.00 3.00",
            "hours with prices",
            limit + "1.00 1,950,000 1,950,000 5,000.00");
  }

  @Test
  void aLateCorrectionStandsEvenIfTheOriginalComesAgain() {
    Path loads =
        file(
            "late.csv",
            "snapshotId,time,3",
            "b,2026-01-15 01:00,450",
            "c,2026-01-15 02:00,100",
            "a,2026-01-15 00:00,100",
            "b,2026-01-15 01:00,150",
            "b,2026-01-15 01:00,450");
    assertThat(summary(GRID, loads))
        .contains(
            "time covered 3.0 h",
            "cost, without penalties 9,400 $",
            "load 100.0 to 150.0 MW",
            "unserved energy 0.0 MWh",
            "No total or mean counts 2 answered snapshots",
            "which another snapshot of that time replaces",
            "UNBALANCED, not counted");
  }

  @Test
  void casesOfOneTimeEachCountOnce() {
    Path loads =
        file("cases.csv", "snapshotId,time,3", "low,2026-01-15,100", "high,2026-01-15,150");
    assertThat(summary(GRID, loads))
        .contains("snapshots 2", "3,550 $/h on average", "all have one time");
  }

  @Test
  void aClockChangeKeepsItsTrueHours() {
    Path days =
        file(
            "days.csv",
            "time,3",
            "2026-10-23,100",
            "2026-10-24,100",
            "2026-10-25,150",
            "2026-10-26,100");
    assertThat(summary(GRID, days, "--zone=Europe/Berlin"))
        .contains("time covered 97.0 h", "cost, without penalties 285,600 $")
        .doesNotContain("No total");
    Path hours =
        file(
            "hours.csv",
            Stream.concat(
                    Stream.of("time,3"),
                    Stream.of(0, 1, 2, 2, 3, 4).map("2026-10-25 0%d:00,100"::formatted))
                .toArray(String[]::new));
    assertThat(summary(GRID, hours, "--zone=Europe/Berlin", "--repeated-hour=in-order"))
        .contains("time covered 6.0 h");
    assertThat(summary(GRID, hours, "--zone=Europe/Berlin"))
        .contains("time covered 4.0 h", "2026-10-25 00:00 to 2026-10-25 02:00 UTC");
  }

  /** The wind could give 80 MW, and the 100 MW of load take 50 of it beside 50 from the roofs. */
  @Test
  void mustRunOutputIsNoPartOfWhatCanBeCurtailed() throws IOException {
    Path grid = file("green.m", Files.readString(GRID), "mpc.genfuel = {'wind'; 'solar'};");
    Path loads = file("loads.csv", "time,3", "2026-01-15 00:00,100", "2026-01-15 01:00,100");
    Path wind = file("wind.csv", "time,1", "2026-01-15 00:00,80", "2026-01-15 01:00,80");
    Path roofs = file("roofs.csv", "time,2", "2026-01-15 00:00,50", "2026-01-15 01:00,50");
    assertThat(summary(grid, loads, "--available", wind, "--must-run", roofs))
        .contains("Of the 160 MWh", "60.0 MWh (37.50 %)", "leaves out 100 MWh of must-run output");
  }
}
