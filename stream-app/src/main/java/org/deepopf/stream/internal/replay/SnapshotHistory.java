package org.deepopf.stream.internal.replay;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.RegistryException;
import org.deepopf.stream.internal.events.SnapshotDecoder;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots that a topic holds for one grid and a range of time. It only reads, and joins no
 * group.
 */
public final class SnapshotHistory implements Iterator<SnapshotHistory.Entry>, AutoCloseable {
  private final KafkaSettings kafka;
  private final String gridId;
  private final TimeRange range;
  private final SnapshotDecoder events;
  private final Iterator<Span> spans;
  private @Nullable PartitionReader reader;
  private @Nullable Entry pending;

  /** One record. Its place is its topic, partition and offset. */
  public sealed interface Entry {}

  /** A snapshot. */
  public record Found(String place, String snapshotId, Instant time, Snapshot snapshot)
      implements Entry {}

  /** Bytes that are no snapshot, and that may have been meant for this grid. */
  public record Undecodable(String place, String reason) implements Entry {}

  /** Opens what the topic holds now. */
  public SnapshotHistory(KafkaSettings kafka, String topic, String gridId, TimeRange range) {
    this.kafka = kafka;
    this.gridId = gridId;
    this.range = range;
    events = new SnapshotDecoder(kafka.registry());
    List<Span> all = explained(() -> PartitionReader.spans(kafka, topic));
    if (all.isEmpty()) {
      throw new InputException("There is no topic " + topic + " to train on. Check --bootstrap.");
    }
    spans = all.iterator();
  }

  @Override
  public boolean hasNext() {
    while (pending == null && (reader != null || spans.hasNext())) {
      pending = explained(this::read).orElse(null);
    }
    return pending != null;
  }

  @Override
  public Entry next() {
    Entry entry = hasNext() ? pending : null;
    pending = null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    return entry;
  }

  private Optional<Entry> read() {
    if (reader == null) {
      reader = new PartitionReader(kafka, spans.next());
    }
    ConsumerRecord<byte[], byte[]> record = reader.next();
    if (record == null) {
      close();
      return Optional.empty();
    }
    String place =
        "%s, partition %d, offset %d"
            .formatted(record.topic(), record.partition(), record.offset());
    try {
      LoadSnapshot event = events.decode(record.topic(), record.headers(), record.value());
      return event.getGridId().equals(gridId) && range.contains(event.getTime())
          ? Optional.of(
              new Found(place, event.getSnapshotId(), event.getTime(), Snapshots.toEngine(event)))
          : Optional.empty();
    } catch (InvalidEventException e) {
      return range.containsTimestamp(record.timestamp())
          ? Optional.of(new Undecodable(place, String.valueOf(e.getMessage())))
          : Optional.empty();
    }
  }

  private <T> T explained(Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(kafka, e);
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
