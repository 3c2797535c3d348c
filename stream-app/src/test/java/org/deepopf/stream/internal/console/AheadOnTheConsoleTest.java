package org.deepopf.stream.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.stream.internal.testing.Fixtures.eventually;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.deepopf.stream.internal.testing.ThreeBusAhead;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Plans and stores in a real browser, on {@link ThreeBusAhead}'s grid. */
@InABrowser
@Slow
class AheadOnTheConsoleTest {
  private final Browser page = new Browser();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  @AfterEach
  void close() {
    page.close();
  }

  /**
   * The battery fills at 20 $/MWh, and empties over the hour in which unit 2 sets 50 $/MWh. Unit 1
   * then gives 90 MW at 20 $/MWh, so the mean price is (90 · 20 + 60 · 50) / 150.
   */
  @Test
  void aSecurePlanIsGreenAndSaysWhatHoldsEachUnit() throws Exception {
    LaterInterval dearHour = ThreeBusAhead.later(150).get(0).withIntervalMinutes(60.0);
    try (var models = ThreeBus.models(ThreeBusAhead.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(ThreeBus.at(now, ThreeBusAhead.of(10, 60).withAhead(List.of(dearHour))));
      page.open(rig.uri("/?tab=ahead"));
      page.awaitText("plan", "2 intervals over 90 min");
      page.awaitText("verdict", "✓", "SECURE", "The plan is secure for 1 more interval.");
      assertThat(page.column("plan", "Load MW")).containsExactly("60", "150");
      assertThat(page.column("plan", "Price $/MWh")).containsExactly("20.00", "32.00");
      assertThat(page.column("plan", "Storage MW")).containsExactly("-20.0", "+20.0");
      assertThat(page.column("plan", "Stored at end MWh")).containsExactly("20.0", "0.0");
      assertThat(page.text("forecast")).contains("<b>Battery");
      assertThat(page.export("plan").get(2))
          .contains(
              "," + now.plusSeconds(1800).toString().replace("Z", ".000Z"),
              ",150,32,20,50,20,0,3800");
      eventually(() -> assertThat(rig.metric("deepopf_stored_mwh")).isCloseTo(20, within(1e-6)));
      assertThat(rig.metric("deepopf_ahead_intervals")).isOne();
      assertThat(rig.metric("deepopf_ahead_trouble_seconds")).isNaN();
      looksWhole("plan");
      page.tab("units", "Stored MWh");
      assertThat(page.column("units", "Limited by"))
          .containsExactly("Price", "Minimum", "Store full");
      assertThat(page.column("units", "Stored MWh")).endsWith("10.0 → 20.0 of 20.0");
      looksWhole("store-full");

      // Unit 2 must give 50 MW next, and rises by 30 MW in an interval.
      Snapshot ramping =
          ThreeBusAhead.of(0, 60, 140)
              .withStorage(List.of(new Storage(3, 0, 0, 0, 1, 1, 0)))
              .withGeneratorOutputs(List.of(new GeneratorOutput(2, 0, 1.0, 1.0)));
      rig.send(ThreeBus.at(now, ramping));
      page.awaitText("units", "A later interval");
      assertThat(page.rows("units").get(1)).contains("|20.0|", "|A later interval|");
      assertThat(page.rows("units").get(2)).contains("|Store idle|");

      // Unit 2 is a reservoir now, whose water is worth keeping.
      var reservoir = new Storage(2, 500, 0, 900, 1, 1, 100);
      Snapshot first = ThreeBusAhead.of(20, 60, 60);
      rig.send(ThreeBus.at(now, first.withStorage(List.of(reservoir, first.storage().get(0)))));
      page.tab("ahead", "All 2 stores");
      assertThat(page.column("plan", "Stored at end MWh")).endsWith("500.0");
      page.click("#store option[value='3']");
      assertThat(page.column("plan", "Stored at end MWh")).endsWith("0.0");
      looksWhole("two-stores");

      page.tab("units", "Stored MWh");
      rig.send(ThreeBus.at(now, ThreeBusAhead.of(10, 150)));
      page.awaitText("units", "Store empty");
      page.tab("ahead", "no later intervals");
      assertThat(page.errors()).isEmpty();
    }
  }

  /**
   * The battery gives 30 MW. Of 220 MW the units share 190, and pass branch 1's rating by 5 MW
   * after an outage. Beyond 200 MW they would overload the other branches too, so of 460 MW 230 are
   * short.
   */
  @Test
  void troubleThatIsComingWithholdsGreenAndLeadsToThePlan() throws Exception {
    try (var models = ThreeBus.models(ThreeBusAhead.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      page.open(rig.uri("/?tab=prices"));
      rig.send(ThreeBus.at(now, ThreeBusAhead.of(20, 60, 70, 220, 70)));
      page.awaitText(
          "verdict",
          "WARNING AHEAD",
          "An overload of up to 5.0 MW is expected from " + clock(60),
          "result for the present is SECURE");
      page.awaitText("alarms", "Overload ahead", "1 of 3 later intervals", "Penalty in the prices");
      page.awaitText("prices", "may include a later interval's penalty");
      page.click("#alarms [data-tab=ahead]");
      page.awaitText("plan", "4 intervals over 2 h", "may include a penalty");
      assertThat(page.column("plan", "Overload MW")).containsExactly("–", "–", "5.0", "–");
      assertThat(page.column("plan", "Worst limit").get(2))
          .matches("Branch 1 .bus 1 to 2. if branch [23] .* trips");
      eventually(() -> assertThat(rig.metric("deepopf_ahead_trouble_seconds")).isEqualTo(3600));
      looksWhole("overload-ahead");

      rig.send(ThreeBus.at(now, ThreeBusAhead.of(20, 60, 460)));
      page.awaitText("verdict", "A shortage of up to 230.0 MW is expected from " + clock(30));
      page.awaitText("plan", "UNBALANCED");
      assertThat(page.column("plan", "Short MW")).containsExactly("–", "230.0");
      assertThat(page.column("plan", "Worst limit").get(1)).startsWith("Branch 1 (bus 1 to 2) if");
      looksWhole("shortage-ahead");
      assertThat(page.tooWideOnAPhone("shortage-ahead")).isEmpty();
      page.print("shortage-ahead");

      rig.stop();
      page.awaitText("banner", "DISCONNECTED");
      rig.start(models);
      page.awaitConnected();
      page.stillSays("verdict", "WARNING AHEAD", "A shortage");
      assertThat(page.wasGreen()).isFalse();

      LoadSnapshot cutShort = ThreeBus.at(now, ThreeBusAhead.of(20, 60, 70));
      cutShort.setMissingPoints(List.of("deepopf.forecast"));
      rig.send(cutShort);
      page.awaitText("verdict", "✓", "SECURE", "Some forecast is lacking.");
      page.awaitText("alarms", "Forecast lacking", "ends early");
      assertThat(page.text("alarms")).doesNotContain("deepopf.forecast");
      looksWhole("forecast-lacking");
    }
  }

  @Test
  void aPlanThatIsNotPublishedIsSaidToBeMissingAndStillCountsInTheMetrics() throws Exception {
    var served =
        new ServedCase(ThreeBus.ID, ThreeBusAhead.GRID, Security.singleOutages(ThreeBusAhead.GRID));
    try (var models =
            new Models(List.of(), List.of(served), Settings.defaults(), Set.of(LargeArray.AHEAD));
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(ThreeBus.at(now, ThreeBusAhead.of(20, 60, 460)));
      page.open(rig.uri("/?tab=ahead"));
      page.awaitText("plan", "--omit ahead");
      page.awaitText("verdict", "There is no plan to show.");
      page.awaitText("alarms", "No plan", "goes unreported");
      eventually(() -> assertThat(rig.metric("deepopf_ahead_trouble_seconds")).isEqualTo(1800));
      looksWhole("no-plan");
    }
  }

  private String clock(int minutesAhead) {
    // Across midnight the page also gives the date.
    var then = now.plusSeconds(60L * minutesAhead).atZone(Browser.ZONE);
    boolean today = then.toLocalDate().equals(now.atZone(Browser.ZONE).toLocalDate());
    return DateTimeFormatter.ofPattern(today ? "HH:mm:ss" : "yyyy-MM-dd HH:mm:ss").format(then);
  }

  private void looksWhole(String name) throws Exception {
    page.screenshots(name);
    assertThat(page.cutOff()).as(name).isEmpty();
  }
}
