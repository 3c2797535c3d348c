package org.deepopf.stream.internal.topology;

import java.time.Instant;
import java.util.Locale;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.jspecify.annotations.Nullable;

/** How far a record has come. */
public sealed interface Step {
  Input input();

  /** The bytes are a snapshot. */
  record Decoded(Input input, LoadSnapshot snapshot) implements Step {}

  /**
   * The snapshot has its answer, encoded.
   *
   * @param supersededBy the time of a later snapshot of its grid that was answered before it
   */
  record Answered(
      Input input,
      AnswerDigest digest,
      byte[] dispatch,
      byte[] audit,
      @Nullable Instant supersededBy)
      implements Step {
    public Answered withSupersededBy(Instant time) {
      return new Answered(input, digest, dispatch, audit, time);
    }
  }

  /** The record gets no answer. */
  record Rejected(Input input, Cause cause, String reason) implements Step {}

  /** The record's outcome was published before the group lost its offset. */
  record Repeated(Input input) implements Step {}

  /** The kinds of rejection. */
  enum Cause {
    UNDECODABLE,
    SCHEMA_REFUSED,
    UNKNOWN_GRID,
    INVALID,
    TOO_LARGE,
    STALE_POINTS,
    INTERNAL;

    /** Returns the word that headers and metrics use. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
