package org.deepopf.stream.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Answers;
import org.deepopf.stream.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;

class ReplayDifferencesTest {
  private final Answer old = answer();
  private final Answer now = answer();

  private static Answer answer() {
    try (var dispatcher = Dispatcher.forBundle(Fixtures.BUNDLE, Settings.defaults())) {
      return new Answers(dispatcher)
          .of(Fixtures.scaled("1", Instant.EPOCH, 1), dispatcher.dispatch(dispatcher.caseLoads()));
    }
  }

  @Test
  void howAResultWasReachedMakesNoDifference() {
    old.audit().setRelease("0.0.1");
    old.audit().setSolver("highs");
    old.audit().setIterations(999);
    old.audit().setComputeMicros(-1);
    assertThat(ReplayDifferences.same(old, now)).isTrue();

    old.dispatch().setCost(Math.nextUp(old.dispatch().getCost()));
    assertThat(ReplayDifferences.same(old, now)).isFalse();
  }

  @Test
  void aResultThatNamesNoReleaseIsComparedOnTheFieldsOfVersionOne() {
    old.audit().setRelease(null);
    now.audit().setUncheckedOutages(old.audit().getUncheckedOutages() + 4);
    now.dispatch().setUnservedMw(4);
    assertThat(ReplayDifferences.same(old, now)).isTrue();
    assertThat(ReplayDifferences.same(now, old)).isTrue();

    old.audit().setContingenciesChecked(0);
    assertThat(ReplayDifferences.same(old, now)).isFalse();
  }

  @Test
  void theZerosOfAResultThatNamesItsReleaseAreCompared() {
    now.dispatch().setUnservedMw(4);
    assertThat(ReplayDifferences.same(old, now)).isFalse();

    now.dispatch().setUnservedMw(0);
    now.audit().setDisconnectedLoadMw(4);
    assertThat(ReplayDifferences.same(old, now)).isFalse();
  }
}
