package org.deepopf.stream.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.stream.internal.testing.Fixtures.eventually;

import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.ReserveRequirement;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.http.Logins;
import org.deepopf.stream.internal.http.PemFiles;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.processor.Processor;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Market;
import org.deepopf.stream.internal.testing.Pem;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** What the page says, in a real browser, on grids whose answers can be worked out by hand. */
@InABrowser
class ConsoleTest {
  private static final String MARKUP = "<img src=x id=injected>";
  private static final String FORMULA = "=SUM(1,2)";

  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  @Test
  void theTablesAndThePictureShowTheWorkedExampleAndKeepTextAsText() throws Exception {
    Grid grid =
        ThreeBus.GRID.withNames(
            GridNames.NONE
                .with(GridNames.Kind.GENERATOR, Map.of(1, MARKUP, 2, FORMULA))
                .with(GridNames.Kind.BUS, Map.of(3, "Town")));
    try (Browser page = new Browser();
        var models = ThreeBus.models(grid);
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(ThreeBus.at(now.minusSeconds(300), 60));
      rig.send(ThreeBus.at(now, 150));
      page.open(rig.uri("/"));
      page.awaitText("focus", "One more MW is worth 30.00 $/MWh");
      assertThat(page.text("focus"))
          .contains(
              "Branch 1 (bus 1 to 2) would carry 90.0 MW",
              "after the loss of branch 2 (bus 1 to 3)")
          .containsPattern(
              "(?s)Raise.*Unit 2 =SUM\\(1,2\\) 0.50 140.0.*Lower.*Unit 1 <img.* 0.50 90.0");
      assertThat(page.drawn(".chosen.accent.forward")).containsExactly("branch 1");
      assertThat(page.drawn("edge.trips")).containsExactly("branch 2");
      assertThat(page.drawn(".raise")).containsExactly("bus 2");
      assertThat(page.drawnStyle("bus 2", "background-color"))
          .isEqualTo(page.drawnStyle("bus 3", "background-color"))
          .isNotEqualTo(page.drawnStyle("bus 1", "background-color"));

      page.tab("units", "Changes are since");
      assertThat(page.rows("units"))
          .containsExactly(
              "1|"
                  + MARKUP
                  + "|1|90.0|+30.0|0.0|200.0|–|Price|▼ branch 1 (bus 1 to 2) -15.00 $/MWh",
              "2|"
                  + FORMULA
                  + "|2|60.0|+60.0|0.0|200.0|–|Price|▲ branch 1 (bus 1 to 2) +15.00 $/MWh");
      page.search("units", "sum(");
      String stamp = "three," + now.toString().replace("Z", ".000Z");
      assertThat(page.export("units"))
          .containsExactly(
              "Grid,Time,Unit,Name,Bus,Set-point MW,Change MW,Min MW,Max MW,Reserve MW,Limited"
                  + " by,Held by",
              stamp + ",2,\"'" + FORMULA + "\",2,60,60,0,200,,Price,branch 1 (bus 1 to 2)");

      page.tab("prices", "Town");
      page.sort("prices", "Price $/MWh");
      assertThat(page.rows("prices"))
          .containsExactly("2||50.00|+30.00", "3|Town|50.00|+30.00", "1||20.00|0.00");
      page.tab("constraints", "Binding");
      assertThat(page.rows("constraints").get(0))
          .isEqualTo(
              "◆ Binding|Branch 1 (bus 1 to 2)|branch 2 (bus 1 to 3)|90.0|90.0|0.0|100.0|30.00");

      rejectionsNameTheirGridAndSnapshot(page, rig);
      assertThat(page.count("#injected")).isZero();
      assertThat(page.errors()).isEmpty();
    }
  }

  private void rejectionsNameTheirGridAndSnapshot(Browser page, Rig rig) throws Exception {
    LoadSnapshot unknown = ThreeBus.at(now, 1);
    unknown.setGridId(MARKUP);
    unknown.setSnapshotId("scan 17");
    rig.send(unknown);
    rig.send(ThreeBus.ID, new byte[] {1, 2, 3});
    page.tab("rejections", "2 rows");
    assertThat(page.rows("rejections"))
        .satisfiesExactly(
            it -> assertThat(it).contains("|three|Snapshot that cannot be read|"),
            it -> assertThat(it).contains("|" + MARKUP + "|Snapshot scan 17|", "Unknown grid"));
    assertThat(page.cutOff()).isEmpty();
  }

