package org.deepopf.stream.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Answers;
import org.deepopf.stream.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;

class ReplayDifferencesTest {
  private static FeasibilityAudit audit(int uncheckedOutages, int checked) {
    try (var dispatcher = Dispatcher.forBundle(Fixtures.BUNDLE, Settings.defaults())) {
      LoadSnapshot snapshot = Fixtures.scaled("1", Instant.EPOCH, 1);
      FeasibilityAudit audit =
          new Answers(dispatcher).of(snapshot, dispatcher.dispatch(dispatcher.caseLoads())).audit();
      audit.setComputeMicros(0);
      audit.setUncheckedOutages(uncheckedOutages);
      audit.setContingenciesChecked(checked);
      return audit;
    }
  }

  @Test
  void aResultOfAnEarlierReleaseIsComparedOnTheFieldsThatItHas() {
    assertThat(ReplayDifferences.same(audit(0, 9), audit(4, 9), "uncheckedOutages")).isTrue();
    assertThat(ReplayDifferences.same(audit(0, 8), audit(4, 9), "uncheckedOutages")).isFalse();
    assertThat(ReplayDifferences.same(audit(3, 9), audit(4, 9), "uncheckedOutages")).isFalse();
  }
}
