package org.deepopf.stream.internal.situation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.deepopf.stream.internal.testing.ThreeBusAhead;
import org.deepopf.stream.internal.topology.Source;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The alarms of a plan on the three-bus grid, in whole results and in those of the history. */
class PlanAlarmsTest {
  private final Models models = ThreeBus.models(ThreeBus.GRID);

  @AfterEach
  void close() {
    models.close();
  }

  /** Unit 1 must give 40 MW. Each 2 MW of load beyond 180 overload branch 1 by 1 MW. */
  @Test
  void eachKindOfTroubleSaysWhenItBeginsAndHowLargeItGets() {
    Published result =
        answer(
            ThreeBus.loads(60)
                .withIntervalMinutes(45.0)
                .withGeneratorLimits(List.of(new GeneratorLimit(1, 40, 200)))
                .withAhead(ThreeBusAhead.later(25, 184, 196, 60)));

    assertThat(alarms(result))
        .contains(
            "Surplus ahead: The units would give 15.0 MW too much, 45 min after this snapshot. It"
                + " affects 1 of 4 later intervals.",
            "Overload ahead: Overloads would add up to 2.0 MW, 90 min after this snapshot. The"
                + " worst is 8.0 MW, after 2 h 15 min. It affects 2 of 4 later intervals.")
        .isEqualTo(alarms(result.brief()));
  }

  @Test
  void aResultOfAReleaseThatIgnoredThePlanSaysSo() {
    Published it = answer(ThreeBus.loads(60).withAhead(ThreeBusAhead.later(250)));
    it.dispatch().setAhead(List.of());
    it.dispatch().setHorizonCost(null);
    Published old =
        Published.whole(
            it.source(), 0, it.audit(), it.dispatch(), it.snapshot(), List.of(), it.places());

    assertThat(alarms(old))
        .anyMatch(text -> text.startsWith("No plan: An earlier release"))
        .isEqualTo(alarms(old.brief()));
    assertThat(alarms(answer(ThreeBus.loads(60)))).isEmpty();
  }

  private Published answer(Snapshot snapshot) {
    return FakeFeed.answer(models, new Source("in", 0, 0), 0, ThreeBus.at(Instant.EPOCH, snapshot));
  }

  private static List<String> alarms(Published result) {
    return AlarmRules.of(result, new Wording(ThreeBus.GRID, null)).stream()
        .map(it -> (it.kind().title() + ": " + it.text().get()).replace('\u00a0', ' '))
        .toList();
  }
}
