package org.deepopf.stream.internal.topology;

import java.util.List;
import org.deepopf.schemas.Topics;

/** The topic that snapshots come from, and the three that their outcomes go to. */
public record TopicNames(String snapshots, String dispatch, String audit, String rejected) {
  public static final TopicNames LIVE =
      new TopicNames(Topics.SNAPSHOTS, Topics.DISPATCH, Topics.AUDIT, Topics.REJECTED);

  /** Returns the same input, with {@code .suffix} appended to each output. */
  public TopicNames outputsWith(String suffix) {
    return new TopicNames(
        snapshots, dispatch + "." + suffix, audit + "." + suffix, rejected + "." + suffix);
  }

  public List<String> outputs() {
    return List.of(dispatch, audit, rejected);
  }

  public List<String> all() {
    return List.of(snapshots, dispatch, audit, rejected);
  }
}
