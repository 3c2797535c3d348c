package org.deepopf.stream.internal.situation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Security;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.deepopf.stream.internal.topology.Source;
import org.junit.jupiter.api.Test;

/** What the alarms and the metrics say of an operator's controls, on {@link ThreeBus}. */
class ControlAlarmsTest {
  private Security security = Security.singleOutages(ThreeBus.GRID);
  private Settings settings = Settings.defaults();

  @Test
  void twoConstraintsAreTwoAlarmsAndEachNamesItsOwnPenalty() {
    Published result =
        answer(
            ThreeBus.loads(60)
                .withConstraints(List.of(cap("North", 1, 10, 300), cap("South", 2, 20, 100)))
                .withGeneratorLimits(List.of(new GeneratorLimit(2, 0, 45))));

    assertThat(alarms(result))
        .containsExactly(
            "Constraint \"South\" is 25.0 MW past its upper limit of 20.0 MW, with no further"
                + " outage. It may be passed at its own penalty of 100 $/MWh.",
            "Constraint \"North\" is 5.0 MW past its upper limit of 10.0 MW, with no further"
                + " outage. It may be passed at its own penalty of 300 $/MWh.",
            "The prices include the limits' own penalties of up to 300 $/MWh, which no unit has"
                + " offered.");
    assertThat(AlarmRules.of(result, words())).extracting(Alarm::key).doesNotHaveDuplicates();
  }

  @Test
  void thePricesOfAPricingRunHoldNoPenalty() {
    Snapshot peak = ThreeBus.loads(ThreeBus.OVERLOADED_MW);
    assertThat(answer(peak).penalised()).isTrue();

    settings = settings.withPricingRun(true);
    assertThat(answer(peak).penalised()).isFalse();
    assertThat(alarms(answer(peak))).singleElement().asString().contains("would be 5.0 MW over");
  }

  @Test
  void whatIsSwitchedOffIsNamedByWhatItTripsAndIsCounted() {
    security =
        Security.of(
            List.of(new Contingency("Tower", List.of(2), List.of(2)), Contingency.ofBranch(3)));
    Published result =
        answer(
            ThreeBus.loads(60)
                .withBranchControls(
                    List.of(
                        BranchControl.of(2).withLimitShare(0.9),
                        BranchControl.of(1).withMonitored(false)))
                .withContingenciesOff(List.of("Tower", "Tower"))
                .withAhead(
                    List.of(
                        LaterInterval.unchanged()
                            .withContingenciesOff(List.of("Tower", "branch 3")))));

    assertThat(alarms(result))
        .contains(
            "1 branch is not monitored: branch 1 (bus 1 to 2).",
            "1 outage is switched off: Tower (branch 2, bus 1 to 3; generator 2, bus 2).",
            "Later intervals have up to 1 branch not monitored and 2 outages switched off.")
        .isEqualTo(alarms(result.brief()));
    try (Models models = models()) {
      var metrics = new Metrics(models);
      assertThat(metrics.scrape()).contains("deepopf_outages_off{grid=\"three\"} NaN");
      metrics.answered(AnswerDigest.of(result.answer(), result.values()), false, 0, 0);
      assertThat(metrics.scrape())
          .contains(
              "deepopf_unmonitored_branches{grid=\"three\"} 1.0",
              "deepopf_outages_off{grid=\"three\"} 1.0",
              "deepopf_ahead_unmonitored_branches{grid=\"three\"} 1.0",
              "deepopf_ahead_outages_off{grid=\"three\"} 2.0");
    }
  }

  @Test
  void anUncoveredLossIsNamedByWhatItTripsThoughItsEventHasOnlyALabel() {
    security = Security.of(List.of(new Contingency("Plant", List.of(), List.of(1))));

    assertThat(alarms(answer(ThreeBus.loads(210))))
        .anyMatch(
            it ->
                it.startsWith(
                    "After the loss of Plant (generator 1, bus 1), the other units would be 10.0 MW"
                        + " short"));
  }

  private static NamedConstraint cap(String name, int unit, double maxMw, double penalty) {
    return new NamedConstraint(name, maxMw)
        .withGenerators(new int[] {unit}, new double[] {1})
        .withPenalty(penalty);
  }

  private Models models() {
    return new Models(
        List.of(new ServedCase(ThreeBus.ID, ThreeBus.GRID, security)), settings, Set.of());
  }

  private Published answer(Snapshot snapshot) {
    try (Models models = models()) {
      return FakeFeed.answer(
          models, new Source("in", 0, 0), 0, ThreeBus.at(Instant.EPOCH, snapshot));
    }
  }

  private Wording words() {
    return new Wording(ThreeBus.GRID, security);
  }

  private List<String> alarms(Published result) {
    return AlarmRules.of(result, words()).stream()
        .map(it -> it.text().get().replace('\u00a0', ' '))
        .toList();
  }
}
