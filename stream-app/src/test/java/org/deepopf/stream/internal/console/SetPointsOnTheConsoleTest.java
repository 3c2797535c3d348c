package org.deepopf.stream.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.stream.internal.testing.Fixtures.eventually;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Losses, targets, measured flows and revisions, in a real browser. */
@InABrowser
@Slow
class SetPointsOnTheConsoleTest {
  private final Browser page = new Browser();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  @AfterEach
  void close() {
    page.close();
  }

  /**
   * Two lines in parallel with r = 0.1 lose 0.0005 · f² of the flow f at their middle. For 97.5 MW
   * of load, f is 100 and the loss 5 MW. One more MW takes 1.05 / 0.95 MW from the unit.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lossesAreNeitherLoadNorCongestion(boolean omitted) throws Exception {
    Branch line = Branch.of(1, 3, 0.1, 150).withResistancePu(0.1);
    Grid grid =
        Grid.of(
            100,
            List.of(Bus.of(1, 0).withReference(true), Bus.of(3, 100)),
            List.of(Generator.of(1, 0, 200, new Cost.Polynomial(0, 19, 0))),
            List.of(line, line));
    var served = List.of(new ServedCase(ThreeBus.ID, grid, Security.singleOutages(grid)));
    Set<LargeArray> left = omitted ? Set.of(LargeArray.values()) : Set.of();
    try (var lossy = new Models(List.of(), served, Settings.defaults().withLosses(true), left);
        var lossless = ThreeBus.models(grid);
        Rig rig = new Rig()) {
      rig.start(lossy);
      rig.send(ThreeBus.at(now.minusSeconds(300), 97.5));
      rig.send(ThreeBus.at(now, 97.5));
      page.open(rig.uri("/?tab=history"));
      page.awaitText("figures", "+ 5.0 MW losses");
      page.awaitText("audit", "97.5 MW of load and 5.0 MW of losses");
      page.awaitText("snapshots", "2 rows");
      page.click("#snapshots tbody tr:nth-child(2) button");
      page.awaitText(
          "audit", "at " + now.minusSeconds(300), "97.5 MW of load and 5.0 MW of losses");
      page.click("#moment button");
      looksWhole("losses-history");
      page.tab("prices", "For ");
      assertThat(page.rows("prices")).containsExactly("1|19.00|0.00|0.00", "3|21.00|0.00|+2.00");
      looksWhole("losses-prices");
      page.tab("constraints", "For ");
      assertThat(page.column("constraints", "Flow MW")).containsExactly("100.0", "100.0");
      assertThat(page.text("notice")).isEmpty();
      eventually(() -> assertThat(rig.metric("deepopf_losses_mw")).isCloseTo(5, within(1e-3)));

      rig.stop();
      rig.start(lossless);
      page.awaitText("notice", "This result was found with --losses");
    }
  }

  @Test
  void doubtfulFlowsWithholdGreenAndAMissedTargetIsNamedBesideIt() throws Exception {
    Snapshot loads = ThreeBus.loads(60);
    try (var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig()) {
      rig.start(models);
      page.open(rig.uri("/?tab=constraints"));
      rig.send(ThreeBus.at(now, ThreeBus.measured(loads, 25)));
      page.awaitText("verdict", "CHECK DATA", "do not fit", "result for the present is SECURE");
      page.awaitText("alarms", "Doubtful data", "on branch 1 (bus 1 to 2) is 25.0 MW from");
      page.awaitText("link", "● Live");
      page.awaitText("constraints", "Branch 1 (bus 1 to 2)");
      assertThat(page.rows("constraints"))
          .anyMatch(it -> it.contains("|branch 2 (bus 1 to 3)|85.0|90.0|"));
      eventually(
          () -> assertThat(rig.metric("deepopf_worst_flow_bias_mw")).isCloseTo(25, within(1e-9)));
      looksWhole("large-bias");

      rig.send(ThreeBus.at(now, ThreeBus.measured(loads, 95)));
      page.awaitText(
          "alarms", "branch 1 (bus 1 to 2) is left out, because its bias is beyond the rating.");
      page.awaitText("verdict", "CHECK DATA");
      eventually(() -> assertThat(rig.metric("deepopf_ignored_flows")).isOne());

      LoadSnapshot overloaded = ThreeBus.at(now, ThreeBus.measured(ThreeBus.loads(190), 25));
      overloaded.setRevision(1);
      rig.send(overloaded);
      rig.send(ThreeBus.at(now, 60));
      rig.awaitCommitted(4);
      rig.stop();
      page.awaitText("banner", "DISCONNECTED");
      rig.start(models);
      page.awaitConnected();
      page.stillSays("verdict", "OVERLOADED", "Check the data.");
      assertThat(page.wasGreen()).isFalse();
      looksWhole("overloaded-with-bias");

      LoadSnapshot stopping =
          ThreeBus.at(
              now,
              loads
                  .withGeneratorOutputs(List.of(new GeneratorOutput(1, 60, 2.0, 2.0)))
                  .withGeneratorTargets(List.of(new GeneratorTarget(1, 0))));
      stopping.setRevision(2);
      stopping.setStalePoints(List.of("G2.P"));
      stopping.setMissingPoints(List.of("deepopf.flows"));
      rig.send(stopping);
      page.awaitText("verdict", "✓", "SECURE", "A target is not reached.");
      page.awaitText(
          "alarms",
          "Generator 1 (bus 1) is still 50.0 MW from its target",
          "All measured flows are left out");
      assertThat(page.text("alarms")).doesNotContain("deepopf.flows");
      page.tab("units", "Target MW");
      assertThat(page.column("units", "Limited by")).containsExactly("Target", "Price");
      assertThat(page.column("units", "Target MW")).containsExactly("0.0", "–");
      eventually(() -> assertThat(rig.metric("deepopf_missed_targets")).isOne());
      looksWhole("target");
      page.tab("history", "revision 2");
    }
  }

  @Test
  void aResultThatDoesNotSayWhatHoldsItsUnitsIsNotGuessedAt() throws Exception {
    try (var models = ThreeBus.models(ThreeBus.GRID);
        Rig rig = new Rig()) {
      LoadSnapshot snapshot = ThreeBus.at(now, ThreeBus.loads(60).withGeneratorsOut(List.of(2)));
      ServedModel model = models.current().get(0);
      Answer old =
          model.answers().of(snapshot, model.dispatcher().dispatch(Snapshots.toEngine(snapshot)));
      old.dispatch().setHeldBy(List.of());
      rig.send(
          new ProducerRecord<>(
              rig.topics.snapshots(), 0, now.toEpochMilli(), null, rig.encode(snapshot)));
      publish(rig, rig.topics.dispatch(), Dispatch.class, old.dispatch());
      publish(rig, rig.topics.audit(), FeasibilityAudit.class, old.audit());
      rig.flush();
      rig.start(models);
      page.open(rig.uri("/?tab=units"));
      page.awaitText("units", "An earlier release gave this result");
      assertThat(page.column("units", "Limited by")).containsExactly("Not known", "Off");
      looksWhole("earlier-release");
    }
  }

  /** Writes an answer to the first snapshot, after which a processor goes on. */
  private <T extends SpecificRecordBase> void publish(
      Rig rig, String topic, Class<T> type, T event) {
    byte[] value = new EventSerde<>(type, rig.kafka.registry()).encode(topic, event);
    var record = new ProducerRecord<byte[], byte[]>(topic, 0, now.toEpochMilli(), null, value);
    record.headers().add(Topics.SOURCE_HEADER, (rig.topics.snapshots() + "/0/0").getBytes(UTF_8));
    rig.send(record);
  }

  private void looksWhole(String name) throws Exception {
    page.screenshots(name);
    assertThat(page.cutOff()).as(name).isEmpty();
  }
}
