package org.deepopf.stream.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.deepopf.engine.InputException;
import org.deepopf.engine.SolverException;
import org.deepopf.stream.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;

class DispatchStepsTest {
  private static final Step STEP =
      new Step.Decoded(
          new Input(new Source("in", 0, 1), 0, null, null, new RecordHeaders()),
          Fixtures.scaled("1", Instant.EPOCH, 1));

  @Test
  void aSolverThatGivesUpIsOurFaultAndNotTheSenders() {
    Step.Rejected ours = DispatchSteps.rejected(STEP, new SolverException());
    assertThat(ours.cause().name()).isEqualTo("INTERNAL");
    assertThat(ours.reason()).startsWith("Every solver gave up");
    assertThat(DispatchSteps.rejected(STEP, new InputException("No such bus.")).cause().name())
        .isEqualTo("INVALID");
  }
}
