package org.deepopf.stream.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.Hub;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** An operator's controls, and the reasons for prices and set-points, in a real browser. */
@InABrowser
@Slow
class ControlsOnTheConsoleTest {
  private static final String STORM = "<b>Storm</b> 1/2 & more";
  private static final String OFF = "1 branch not monitored and 1 outage switched off";

  private final Browser page = new Browser();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  @AfterEach
  void close() {
    page.close();
  }

  /**
   * Branch 2 carries 30 MW and a third of unit 1's output, so 50 MW hold that unit to 60 MW. A MW
   * of the limit moves 3 MW from unit 2 to unit 1, and saves 90 $.
   */
  @Test
  void whatIsSwitchedOffShowsWithEveryStatusAndConstraintsGoByName() throws Exception {
    var storm = new NamedConstraint(STORM, 50).withBranches(new int[] {2}, new double[] {1});
    var cap =
        new NamedConstraint("Cap", 100)
            .withGenerators(new int[] {2}, new double[] {1})
            .withPenalty(300);
    try (var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(ThreeBus.at(now.minusSeconds(300), 60));
      rig.send(
          ThreeBus.at(
              now,
              ThreeBus.loads(90)
                  .withConstraints(List.of(storm, cap))
                  .withBranchControls(
                      List.of(
                          BranchControl.of(1).withMonitored(false),
                          BranchControl.of(3).withLimitShare(0.95)))
                  .withContingenciesOff(List.of("branch 3"))
                  .withAhead(
                      List.of(
                          LaterInterval.unchanged()
                              .withContingenciesOff(List.of("branch 1", "branch 2"))))));
      page.open(rig.uri("/"));
      page.awaitText(
          "verdict",
          "✓",
          "Every monitored limit holds",
          OFF,
          "Later, up to 1 branch not monitored and 2 outages");
      page.awaitText("grids", "SECURE · " + OFF);
      assertThat(page.driver.getTitle()).startsWith("SECURE (" + OFF);
      page.awaitText("alarms", "1 outage is switched off: branch 3 (bus 2 to 3).");
      page.awaitText(
          "focus", "Constraint \"" + STORM + "\" carries 50.0 MW against its upper limit");
      assertThat(page.drawn("edge.chosen")).containsExactly("branch 2");
      assertThat(page.drawnStyle("branch 1", "label")).isEqualTo("1 not monitored");
      looksWhole("controls-grid");

      page.tab("constraints", "Own penalty");
      assertThat(page.rows("constraints"))
          .contains(
              "◆ Binding|Constraint \""
                  + STORM
                  + "\", upper limit|nothing|50.0|50.0|0.0|100.0|90.00|–",
              "Within|Constraint \"Cap\", upper limit|nothing|30.0|100.0|0.0|30.0|0.00|300.00",
              "Within|Branch 3 (bus 2 to 3)|branch 2 (bus 1 to 3)|90.0|190.0|0.0|47.4|0.00|–")
          .hasSize(4);
      page.tab("ahead", "Outages off");
      assertThat(page.column("plan", "Outages off")).containsExactly("1", "2");
      looksWhole("controls-ahead");
      page.tab("history", "Not monitored");
      assertThat(page.column("snapshots", "Not monitored")).containsExactly("1", "–");
      page.awaitText("audit", OFF);
      looksWhole("controls-history");

      assertThatEachControlIsListedWithItsTimes();
      page.click("#controls tr[data-limit='constraint/Cap'] button");
      page.awaitText("focus", "Constraint \"Cap\" carries 30.0 MW", "its own penalty of 300.00");

      rig.send(ThreeBus.at(now.plusSeconds(1), 60));
      page.awaitText("focus", "No longer listed", "Constraint \"Cap\"");
      assertThat(page.text("verdict")).doesNotContain("monitored");
      assertThat(page.errors()).isEmpty();
    }
  }

