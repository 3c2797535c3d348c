package org.deepopf.stream.internal.topology;

import org.deepopf.engine.Prediction;
import org.deepopf.engine.Result;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.models.ServedModel;

/**
 * How far a record has come. Each step of {@link DispatchSteps} passes a rejection on unchanged.
 */
public sealed interface Step {
  Input input();

  /** Returns whether this is a prediction that violates a limit. */
  default boolean violating() {
    return this instanceof Checked checked && !checked.prediction().feasible();
  }

  /** The bytes are a snapshot. */
  record Decoded(Input input, LoadSnapshot snapshot) implements Step {}

  /** The snapshot has a prediction. This step holds its model. */
  record Checked(Input input, LoadSnapshot snapshot, ServedModel model, Prediction prediction)
      implements Step {}

  /** The snapshot has its answer, encoded. This step no longer holds its model. */
  record Answered(
      Input input,
      LoadSnapshot snapshot,
      ServedModel model,
      Result result,
      Answer answer,
      byte[] dispatch,
      byte[] audit)
      implements Step {}

  /** The record gets no answer. */
  record Rejected(Input input, Cause cause, String reason) implements Step {}

  /** The kinds of rejection. */
  enum Cause {
    UNDECODABLE,
    UNKNOWN_GRID,
    INVALID,
    TOO_LARGE,
    STALE_POINTS,
    INTERNAL
  }
}
