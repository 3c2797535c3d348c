package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.deepopf.stream.internal.situation.TopicCursors.Cursor;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/** Finds the dispatch and the snapshot that go with each audit, as the audits are read in order. */
final class Companions {
  private static final long MOST_PASSED_BYTES = 32 << 20;

  /** Longer than the broker leaves a dead instance's transaction open. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final TopicCursors cursors;
  private final TopicNames topics;

  /** Dispatches of other input partitions that share an output partition, read on the way. */
  private final Map<Source, ConsumerRecord<byte[], byte[]>> passed = new LinkedHashMap<>();

  private long passedBytes;

  Companions(TopicCursors cursors, TopicNames topics) {
    this.cursors = cursors;
    this.topics = topics;
  }

  /** Returns the dispatch of an audit in some partition, or null if the topic no longer has it. */
  @Nullable ConsumerRecord<byte[], byte[]> dispatch(Source source, int auditPartition) {
    var record = unpass(source);
    if (record != null) {
      return record;
    }
    int audits = cursors.of(topics.audit()).size();
    List<Cursor> all = cursors.of(topics.dispatch());
    all = all.size() == audits ? all : cursors.look(topics.dispatch());
    Cursor cursor =
        all.get(all.size() == audits ? auditPartition : source.outputPartition(all.size()));
    while ((record = awaitNext(cursor, topics.dispatch())) != null) {
      Source found = Source.of(record.headers());
      boolean sameInput = found != null && found.partition() == source.partition();
      if (found != null && sameInput && found.offset() > source.offset()) {
        return null;
      }
      cursor.take();
      if (source.equals(found)) {
        return record;
      }
      if (found != null && !sameInput) {
        pass(found, record);
      }
    }
    return null;
  }

  /** Returns the record that an output answers, or null if the topic no longer has it. */
  @Nullable ConsumerRecord<byte[], byte[]> snapshot(Source source) {
    return at(new Source(topics.snapshots(), source.partition(), source.offset()));
  }

  /** Returns the record at a place, or null if the topic no longer has it. */
  @Nullable ConsumerRecord<byte[], byte[]> at(Source place) {
    List<Cursor> all = cursors.of(place.topic());
    all = place.partition() < all.size() ? all : cursors.look(place.topic());
    if (place.partition() >= all.size()) {
      return null;
    }
    Cursor cursor = all.get(place.partition());
    cursor.moveTo(place.offset());
    var record = awaitNext(cursor, place.topic());
    return record != null && record.offset() == place.offset() ? record : null;
  }

  /** What is wanted was committed with its audit or before, but perhaps after the last look. */
  private @Nullable ConsumerRecord<byte[], byte[]> awaitNext(Cursor cursor, String topic) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    var record = cursor.peek();
    if (record == null) {
      cursors.look(topic);
    }
    while (record == null && !cursor.atEnd()) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException(topic + " cannot be read.");
      }
      record = cursor.peek();
    }
    return record;
  }

  private void pass(Source source, ConsumerRecord<byte[], byte[]> record) {
    unpass(source);
    passed.put(source, record);
    passedBytes += record.serializedValueSize();
    while (passedBytes > MOST_PASSED_BYTES) {
      unpass(passed.keySet().iterator().next());
    }
  }

  private @Nullable ConsumerRecord<byte[], byte[]> unpass(Source source) {
    var record = passed.remove(source);
    passedBytes -= record == null ? 0 : record.serializedValueSize();
    return record;
  }
}
