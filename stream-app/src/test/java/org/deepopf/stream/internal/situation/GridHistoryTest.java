package org.deepopf.stream.internal.situation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.stream.internal.situation.FakeFeed.READY;
import static org.deepopf.stream.internal.testing.ThreeBus.OVERLOADED_MW;
import static org.deepopf.stream.internal.testing.ThreeBus.SECURE_MW;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.deepopf.engine.Snapshot;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.situation.Alarm.Kind;
import org.deepopf.stream.internal.testing.ThreeBus;
import org.deepopf.stream.internal.topology.Source;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The rules of a grid's status, on a clock that the test sets. */
class GridHistoryTest {
  private static final long NOON = Instant.parse("2026-01-15T12:00:00Z").toEpochMilli();
  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;

  private final Models models = ThreeBus.models(ThreeBus.GRID);
  private Situation situation = FakeFeed.situation(models);
  private long offset;

  @AfterEach
  void close() {
    models.close();
  }

  private Published result(long time, long sent, Snapshot snapshot) {
    LoadSnapshot event = ThreeBus.at(Instant.ofEpochMilli(time), snapshot);
    return FakeFeed.answer(models, new Source("in", 0, offset++), sent, event);
  }

  private void answer(long time, long sent, double loadMw) {
    situation.add(result(time, sent, ThreeBus.loads(loadMw)), Long.MIN_VALUE);
  }

  private void reject(String gridId, Long time, boolean snapshot) {
    var source = new Source("in", 0, offset++);
    situation.add(
        new Rejection(
            NOON,
            gridId,
            "",
            time,
            new Rejection.Content(offset, 0, null),
            snapshot,
            source,
            "Bad."),
        0);
  }

  private GridStatus status(long now) {
    return FakeFeed.status(situation, ThreeBus.ID, now);
  }

  private Alarm alarm(long now, Kind kind) {
    return status(now).alarms().stream().filter(it -> it.kind() == kind).findFirst().orElseThrow();
  }

  @Test
  void theOrderOfArrivalChangesNeitherTheStatusNorWhenAnAlarmBegan() {
    for (long seed = 0; seed < 30; seed++) {
      var random = new Random(seed);
      int overloadedRun = 1 + random.nextInt(8);
      var minutesAgo = new ArrayList<>(IntStream.range(0, 20).boxed().toList());
      Collections.shuffle(minutesAgo, random);
      situation = FakeFeed.situation(models);
      for (int ago : minutesAgo) {
        boolean overloaded = ago < overloadedRun || (ago > overloadedRun && random.nextBoolean());
        answer(NOON - ago * MINUTE, NOON, overloaded ? OVERLOADED_MW : SECURE_MW);
      }
      assertThat(status(NOON).word()).isEqualTo("OVERLOADED");
      assertThat(alarm(NOON, Kind.OVERLOAD_AFTER_OUTAGE).sinceMillis())
          .isEqualTo(NOON - (overloadedRun - 1) * MINUTE);
    }
  }

  @Test
  void anAlarmKeepsItsBeginningWhenThatLeavesTheHistory() {
    answer(NOON - SECOND, NOON, SECURE_MW);
    long now = NOON;
    for (int i = 0; i < GridHistory.LENGTH + 10; i++, now += SECOND) {
      answer(now, now, OVERLOADED_MW);
    }
    answer(NOON - 1440 * MINUTE, now, SECURE_MW);
    assertThat(situation.results(ThreeBus.ID)).hasSize(GridHistory.LENGTH);
    assertThat(alarm(now, Kind.OVERLOAD_AFTER_OUTAGE).sinceMillis()).isEqualTo(NOON);
  }

  @Test
  void anAlarmThatReachesTheStartOfWhatWasReadMayBeOlder() {
    answer(NOON, NOON, OVERLOADED_MW);
    assertThat(alarm(NOON, Kind.OVERLOAD_AFTER_OUTAGE).orEarlier()).isFalse();
    situation.readThrough(NOON, false);
    assertThat(situation.alarms(ThreeBus.ID, NOON)).isNotEmpty().allMatch(Alarm::orEarlier);
  }

  @Test
  void aResultAgesByItsSnapshotsOwnTime() {
    answer(NOON, NOON, SECURE_MW);
    assertThat(status(NOON + 330 * SECOND).word()).isEqualTo("SECURE");
    assertThat(status(NOON + 331 * SECOND).word()).isEqualTo("STALE");

    answer(NOON, NOON + 60 * MINUTE, SECURE_MW);
    assertThat(status(NOON + 60 * MINUTE).word()).as("sent again").isEqualTo("STALE");

    answer(NOON - Duration.ofDays(1).toMillis(), NOON, SECURE_MW);
    assertThat(status(NOON + 11 * MINUTE).word()).as("a day is no usual step").isEqualTo("STALE");

    situation = FakeFeed.situation(models);
    for (int scan = 8; scan >= 0; scan--) {
      answer(NOON - 4 * scan * SECOND, NOON, SECURE_MW);
    }
    assertThat(status(NOON + 38 * SECOND).word()).isEqualTo("SECURE");
    assertThat(status(NOON + 39 * SECOND).word()).isEqualTo("STALE");
  }

