package org.deepopf.stream.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.ReserveRequirement;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.processor.Processor;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Market;
import org.deepopf.stream.internal.testing.Rig;
import org.junit.jupiter.api.Test;

/** The page in a real browser, behind it a real processor. */
class ConsoleTest {
  private static final String MARKUP = "<img src=x id=injected>";

  private static final String AN_HOUR_PASSES =
"""
const json = Response.prototype.json;
Response.prototype.json = async function () {
  const state = await json.call(this);
  return { ...state, now: state.now + 3600e3 };
};\
""";

  private static final String THE_SOLVER_GIVES_UP =
"""
const json = Response.prototype.json;
Response.prototype.json = async function () {
  const entry = await json.call(this);
  return entry.audit ? { ...entry, audit: { ...entry.audit, solver: "highs", iterations: 7 } } : entry;
};\
""";

  private final List<LoadSnapshot> day = Fixtures.day();

  @Test
  void anOperatorSeesWhatHappensAndWhenThePageCannotBeTrusted() throws Exception {
    try (Browser page = new Browser();
        var models =
            new Models(
                List.of(Fixtures.BUNDLE, Fixtures.bundle("south", 1)),
                Settings.defaults().withMaxGap(0));
        Rig rig = new Rig()) {
      Processor processor = rig.start(models);
      page.driver.get(rig.uri("/").toString());
      page.awaitText("verdict", "WAITING");

      day.forEach(rig::send);
      page.awaitText("speed", "last " + day.size());
      page.awaitText("branches", "23:55:00");
      assertThat(page.text("audit"))
          .contains(
              "SECURE",
              "Every limit holds",
              "the exact optimum",
              "own solver took",
              "release " + Dispatcher.release());
      assertThat(page.count("#units .column"))
          .isEqualTo(Fixtures.BUNDLE.grid().generators().size());
      assertThat(page.text("branches")).containsPattern("branch \\d+\\s+100.0 %");
      assertThat(page.text("prices")).contains("highest, bus");
      assertThat(page.text("speed")).containsPattern("SOLVED\\s+100 %");

      showsTroubleAndKeepsTextAsText(page, rig);
      aClickShowsAnAudit(page);
      bothThemesAreDrawn(page);
      assertThat(page.driver.manage().logs().get("browser").getAll())
          .as("errors, and blocked loads")
          .isEmpty();

      page.click("[data-grid=south]");
      page.awaitText("verdict", "WAITING");
      page.click("[data-grid=demo]");
      page.awaitText("audit", "UNBALANCED");
      page.driver.executeScript(AN_HOUR_PASSES);
      page.awaitText("verdict", "STALE");

      processor.close();
      page.awaitText("alarm", "DISCONNECTED");
      page.screenshot("disconnected");
      rig.start(models);
      Fixtures.await("the page to recover", () -> page.text("alarm").isEmpty());
    }
  }

  @Test
  void anOutageThatLeavesTheCheckShowsBesideTheStatusAndInTheMetrics() throws Exception {
    try (Browser page = new Browser();
        var models = Fixtures.models();
        Rig rig = new Rig()) {
      rig.start(models);
      assertThat(rig.get("/metrics").body()).contains("deepopf_unchecked_mw{grid=\"demo\"} NaN");
      LoadSnapshot radial = Fixtures.scaled("radial", Instant.EPOCH, 0.7);
      Bus bus =
          Fixtures.BUNDLE.grid().buses().stream()
              .filter(it -> it.loadMw() > 0 && branchesAt(it).size() == 2)
              .findFirst()
              .orElseThrow();
      radial.setBranchesOut(branchesAt(bus).subList(0, 1));
      Coverage expected;
      try (var dispatcher = Dispatcher.forBundle(Fixtures.BUNDLE, Settings.defaults())) {
        expected = dispatcher.dispatch(Snapshots.toEngine(radial)).coverage();
      }
      assertThat(expected.uncheckedMw()).isGreaterThan(0.69 * bus.loadMw());
      rig.send(radial);
      page.driver.get(rig.uri("/").toString());
      page.awaitText(
          "verdict", "not checked. The loss of " + expected.uncheckedWorst() + " would cut off");
      assertThat(page.text("grids")).contains(expected.uncheckedOutages() + " unchecked");
      assertThat(page.text("audit")).contains("not checked");
      page.screenshot("unchecked");
      assertThat(rig.get("/metrics").body())
          .contains(
              "deepopf_unchecked_outages{grid=\"demo\"} " + expected.uncheckedOutages(),
              "deepopf_unchecked_mw{grid=\"demo\"} " + expected.uncheckedMw());
    }
  }

  @Test
  void theCasesNamesAreShownAsText() throws Exception {
    Grid plain = Inputs.grid("overloaded.m");
    Grid grid = plain.withNames(GridNames.NONE.with(GridNames.Kind.BRANCH, Map.of(6, MARKUP)));
    try (Browser page = new Browser();
        var models =
            new Models(
                List.of(),
                List.of(new ServedCase("demo", grid, Security.singleOutages(grid))),
                Settings.defaults(),
                Set.of());
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(Snapshots.toEvent("demo", "1", Instant.EPOCH, grid.ownLoads()));
      page.driver.get(rig.uri("/").toString());
      page.awaitText("audit", "Branch 6 (" + MARKUP + ") is");
      page.awaitText("branches", MARKUP);
      assertThat(page.count("#injected")).isZero();
    }
  }

