package org.deepopf.stream.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.stream.internal.testing.Fixtures.eventually;
import static org.deepopf.stream.internal.testing.ThreeBus.OVERLOADED_MW;
import static org.deepopf.stream.internal.testing.ThreeBus.SECURE_MW;

import java.net.URI;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Links, History, search, Back, the theme and other media, in one real browser on one rig. */
@Slow
@InABrowser
class NavigationTest {
  private static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private static final Instant THEN = NOW.minusSeconds(300);
  private static final Grid NAMED =
      ThreeBus.GRID.withNames(
          GridNames.NONE.with(GridNames.Kind.GENERATOR, Map.of(1, "MILL  CREEK 1", 2, "Mill Dam")));

  /** Rated 40 MW, branch 2 carries 80 MW with nothing tripped. */
  private static final Snapshot DERATED =
      ThreeBus.loads(150).withBranchRatings(List.of(new BranchRating(2, 40, 40.0)));

  private static Browser page;
  private static Models models;
  private static Rig rig;

  /** The first grid is secure, and "mended" was overloaded until a moment ago. */
  @BeforeAll
  static void start() throws Exception {
    page = new Browser();
    var cases =
        Stream.of("calm", "mended", "moving", "troubled")
            .map(id -> new ServedCase(id, NAMED, Security.singleOutages(NAMED)));
    models = new Models(List.of(Fixtures.BUNDLE), cases.toList(), Settings.defaults(), Set.of());
    rig = new Rig();
    rig.start(models);
    for (Instant time : List.of(THEN, NOW)) {
      send("calm", time, ThreeBus.loads(SECURE_MW));
      send("mended", time, time.equals(THEN) ? DERATED : ThreeBus.loads(60));
      send("troubled", time, DERATED);
      LoadSnapshot night = Fixtures.day().get(time.equals(THEN) ? 11 : 12);
      night.setTime(time);
      rig.send(night);
    }
    send("no such grid", NOW, DERATED);
    rig.awaitCommitted(9);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable it : new AutoCloseable[] {page, rig, models}) {
      if (it != null) {
        it.close();
      }
    }
  }

  private static void send(String gridId, Instant time, Snapshot snapshot) {
    rig.send(Snapshots.toEvent(gridId, "scan", time, snapshot));
  }

  private static String query() {
    return URI.create(page.driver.getCurrentUrl()).getQuery();
  }

  @Test
  void everyLinkHoldsItsGridAndAnUnknownOneIsSaidToBeUnknown() throws Exception {
    page.open(rig.uri("/?tab=units"));
    page.awaitText("units", "2 rows");
    assertThat(query()).isEqualTo("grid=calm&tab=units");

    page.open(rig.uri("/?grid=%3Cb%3Etrubled&tab=units"));
    page.awaitText("verdict", "UNKNOWN GRID");
    assertThat(page.text("verdict")).contains("“<b>trubled”");
    assertThat(page.text("link")).contains("Not live");
    assertThat(page.text("figures") + page.text("work") + page.text("alarms")).isEmpty();
    assertThat(page.count("#verdict.good, #grids [aria-current=true]")).isZero();
    assertThat(query()).contains("trubled");
    page.screenshots("unknown-grid");
    page.click("[data-grid=troubled]");
    page.awaitText("verdict", "OVERLOADED NOW");
    page.awaitText("units", "2 rows");
  }

  @Test
  void aConstraintThatHasGoneIsNamedAndNoOtherTakesItsPlace() throws Exception {
    send("moving", THEN, DERATED);
    page.open(rig.uri("/?grid=moving"));
    page.awaitText("alarms", "Overloaded now");
    page.click("#alarms .critical button");
    page.awaitText("focus", "Branch 2 (bus 1 to 3) carries 80.0 MW");

    send("moving", NOW, ThreeBus.loads(OVERLOADED_MW));
    page.awaitText("focus", "No longer listed");
    page.driver.navigate().refresh();
    page.awaitText(
        "focus", "Branch 2 (bus 1 to 3) in the intact grid is not among the constraints");
    assertThat(page.text("focus")).doesNotContain("Raise", "carr");
    assertThat(page.drawn(".chosen, .raise, .lower")).isEmpty();
    page.screenshots("gone");
    page.click("#focus li button");
    page.awaitText("focus", "Branch 2 (bus 1 to 3) would carry");

    for (String mistyped : List.of("9/1/intact", "0/1/intact", "-3/1/intact", "two")) {
      page.open(rig.uri("/?grid=moving&limit=" + mistyped));
      page.awaitText("focus", "Unknown constraint");
    }
  }

  @Test
  void anAlarmInHistoryLeadsToItsConstraintAsItWasThen() throws Exception {
    page.open(rig.uri("/?grid=mended&tab=history"));
    page.awaitText("snapshots", "2 rows");
    page.click("#snapshots tbody tr:nth-child(2) button");
    page.awaitText("audit", "Overloaded now");
    page.click("#audit .critical button");
    page.awaitText("focus", "Branch 2 (bus 1 to 3) carries 80.0 MW against its rating of 40.0 MW");
    page.driver.navigate().refresh();
    page.awaitText("focus", "Branch 2 (bus 1 to 3) carries 80.0 MW");
    assertThat(page.text("moment")).contains(local(THEN), "does not follow the present");
    page.stillSays("verdict", "✓", "SECURE");
    assertThat(page.cutOff()).isEmpty();
    page.screenshots("past");
    page.tab("units", "For " + local(THEN));
    assertThat(page.rows("units").get(0)).contains("|90.0|");

    page.click("#moment button");
    page.awaitText("units", "For " + local(NOW));
    assertThat(page.text("moment")).isEmpty();
  }

  @Test
  void aLinkToATimeThatTheHistoryLacksShowsNoOtherResult() throws Exception {
    for (String time : List.of("" + THEN.minusSeconds(1).toEpochMilli(), "noon")) {
      page.open(rig.uri("/?grid=troubled&time=" + time));
      page.awaitText("notice", "not in the console's history");
      assertThat(page.text("focus")).isEmpty();
      page.tab("history", "not in the console's history");
      assertThat(page.text("audit")).doesNotContain("OVERLOADED");
    }
    page.click("#alarms .critical button");
    page.awaitText("focus", "carries 80.0 MW");
    assertThat(query()).doesNotContain("time");
  }

  @Test
  void backAndForwardRetraceEachChoice() throws Exception {
    page.open(rig.uri("/"));
    page.awaitText("focus", "would carry 90.0 MW");
    page.tab("units", "2 rows");
    page.tab("units", "2 rows");
    page.click("[data-grid=troubled]");
    page.awaitText("verdict", "OVERLOADED NOW");
    page.click("#alarms .warning button");
    page.awaitText("focus", "would carry 150.0 MW");

    page.driver.navigate().back();
    page.awaitText("units", "2 rows");
    page.stillSays("verdict", "OVERLOADED NOW");
    page.driver.navigate().back();
    page.awaitText("verdict", "SECURE");
    page.driver.navigate().back();
    page.awaitText("focus", "would carry 90.0 MW");
    page.driver.navigate().forward();
    page.awaitText("units", "2 rows");
    assertThat(query()).isEqualTo("grid=calm&tab=units");
  }

  @Test
  void searchFindsWhatThePageShows() throws Exception {
    page.open(rig.uri("/?grid=demo&tab=units"));
    page.awaitText("units", "20 rows");
    assertThat(found("units", "Unit 20")).startsWith("20|");
    assertThat(found("units", "unit 2")).startsWith("2|");
    assertThat(found("units", "Generator 7")).startsWith("7|");

    page.open(rig.uri("/?grid=calm&tab=units"));
    page.awaitText("units", "2 rows");
    assertThat(found("units", "mill creek")).startsWith("1|");
    assertThat(found("units", " Mill  Dam ")).startsWith("2|");
    assertThat(found("units", "60.0")).startsWith("2|");
    assertThat(found("units", "Unit 3")).isEqualTo("No row matches.");
    page.tab("constraints", "Binding");
    assertThat(found("constraints", "Branch 1 (bus 1 to 2) branch 2")).startsWith("◆ Binding");

    page.tab("history", "2 rows");
    assertThat(found("snapshots", local(THEN) + " GMT+5:30")).contains(local(THEN));
    page.tab("rejections", "1 row");
    assertThat(found("rejections", local(NOW))).contains("no such grid");
  }

  private static String found(String table, String phrase) {
    page.search(table, phrase);
    assertThat(page.rows(table)).as(phrase).hasSize(1);
    return page.rows(table).get(0);
  }

  private static String local(Instant time) {
    return DateTimeFormatter.ofPattern("HH:mm:ss").withZone(Browser.ZONE).format(time);
  }

  @Test
  void theThemeIsRemembered() throws Exception {
    page.open(rig.uri("/"));
    for (int i = 0; i < 2; i++) {
      String before = page.background();
      page.click("#theme");
      String chosen = page.background();
      page.open(rig.uri("/?grid=troubled"));
      assertThat(page.background()).isEqualTo(chosen).isNotEqualTo(before);
    }
  }

  @Test
  void anApproximateResultSaysWhatItCannotTell() throws Exception {
    page.open(rig.uri("/?grid=demo&tab=units"));
    page.awaitText("approximate", "This result is approximate.");
    page.awaitText("figures", "what binds is not known");
    assertThat(page.rows("units"))
        .anyMatch(it -> it.endsWith("|Minimum"))
        .anyMatch(it -> it.endsWith("|Not known"))
        .noneMatch(it -> it.endsWith("|Price"));
    page.screenshots("approximate-units");
    page.tab("constraints", "Near its limit");
    assertThat(page.rows("constraints")).allMatch(it -> it.endsWith("|–"));
    page.tab("picture", "Near its limit");
    assertThat(page.cutOff()).isEmpty();
    page.screenshots("approximate-picture");

    page.click("[data-grid=calm]");
    page.awaitText("focus", "Binding");
    assertThat(page.text("approximate")).isEmpty();
  }

  @Test
  void everyTabFitsAPhoneAndPrintsOnWhiteFromTheDarkTheme() throws Exception {
    page.open(rig.uri("/"));
    if (!page.isDark()) {
      page.click("#theme");
    }
    var tabs =
        Map.of(
            "picture", "Choose a constraint",
            "units", "For \\d",
            "prices", "For \\d|No recent result has prices",
            "constraints", "For \\d",
            "history", "2 rows",
            "rejections", "no such grid");
    for (String gridId : List.of("troubled", "demo")) {
      for (var tab : tabs.entrySet()) {
        String name = gridId + "-" + tab.getKey();
        page.open(rig.uri("/?grid=" + gridId + "&tab=" + tab.getKey()));
        eventually(() -> assertThat(page.text(tab.getKey())).containsPattern(tab.getValue()));
        assertThat(page.print(name)).as(name).isEqualTo("rgb(255, 255, 255)");
        if (tab.getKey().equals("picture")) {
          assertThat(page.printedLabelsOnWhite()).as(name).isTrue();
        }
        eventually(() -> assertThat(page.isDark()).isTrue());
        assertThat(page.tooWideOnAPhone(name)).as(name).isEmpty();
      }
    }
  }
}
