package org.deepopf.stream.internal.topology;

import java.util.List;
import org.deepopf.schemas.Topics;

/** The topics that readings and snapshots come from, and the three that outcomes go to. */
public record TopicNames(
    String telemetry, String snapshots, String dispatch, String audit, String rejected) {
  public static final TopicNames LIVE =
      new TopicNames(
          Topics.TELEMETRY, Topics.SNAPSHOTS, Topics.DISPATCH, Topics.AUDIT, Topics.REJECTED);

  /** Returns the same inputs, with {@code .suffix} appended to each output. */
  public TopicNames outputsWith(String suffix) {
    return new TopicNames(
        telemetry,
        snapshots,
        dispatch + "." + suffix,
        audit + "." + suffix,
        rejected + "." + suffix);
  }

  public List<String> outputs() {
    return List.of(dispatch, audit, rejected);
  }

  /** Returns the topics that every processor needs, which leaves out that of the readings. */
  public List<String> all() {
    return List.of(snapshots, dispatch, audit, rejected);
  }
}
