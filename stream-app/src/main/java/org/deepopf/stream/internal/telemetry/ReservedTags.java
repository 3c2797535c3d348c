package org.deepopf.stream.internal.telemetry;

/** The tags that are no measurement. */
public final class ReservedTags {
  /** The record holds an offer. */
  public static final String OFFER = "deepopf.offer";

  /**
   * The record holds a forecast. Among a snapshot's missing points: some forecast was lacking, or
   * some later intervals were left out.
   */
  public static final String FORECAST = "deepopf.forecast";

  /**
   * The record holds a control. Among a snapshot's missing points: some control was left out, since
   * the grid that is now served cannot take it.
   */
  public static final String CONTROL = "deepopf.control";

  /** Among a snapshot's missing points: all its flows were left out, for want of an output. */
  public static final String FLOWS = "deepopf.flows";

  static final String RESET = "deepopf.reset";

  private static final String HEARTBEAT = "heartbeat";

  private ReservedTags() {}

  static boolean isHeartbeat(String tag) {
    return tag.isEmpty() || tag.equals(HEARTBEAT);
  }

  static boolean has(String tag) {
    return isHeartbeat(tag)
        || tag.equals(RESET)
        || tag.equals(OFFER)
        || tag.equals(FORECAST)
        || tag.equals(CONTROL)
        || tag.equals(FLOWS);
  }
}