  private void assertThatEachControlIsListedWithItsTimes() throws Exception {
    page.tab("controls", "7 rows");
    assertThat(
            page.rows("controls").stream()
                .map(
                    it ->
                        it.replaceAll("\\d\\d:[^|]*", "T")
                            .replace('\u00a0', ' ')
                            .replaceAll("\\d{4}-\\S+ ", "")))
        .containsExactly(
            "Not monitored|Branch 1 (bus 1 to 2)|It has no limit.|T|",
            "Outage off|Branch 3 (bus 2 to 3)|Its loss is not checked.|T|T",
            "Constraint|Constraint \"" + STORM + "\"|branch 2 (bus 1 to 3) ≤ 50.0 MW|T|",
            "Constraint|Constraint \"Cap\"|generator 2 (bus 2) ≤ 100.0 MW. It may be passed at"
                + " 300 $/MWh.|T|",
            "Margin|Branch 3 (bus 2 to 3)|It is held to 95 % of its ratings.|T|",
            "Outage off|Branch 1 (bus 1 to 2)|Its loss is not checked.|T|",
            "Outage off|Branch 2 (bus 1 to 3)|Its loss is not checked.|T|");
    looksWhole("controls");
    assertThat(page.tooWideOnAPhone("controls")).isEmpty();
  }

  /** At 190 MW the pricing run lets unit 1 give 95.01 MW, and unit 2 sets the load's price. */
  @Test
  void aBusOrAUnitIsExplainedAsTheCommandDoesIt() throws Exception {
    Settings settings =
        Settings.defaults()
            .withPricingRun(true)
            .withHubs(List.of(new Hub("=West", Map.of(1, 2.0, 3, 1.0))));
    var served = new ServedCase(ThreeBus.ID, ThreeBus.GRID, Security.singleOutages(ThreeBus.GRID));
    try (var models = new Models(List.of(served), settings, Set.of(LargeArray.PRICES));
        Rig rig = new Rig()) {
      rig.start(models);
      rig.send(ThreeBus.at(now.minusSeconds(300), 60));
      rig.send(ThreeBus.at(now, ThreeBus.OVERLOADED_MW));
      page.open(rig.uri("/?tab=prices"));
      page.awaitText("prices", "They come from a pricing run.");
      assertThat(page.text("prices") + page.text("alarms")).doesNotContain("penalty");
      assertThat(page.rows("prices")).startsWith("=West|||30.00|–").endsWith("|3|1|50.00|+30.00");
      assertThat(page.export("prices").get(1)).contains(",'=West,,,30,");
      looksWhole("hubs");

      page.click("#prices tr[data-bus='3'] button");
      page.awaitText("account", "The price at bus 3 is 50.00 $/MWh", "come from a pricing run");
      assertThat(page.rows("account"))
          .contains(
              "Branch 1 (bus 1 to 2)|branch 2 (bus 1 to 3)|30.00|60\u00a0%|30.00|-1.0000|5.0");
      looksWhole("explain-bus");
      assertThat(page.tooWideOnAPhone("explain")).isEmpty();

      page.open(rig.uri("/?tab=units&time=" + now.minusSeconds(300).toEpochMilli()));
      page.click("#units tr[data-unit='2'] button");
      page.awaitText("account", "It stays at its minimum, because its next MW is offered at 50.00");
      looksWhole("explain-unit");
      page.search("explain", "<i>" + Keys.ENTER);
      page.awaitText("notice", "\"<i>\" is not a bus of the case.");
      assertThat(page.text("account")).isEmpty();
      page.search("explain", "2" + Keys.ENTER);
      page.awaitText("account", "The price at bus 2 is 20.00 $/MWh");

      page.tab("picture", "Choose a constraint");
      page.driver.executeScript(
          "document.getElementById('drawing')._cyreg.cy.$id('bus 1').emit('tap')");
      page.awaitText("account", "The price at bus 1 is 20.00 $/MWh");
      assertThat(page.errors()).isEmpty();
    }
  }

  private void looksWhole(String name) throws Exception {
    page.screenshots(name);
    assertThat(page.cutOff()).as(name).isEmpty();
  }
}
