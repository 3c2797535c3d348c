package org.deepopf.stream.internal.situation;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.situation.Published.Places;
import org.deepopf.stream.internal.topology.Source;

/** Reads a result again from its topics, when someone wants more of it than a history keeps. */
final class Recall {
  private static final int MOST_KEPT = 8;

  private final KafkaSettings kafka;
  private final RecordDecoding decoding;
  private final Map<Places, Published> recent = new LinkedHashMap<>(MOST_KEPT, 1, true);

  Recall(KafkaSettings kafka, RecordDecoding decoding) {
    this.kafka = kafka;
    this.decoding = decoding;
  }

  /**
   * Returns the whole of a result that is in brief.
   *
   * @throws InputException if its audit cannot be read
   */
  synchronized Published whole(Published brief) {
    Published whole = recent.get(brief.places());
    if (whole == null || !whole.isOfSameSnapshotAs(brief)) {
      whole = read(brief);
      recent.put(brief.places(), whole);
      if (recent.size() > MOST_KEPT) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return whole;
  }

  private Published read(Published brief) {
    try (var admin = new GroupAdmin(kafka, "");
        var cursors = new TopicCursors(kafka, admin, 0)) {
      var records = new Companions(cursors, decoding.topics());
      var audit = records.at(brief.places().audit());
      Source dispatch = brief.places().dispatch();
      Published whole =
          audit == null
              ? null
              : decoding.result(
                  audit,
                  brief.source(),
                  dispatch == null ? null : records.at(dispatch),
                  records.snapshot(brief.source()));
      if (whole == null || !whole.isOfSameSnapshotAs(brief)) {
        throw new InputException("That result is no longer in its topic.");
      }
      return whole;
    } catch (KafkaException e) {
      throw new InputException("That result cannot be read from Kafka. " + e.getMessage(), e);
    }
  }
}
