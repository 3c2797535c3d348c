package org.deepopf.stream.internal.telemetry;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Bytes;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the state of a grid whose readings have moved to this partition. That happens when their
 * topic gains partitions, since a key then falls elsewhere. Until it has, this finds nothing to do.
 */
final class GridArrivals {
  /** A grid that moves away and comes back is missed here for longer than this. */
  private static final long ABSENCE_NANOS = Duration.ofSeconds(10).toNanos();

  private static final Duration PAUSE = Duration.ofMillis(250);

  private final KafkaSettings kafka;
  private final GroupAdmin admin;
  private final Changelog changelog;
  private final Map<String, Sighting> seen = new HashMap<>();

  /** When a grid's last record came, and how many partitions there were then. */
  private record Sighting(long nanos, int partitions) {}

  GridArrivals(KafkaSettings kafka, GroupAdmin admin, Changelog changelog) {
    this.kafka = kafka;
    this.admin = admin;
    this.changelog = changelog;
  }

  /**
   * Returns what to write to the store before a grid's record is taken in. A null value deletes.
   */
  Map<Bytes, byte @Nullable []> changesBefore(Input input, String gridId) {
    Sighting last = seen.get(gridId);
    int partitions =
        last != null && System.nanoTime() - last.nanos() < ABSENCE_NANOS
            ? last.partitions()
            : changelog.keepUp();
    Map<Bytes, byte @Nullable []> changes =
        last != null && last.partitions() == partitions
            ? Map.of()
            : settleIn(input, gridId, partitions);
    seen.put(gridId, new Sighting(System.nanoTime(), partitions));
    return changes;
  }

  private Map<Bytes, byte @Nullable []> settleIn(Input input, String gridId, int partitions) {
    int here = input.source().partition();
    long grown = changelog.note(0, StoreNotes.GROWN);
    if (grown < 0 || changelog.note(here, StoreNotes.settledIn(gridId)) == grown) {
      return Map.of();
    }
    while (earlierRecordsWait(input, gridId)) {
      try {
        Thread.sleep(PAUSE.toMillis());
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    Predicate<Bytes> ofGrid = GridState.keysOf(gridId);
    Map<Bytes, byte[]> own = changelog.entries(here, ofGrid);
    Map<Bytes, byte[]> newest = own;
    for (int other = 0; other < partitions; other++) {
      Map<Bytes, byte[]> state = other == here ? own : changelog.entries(other, ofGrid);
      if (!state.isEmpty()
          && (newest.isEmpty()
              || GridState.clockIn(state, gridId).nowMs()
                  > GridState.clockIn(newest, gridId).nowMs())) {
        newest = state;
      }
    }
    Map<Bytes, byte @Nullable []> changes = new HashMap<>();
    own.keySet().forEach(key -> changes.put(key, null));
    changes.putAll(newest);
    changes.put(StoreNotes.settledIn(gridId), StoreNotes.value(grown));
    return changes;
  }

  /**
   * Returns whether another partition has yet to commit a record of the grid that was sent before.
   */
  private boolean earlierRecordsWait(Input input, String gridId) {
    Source here = input.source();
    Map<TopicPartition, OffsetAndMetadata> commits = admin.offsets();
    for (Span span : PartitionReader.spans(kafka, here.topic())) {
      OffsetAndMetadata commit = commits.get(span.partition());
      var waiting =
          here.isIn(span.partition())
              ? null
              : PartitionReader.first(
                  kafka,
                  commit == null ? span : span.after(commit.offset() - 1),
                  it -> TelemetryStage.isKeyedBy(gridId, it.key()));
      if (waiting != null
          && (waiting.timestamp() < input.timestamp()
              || (waiting.timestamp() == input.timestamp()
                  && waiting.partition() < here.partition()))) {
        return true;
      }
    }
    return false;
  }
}