  /**
   * Rated 40 MW, branch 2 carries (2·90 + 60) / 3 = 80 MW now, and the audit names only the 150 MW
   * that it would carry after the loss of branch 3.
   */
  @Test
  void anOverloadNowIsGraverAndEachAlarmHasTheTimeAtWhichItBegan() throws Exception {
    Snapshot derated =
        ThreeBus.loads(150).withBranchRatings(List.of(new BranchRating(2, 40, 40.0)));
    try (Browser page = new Browser();
        var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      page.open(rig.uri("/"));
      rig.send(ThreeBus.at(now.minusSeconds(240), ThreeBus.SECURE_MW));
      rig.send(ThreeBus.at(now.minusSeconds(180), ThreeBus.OVERLOADED_MW));
      page.awaitText(
          "alarms", "Branch 1 (bus 1 to 2) would be 5.0 MW over its 90.0 MW after the loss of");
      assertThat(page.text("verdict")).contains("and none is now").doesNotContain("NOW");
      assertThat(page.count("#verdict.warn")).isOne();
      assertThat(page.count(".critical")).isZero();

      rig.send(ThreeBus.at(now.minusSeconds(120), derated));
      rig.send(ThreeBus.at(now.minusSeconds(60), derated));
      page.awaitText("figures", clock(now.minusSeconds(60)));
      assertThat(page.text("verdict")).contains("OVERLOADED NOW");
      assertThat(page.count("#verdict.bad")).isOne();
      assertThat(page.text("alarms"))
          .containsSubsequence(
              "Overloaded now",
              began(120),
              clock(now.minusSeconds(120)),
              "Branch 2 (bus 1 to 3) is 40.0 MW over its 40.0 MW",
              "Branch 2 (bus 1 to 3) would be 110.0 MW over its 40.0 MW after the loss of branch 3",
              began(180),
              "The prices include the overload penalty of 5000 $/MWh");
      page.click("#alarms .critical button");
      page.awaitText("focus", "Branch 2 (bus 1 to 3) carries 80.0 MW");
      assertThat(page.drawn(".chosen.bad")).containsExactly("branch 2");
      page.screenshots("overloaded-now");

      rig.send(
          ThreeBus.at(
              now, ThreeBus.loads(80).withBranchesOut(List.of(3)).withGeneratorsOut(List.of(2))));
      page.awaitText("alarms", "Branch 3 (bus 2 to 3) has tripped or been switched out.");
      assertThat(page.text("alarms"))
          .contains(
              "Generator 2 (bus 2) has tripped or been shut down. It gave 60.0 MW.",
              "2 outages are not checked.",
              "would cut off 80.0 MW.");
      page.awaitText("verdict", "SECURE", "not checked, for up to 80.0 MW");
      eventually(() -> assertThat(rig.metric("deepopf_unchecked_outages")).isEqualTo(2));
      eventually(() -> assertThat(rig.metric("deepopf_unchecked_mw")).isEqualTo(80));

      LoadSnapshot tooMuch = ThreeBus.at(now.plusSeconds(5), 450);
      tooMuch.setStalePoints(List.of(MARKUP));
      rig.send(tooMuch);
      page.awaitText("verdict", "UNBALANCED");
      assertThat(page.text("alarms"))
          .contains("50.0 MW too little generation", "1 point is stale: " + MARKUP);
      page.tab("prices", "since newer results have no prices");
      assertThat(page.count("#injected")).isZero();
    }
  }

  private String began(int secondsAgo) {
    Instant time = now.minusSeconds(secondsAgo);
    var local = DateTimeFormatter.ofPattern("HH:mm:ss").withZone(Browser.ZONE);
    return local.format(time) + " GMT+5:30";
  }

  private static String clock(Instant time) {
    return DateTimeFormatter.ofPattern("HH:mm:ss 'UTC'").withZone(ZoneOffset.UTC).format(time);
  }

  /** Unit 1 is the cheaper, so it gives as much of the 80 MW as it may. */
  @Test
  @Slow
  void theTableSaysWhatLimitsEachUnit() throws Exception {
    Snapshot loads = ThreeBus.loads(80);
    var cases =
        List.of(
            Map.entry(loads, "Price Minimum"),
            Map.entry(loads.withGeneratorsOut(List.of(2)), "Price Off"),
            Map.entry(
                loads.withGeneratorLimits(List.of(new GeneratorLimit(1, 0, 50))), "Maximum Price"),
            Map.entry(
                loads.withGeneratorLimits(List.of(new GeneratorLimit(2, 9, 9))), "Price Fixed"),
            Map.entry(
                loads.withGeneratorOutputs(List.of(new GeneratorOutput(1, 40, 1.0, 1.0))),
                "Ramp up Price"),
            Map.entry(
                loads.withGeneratorOutputs(List.of(new GeneratorOutput(2, 40, 1.0, 1.0))),
                "Price Ramp down"),
            Map.entry(
                loads.withGeneratorTargets(List.of(new GeneratorTarget(2, 30))), "Price Target"));
    try (Browser page = new Browser();
        var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      page.open(rig.uri("/?tab=units"));
      Instant time = now;
      for (var it : cases) {
        time = time.plusSeconds(1);
        rig.send(ThreeBus.at(time, it.getKey()));
        page.awaitText("units", clock(time));
        assertThat(String.join(" ", page.column("units", "Limited by"))).isEqualTo(it.getValue());
      }
    }
  }