  @Test
  void aCorrectionReplacesItsSnapshotAndADoubtHidesNoWarning() {
    answer(NOON, NOON, SECURE_MW);
    answer(NOON, NOON, OVERLOADED_MW);
    assertThat(situation.results(ThreeBus.ID)).hasSize(1);
    GridStatus later = status(NOON + 60 * MINUTE);
    assertThat(later.word()).isEqualTo("OVERLOADED");
    assertThat(later.doubts()).extracting(it -> it.word()).containsExactly("STALE");
  }

  @Test
  void aSnapshotFromTheFutureGivesNoAllClearAndHoldsNoLaterOneBack() {
    answer(NOON, NOON, SECURE_MW);
    answer(NOON + 61 * MINUTE, NOON, SECURE_MW);
    assertThat(status(NOON).word()).isEqualTo("UNKNOWN");
    answer(NOON + SECOND, NOON + SECOND, SECURE_MW);
    assertThat(status(NOON + SECOND).word()).isEqualTo("SECURE");
    assertThat(status(NOON + 61 * MINUTE).word()).as("when its time comes").isEqualTo("STALE");

    answer(NOON + 5 * MINUTE, NOON + SECOND, SECURE_MW);
    assertThat(status(NOON + SECOND).word()).as("the next interval").isEqualTo("SECURE");
    answer(NOON + 50 * MINUTE, NOON + SECOND, SECURE_MW);
    assertThat(status(NOON + SECOND).word()).isEqualTo("UNKNOWN");

    long then = NOON + 49 * MINUTE;
    situation.add(result(then, then, ThreeBus.loads(SECURE_MW)), NOON + 50 * MINUTE);
    assertThat(status(then).word()).as("consumers take the other").isEqualTo("UNKNOWN");
    situation.add(result(then, then, ThreeBus.loads(OVERLOADED_MW)), NOON + 50 * MINUTE);
    assertThat(status(then).word()).isEqualTo("OVERLOADED");
  }

  @Test
  void onlyTheRejectionOfWhatMayBeANewerSnapshotWithdrawsAnAllClear() {
    reject("", null, true);
    answer(NOON, NOON, SECURE_MW);
    reject(ThreeBus.ID, NOON - SECOND, true);
    reject(ThreeBus.ID, NOON + SECOND, false);
    reject("another", NOON + SECOND, true);
    assertThat(status(NOON).word()).isEqualTo("SECURE");
    for (Long time : new Long[] {null, NOON, NOON + SECOND}) {
      reject(time == null ? "no grid's key" : ThreeBus.ID, time, true);
      assertThat(status(NOON).word()).isEqualTo("UNKNOWN");
      answer(time == null ? NOON : time, NOON, SECURE_MW - offset);
      assertThat(status(NOON).word()).isEqualTo("SECURE");
    }
  }

  @Test
  void noAllClearStandsOnOldNewsOrAnUnreadyProcessorOrAResultThatIsMissing() {
    answer(NOON, NOON, SECURE_MW);
    assertThat(status(NOON).word()).isEqualTo("SECURE");
    assertThat(situation.status(ThreeBus.ID, READY, NOON + 6 * SECOND).word()).isEqualTo("UNKNOWN");
    var waiting = new Health(true, false, "waiting for the registry", 1);
    assertThat(situation.status(ThreeBus.ID, waiting, NOON).word()).isEqualTo("UNKNOWN");
    situation.add(result(NOON, NOON, ThreeBus.loads(SECURE_MW)), NOON + SECOND);
    assertThat(status(NOON).word()).isEqualTo("UNKNOWN");
  }

  @Test
  void aRepeatCountsIfItsAnswerIsGraverAndAnAllClearOfUnknownContentDoesNot() {
    answer(NOON, NOON, SECURE_MW);
    LoadSnapshot same = ThreeBus.at(Instant.ofEpochMilli(NOON), SECURE_MW);
    situation.add(with(result(NOON, NOON, ThreeBus.loads(OVERLOADED_MW)), same), Long.MIN_VALUE);
    assertThat(status(NOON).word()).as("as from another model").isEqualTo("OVERLOADED");
    situation.add(with(result(NOON, NOON, ThreeBus.loads(SECURE_MW)), null), Long.MIN_VALUE);
    assertThat(status(NOON).word()).isEqualTo("OVERLOADED");
  }

  private static Published with(Published it, LoadSnapshot snapshot) {
    return Published.whole(
        it.source(), it.sentMillis(), it.audit(), it.dispatch(), snapshot, List.of(), it.places());
  }

  @Test
  void aLostUnitIsToldOfForAQuarterOfAnHour() {
    answer(NOON - MINUTE, NOON, SECURE_MW);
    Snapshot tripped = ThreeBus.loads(80).withGeneratorsOut(List.of(2));
    for (long now = NOON; now < NOON + 15 * MINUTE; now += MINUTE) {
      situation.add(result(now, now, tripped), Long.MIN_VALUE);
      Alarm lost = alarm(now, Kind.UNITS_LOST);
      assertThat(lost.sinceMillis()).isEqualTo(NOON);
      assertThat(lost.text().get())
          .isEqualTo("Generator 2 (bus 2) has tripped or been shut down. It gave 60.0\u00a0MW.");
    }
    situation.add(result(NOON + 15 * MINUTE, NOON + 15 * MINUTE, tripped), Long.MIN_VALUE);
    assertThat(status(NOON + 15 * MINUTE).alarms()).isEmpty();
  }
}
