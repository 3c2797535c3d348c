package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.jspecify.annotations.Nullable;

/**
 * A cursor in each partition of several topics, over one consumer that joins no group. A partition
 * is fetched only when its cursor is read, so topics can be read in step, in bounded memory.
 */
final class TopicCursors implements AutoCloseable {
  private static final long PAUSE_NANOS = 1_000_000;
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final GroupAdmin admin;
  private final long offsetsBack;
  private final Map<TopicPartition, Cursor> cursors = new HashMap<>();
  private final Map<String, List<Cursor>> byTopic = new HashMap<>();
  private boolean whole = true;

  /** Each cursor starts so many offsets before its partition's end. */
  TopicCursors(KafkaSettings kafka, GroupAdmin admin, long offsetsBack) {
    Map<String, Object> config = kafka.consumerConfig();
    config.remove("group.id");
    config.put("auto.offset.reset", "earliest");
    // A fetch that waits in one partition holds up the next in another. A short fetch.max.wait.ms
    // would do too, but brokers before 3.8 take that as the time-out of tiered storage.
    config.put("fetch.min.bytes", 0);
    config.put("default.api.timeout.ms", 10_000);
    config.putIfAbsent("metadata.max.age.ms", 10_000);
    this.consumer = new KafkaConsumer<>(config);
    this.admin = admin;
    this.offsetsBack = offsetsBack;
  }

  /**
   * Asks the broker for a topic's partitions and their ends, and returns their cursors in order.
   */
  List<Cursor> look(String topic) {
    List<TopicPartition> partitions = admin.partitions(topic);
    Map<TopicPartition, Long> ends = admin.offsets(partitions, OffsetSpec.latest());
    List<TopicPartition> added =
        partitions.stream().filter(it -> !cursors.containsKey(it)).toList();
    if (!added.isEmpty()) {
      added.forEach(it -> cursors.put(it, new Cursor(it)));
      consumer.assign(cursors.keySet());
      consumer.pause(added);
      admin
          .offsets(added, OffsetSpec.earliest())
          .forEach(
              (it, start) -> {
                long from = Objects.requireNonNull(ends.get(it)) - offsetsBack;
                whole &= from <= start;
                cursor(it).seek(Math.max(start, from));
              });
    }
    ends.forEach((it, end) -> cursor(it).extendTo(end));
    List<Cursor> all = partitions.stream().map(this::cursor).toList();
    byTopic.put(topic, all);
    return all;
  }

  /** Returns a topic's cursors as of the last look. */
  List<Cursor> of(String topic) {
    List<Cursor> known = byTopic.get(topic);
    return known == null ? look(topic) : known;
  }

  /** Returns whether every cursor started at its partition's beginning. */
  boolean whole() {
    return whole;
  }

  private Cursor cursor(TopicPartition partition) {
    return Objects.requireNonNull(cursors.get(partition));
  }

  @Override
  public void close() {
    PartitionReader.closeAtOnce(consumer);
  }

  /** A place in one partition. It reads committed records, up to the end of the last look. */
  final class Cursor {
    private final TopicPartition partition;
    private final Deque<ConsumerRecord<byte[], byte[]>> fetched = new ArrayDeque<>();
    private long from;
    private long end;

    private Cursor(TopicPartition partition) {
      this.partition = partition;
    }

    /** Returns the next record and stays there. Null is the end, or a transaction that is open. */
    @Nullable ConsumerRecord<byte[], byte[]> peek() {
      if (fetched.isEmpty() && !atEnd()) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        consumer.resume(List.of(partition));
        while (fetched.isEmpty() && !atEnd() && System.nanoTime() - deadline < 0) {
          consumer.poll(Duration.ZERO).forEach(fetched::add);
          if (fetched.isEmpty()) {
            LockSupport.parkNanos(PAUSE_NANOS);
          }
        }
        consumer.pause(List.of(partition));
      }
      return atEnd() ? null : fetched.peekFirst();
    }

    /** Returns the next record as {@link #peek} does, and moves past it. */
    @Nullable ConsumerRecord<byte[], byte[]> take() {
      var record = peek();
      if (record != null) {
        from = fetched.removeFirst().offset() + 1;
      }
      return record;
    }

    /** Moves to an offset, in either direction. */
    void moveTo(long offset) {
      if (offset < from || offset > consumer.position(partition)) {
        seek(offset);
      }
      while (!fetched.isEmpty() && fetched.getFirst().offset() < offset) {
        fetched.removeFirst();
      }
      from = offset;
    }

    boolean atEnd() {
      return (fetched.isEmpty() ? consumer.position(partition) : fetched.getFirst().offset())
          >= end;
    }

    private void seek(long offset) {
      fetched.clear();
      consumer.seek(partition, offset);
      from = offset;
    }

    private void extendTo(long offset) {
      if (offset < end) {
        throw new KafkaException(partition + " has become shorter.");
      }
      end = offset;
    }
  }
}