  @Test
  void aMarketsLimitsAndItsMissingReserveAreShown() throws Exception {
    Snapshot snapshot =
        Market.BUNDLE
            .grid()
            .ownLoads()
            .withGeneratorsIn(List.of(Market.SPARE_UNIT))
            .withGeneratorOutputs(List.of(new GeneratorOutput(Market.SPARE_UNIT, 0, null, null)))
            .withBranchesIn(List.of(Market.SPARE_BRANCH))
            .withBranchRatings(List.of(new BranchRating(Market.SPARE_BRANCH, 0.5, 0.5)))
            .withInterfaceLimits(List.of(new InterfaceLimit(Market.INTERFACE, 3000, 4000)))
            .withReserveRequirements(List.of(new ReserveRequirement(1, 5000)));
    try (Browser page = new Browser();
        var models = new Models(List.of(Market.bundle(0.05)), Settings.defaults().withMaxGap(0));
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(Snapshots.toEvent("demo", "1", Instant.EPOCH, snapshot));
      page.driver.get(rig.uri("/").toString());
      page.awaitText("branches", "interface " + Market.INTERFACE);
      page.screenshot("market");

      double shortMw = models.current().get(0).dispatcher().dispatch(snapshot).reserveShortMw()[0];
      assertThat(page.text("verdict"))
          .containsPattern(
              String.format(Locale.ROOT, "Reserve is short by %,.1f.MW in zone 1", shortMw));
      assertThat(rig.metric("deepopf_reserve_short_mw")).isEqualTo(shortMw);
      assertThat(rig.metric("deepopf_reserve_shortfalls_total")).isOne();
      assertThat(page.text("audit"))
          .containsPattern("Interface 7 is [\\d,.]+.MW past its lower limit of 3,000.0.MW")
          .containsPattern("Branch " + Market.SPARE_BRANCH + " is [\\d,.]+.MW over its 0.5.MW")
          .containsPattern("Branch " + Market.ANGLE_BRANCH + " .* angle limit of")
          .doesNotContain("Branch 0");
      assertThat(page.text("branches")).contains("in: branch " + Market.SPARE_BRANCH, ") angle");
      assertThat(page.count("#branches tr[title$='of 0.5\u00a0MW']")).isOne();
      assertThat(
              page.count(
                  "#units [title^='Unit "
                      + Market.SPARE_UNIT
                      + " '][title*=': 5.0'][title*='measured 0.0']"))
          .as("on its way up to its minimum")
          .isOne();
    }
  }

  private static List<Integer> branchesAt(Bus bus) {
    List<Branch> branches = Fixtures.BUNDLE.grid().branches();
    return IntStream.rangeClosed(1, branches.size())
        .filter(
            row ->
                branches.get(row - 1).fromBus() == bus.number()
                    || branches.get(row - 1).toBus() == bus.number())
        .boxed()
        .toList();
  }

  private void showsTroubleAndKeepsTextAsText(Browser page, Rig rig) throws Exception {
    Instant end = day.get(day.size() - 1).getTime();
    LoadSnapshot unknown = Fixtures.scaled("1", end, 1);
    unknown.setGridId(MARKUP);
    rig.send(unknown);
    LoadSnapshot tooMuch = Fixtures.scaled(MARKUP, end.plusSeconds(300), 3);
    tooMuch.setStalePoints(List.of(MARKUP));
    rig.send(tooMuch);
    page.awaitText("verdict", "UNBALANCED");
    assertThat(page.text("audit"))
        .contains("too little generation", "Stale points: " + MARKUP, "Snapshot " + MARKUP);
    assertThat(page.text("rejections")).contains("Unknown grid", MARKUP);
    assertThat(page.count("#injected")).isZero();
  }

  private static void aClickShowsAnAudit(Browser page) throws Exception {
    page.driver.executeScript(THE_SOLVER_GIVES_UP);
    page.click("#snapshots tr:nth-child(3) button");
    page.awaitText("audit", "23:55:00");
    assertThat(page.text("audit")).contains("SECURE", "gave up after 7 steps, and HiGHS took over");
    page.click("#load-chart .u-over");
    Fixtures.await(
        "an audit from midday", () -> page.text("audit").matches("(?s).* 1[12]:\\d\\d:00 UTC.*"));
    page.click("#audit button");
    page.awaitText("audit", "UNBALANCED");
  }

  private static void bothThemesAreDrawn(Browser page) throws Exception {
    List<Object> backgrounds = new ArrayList<>();
    for (String theme : List.of("one", "other")) {
      page.click("#theme");
      backgrounds.add(
          page.driver.executeScript("return getComputedStyle(document.body).backgroundColor"));
      page.screenshot(theme + "-theme");
    }
    assertThat(backgrounds).doesNotHaveDuplicates();
  }

  @Test
  void browsersThatNeverReadHoldUpNeitherTheStreamNorTheProbes() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try (var models = Fixtures.models();
        Rig rig = new Rig()) {
      rig.start(models);
      day.forEach(rig::send);
      rig.awaitCommitted(day.size());
      for (int i = 0; i < 4; i++) {
        stalled.add(new Socket("localhost", rig.uri("/").getPort()));
        String request = "GET /console/state HTTP/1.1\r\nHost: localhost\r\n\r\n";
        stalled
            .get(i)
            .getOutputStream()
            .write((i == 0 ? "GET /con" : request.repeat(300)).getBytes(UTF_8));
      }
      for (int again = 0; again < 5; again++) {
        day.forEach(rig::send);
      }
      rig.awaitCommitted(6L * day.size());
      assertThat(rig.get("/health/ready").statusCode()).isEqualTo(200);
      assertThat(rig.get("/console/audit?grid=demo&number=1").statusCode())
          .as("forgotten")
          .isEqualTo(404);
      assertThat(rig.get("/console/audit?grid=demo&number=" + AnswerHistory.LENGTH).statusCode())
          .isEqualTo(200);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }
}