  @Test
  @Slow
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
      rig.send(Snapshots.toEvent("demo", "1", now, snapshot));
      page.open(rig.uri("/"));
      page.awaitText("focus", "Interface " + Market.INTERFACE + " carries");
      assertThat(page.drawn(".chosen")).containsExactly("branch 1");
      page.screenshots("market");

      Result result = models.current().get(0).dispatcher().dispatch(snapshot);
      double shortMw = result.reserveShortMw()[0];
      eventually(() -> assertThat(rig.metric("deepopf_reserve_short_mw")).isEqualTo(shortMw));
      assertThat(rig.metric("deepopf_reserve_shortfalls_total")).isOne();
      page.awaitText("verdict", "Reserve is short.");
      assertThat(page.driver.findElement(By.id("alarms")).getDomProperty("textContent"))
          .containsPattern(String.format(Locale.ROOT, "short by %,.1f.MW in zone 1", shortMw))
          .containsPattern("the penalty for missing reserve of 400.\\$/MWh")
          .containsPattern("Interface 7 is [\\d,.]+.MW past its lower limit of 3,000.0.MW")
          .containsPattern(
              "Branch " + Market.SPARE_BRANCH + " \\(.+?\\) is [\\d,.]+.MW over its 0.5.MW")
          .containsPattern(
              "Branch " + Market.ANGLE_BRANCH + " [^.]+\\.\\d+.MW past its \\w+ angle limit")
          .doesNotContain("Branch 0");

      page.tab("units", "Measured MW");
      List<String> units = page.rows("units");
      assertThat(units.get(Market.SPARE_UNIT - 1))
          .as("on its way up to its minimum")
          .contains("|5.0|–|0.0|20.0|40.0|30.0|Ramp up|");
      for (int unit = 0; unit < units.size() - 1; unit++) {
        double topMw = result.generationMw()[unit] + result.reserveMw()[unit];
        boolean held =
            result.reserveMw()[unit] > 0
                && topMw > Market.BUNDLE.grid().generators().get(unit).maxMw() - 1e-6;
        assertThat(units.get(unit).contains("|Reserve|")).as(units.get(unit)).isEqualTo(held);
      }
      assertThat(units).anyMatch(it -> it.contains("|Reserve|"));
      assertThat(page.cutOff()).isEmpty();
    }
  }

  @Test
  @Slow
  void thePageWorksBehindALoginAndTls(@TempDir Path folder) throws Exception {
    Pem pem = Pem.make(folder);
    var http =
        new HttpSettings(
            new InetSocketAddress("127.0.0.1", 0),
            List.of(),
            Logins.read(Files.writeString(folder.resolve("users"), "ana:secret")),
            PemFiles.tls(pem.certificate(), pem.key()));
    try (Browser page = new Browser();
        var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig();
        var processor = new Processor(rig.kafka, models, rig.options(rig.name, false), it -> {})) {
      URI address = processor.serve(http, false);
      RunningTopology.await(processor.start().running());
      rig.send(ThreeBus.at(now, ThreeBus.OVERLOADED_MW));
      var client = HttpClient.newBuilder().sslContext(pem.trust()).build();
      for (var it :
          Map.of("/", 401, "/console/state", 401, "/metrics", 401, "/health/live", 200)
              .entrySet()) {
        var request = HttpRequest.newBuilder(address.resolve(it.getKey())).build();
        assertThat(client.send(request, BodyHandlers.discarding()).statusCode())
            .isEqualTo(it.getValue());
      }
      page.open(URI.create(address.toString().replace("https://", "https://ana:secret@")));
      page.awaitText("verdict", "OVERLOADED");
      page.tab("units", "95.0");
    }
  }

  @Test
  @Slow
  void browsersThatNeverReadHoldUpNeitherTheStreamNorTheProbes() throws Exception {
    List<LoadSnapshot> day = Fixtures.day();
    List<Socket> stalled = new ArrayList<>();
    try (var models = Fixtures.models();
        Rig rig = new Rig()) {
      rig.start(models);
      day.forEach(rig::send);
      Fixtures.await(
          "a history", () -> rig.get("/console/history?grid=demo").body().length() > 9999);
      for (int i = 0; i < 4; i++) {
        stalled.add(new Socket("localhost", rig.uri("/").getPort()));
        String request = "GET /console/history?grid=demo HTTP/1.1\r\nHost: localhost\r\n\r\n";
        stalled
            .get(i)
            .getOutputStream()
            .write((i == 0 ? "GET /con" : request.repeat(300)).getBytes(UTF_8));
      }
      for (int again = 0; again < 5; again++) {
        day.forEach(rig::send);
      }
      rig.awaitCommitted(6L * day.size());
      eventually(() -> assertThat(rig.get("/health/ready").statusCode()).isEqualTo(200));
      assertThat(rig.get("/console/state").statusCode()).isEqualTo(200);
      assertThat(rig.get("/console/audit?grid=demo&time=1").statusCode()).isEqualTo(404);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }
}
