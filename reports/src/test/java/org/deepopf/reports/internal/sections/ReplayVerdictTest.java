package org.deepopf.reports.internal.sections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.Status;
import org.deepopf.grid.Grid;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.reports.internal.pages.TextPage;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.ComparedRuns.Side;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.SettingChanges.Setup;
import org.junit.jupiter.api.Test;

/** Two snapshots half a year apart, which cost 100 $/h live and 78 $/h in the replay. */
class ReplayVerdictTest {
  private static final Grid GRID = Inputs.grid("plain.m");
  private static final Setup LIVE = new Setup("a1", "1.0", 3, Map.of("maxGap", "0.001"), null);

  private static ReplayReport replayedWith(Setup setup) {
    var report = new ReplayReport(Map.of("west", GRID), Duration.ofMinutes(5));
    ComparedRuns runs = report.grids().get("west");
    List<Instant> times = List.of(Instant.EPOCH, Instant.EPOCH.plus(Duration.ofDays(180)));
    times.forEach(it -> runs.rows().addAnswered(it, it.getEpochSecond(), 0, 0, 0, null));
    times.forEach(it -> runs.add(it.getEpochSecond(), side(it, 100, LIVE), side(it, 78, setup)));
    return report;
  }

  private static Side side(Instant time, double cost, Setup setup) {
    double[] mw = new double[GRID.generators().size()];
    return new Side(
        new Dispatched(
            "s",
            time,
            Status.SECURE,
            cost,
            0,
            Map.of(),
            mw,
            null,
            List.of(),
            List.of(),
            0,
            0,
            0,
            SwitchedOff.NOTHING,
            false,
            List.of()),
        setup);
  }

  private static String verdict(Setup setup) {
    String page = replayedWith(setup).html("x", new ReplayReport.Records(2, 0, 0, 0), List.of());
    return page.substring(page.indexOf("<section"), page.indexOf("</section>"))
        .replaceAll("</?code>", "");
  }

  @Test
  void fewerOutagesAreNoSaving() {
    assertThat(verdict(new Setup("a1", "1.0", 0, LIVE.settings(), null)))
        .contains(
            "verdict warning",
            "It checks fewer outages, so a lower cost is no saving.",
            "west, outages checked: 3 live, 0 replayed.")
        .doesNotContain("model", "--max-gap");
  }

  @Test
  void norIsASettingThatPosesAnotherProblem() {
    assertThat(
            verdict(
                new Setup("a1", "1.0", 3, Map.of("maxGap", "0.001", "softLimits", "true"), null)))
        .contains(
            "verdict warning", "not like for like", "--soft-limits: not given live, true replayed");
  }

  @Test
  void anotherModelGapOrReleaseIsNamedAndSolvesTheSameProblem() {
    assertThat(verdict(new Setup("<b>", "1.1", 3, Map.of("maxGap", "0"), null)))
        .contains(
            "verdict open",
            "model: a1 live, &lt;b&gt; replayed",
            "--max-gap: 0.001 live, 0 replayed",
            "release: 1.0 live, 1.1 replayed")
        .doesNotContain("saving", "like for like");
  }

  @Test
  void snapshotsThatAreFarApartHaveMeansAndNoTotals() {
    assertThat(replayedWith(LIVE).summary(new TextPage(200, false)).replaceAll("\\s+", " "))
        .contains(
            "name the same model, settings and release",
            "cost without penalties, $/h on average 100.00 78.00 -22.00",
            "snapshots SECURE 2 2 0",
            "no totals over time")
        .doesNotContain("hours", "MWh");
  }
}
