package org.deepopf.schemas;

/** The names of the topics, and of the headers that DeepOPF writes. Header values are UTF-8. */
public final class Topics {
  /** The topic of {@link LoadSnapshot} records. */
  public static final String SNAPSHOTS = "load-snapshots";

  /** The topic of {@link Dispatch} records. */
  public static final String DISPATCH = "dispatch";

  /** The topic of {@link FeasibilityAudit} records. */
  public static final String AUDIT = "feasibility-audit";

  /** The topic of records that could not be answered, with their original bytes. */
  public static final String REJECTED = "load-snapshots-rejected";

  /** The topic of {@link TelemetryReading} records: single SCADA readings, and offers. */
  public static final String TELEMETRY = "scada-telemetry";

  /** On a rejection: why, in words. */
  public static final String REASON_HEADER = "reason";

  /** On every output: the record that it answers, as {@code topic/partition/offset}. */
  public static final String SOURCE_HEADER = "source";

  /** On a rejected snapshot: the kind of reason, as one word for programs. */
  public static final String CAUSE_HEADER = "cause";

  /** On a rejection that was too large to hold the whole of its original: {@code true}. */
  public static final String TRUNCATED_HEADER = "truncated";

  /** On every output of a replay: its models, settings and time range. */
  public static final String REPLAY_HEADER = "replay";

  /**
   * On a dispatch and its audit: the time, in ISO 8601, of a later snapshot of the same grid that
   * this partition has already answered. The newest result has no such header.
   */
  public static final String SUPERSEDED_HEADER = "superseded-by";

  /**
   * On an output whose topic would refuse its input's timestamp: that timestamp, in milliseconds.
   */
  public static final String SOURCE_TIMESTAMP_HEADER = "source-timestamp";

  private Topics() {}
}
