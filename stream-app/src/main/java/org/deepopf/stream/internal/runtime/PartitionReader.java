package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed records of one partition, up to a fixed end. It joins no group and commits no
 * offset. It goes by the consumer's position, since offsets have gaps: transaction markers, aborted
 * records and compaction.
 */
public final class PartitionReader implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Span span;
  private Iterator<ConsumerRecord<byte[], byte[]>> batch = Collections.emptyIterator();

  /** The offsets of a partition from {@code start} up to, and without, {@code end}. */
  public record Span(TopicPartition partition, long start, long end) {
    /** Returns the part that lies after an offset. */
    public Span after(long offset) {
      return new Span(partition, Math.min(end, Math.max(start, offset + 1)), end);
    }

    public long length() {
      return end - start;
    }
  }

  /** Opens a span. */
  public PartitionReader(KafkaSettings kafka, Span span) {
    this.span = span;
    this.consumer = consumer(kafka, "read_committed");
    consumer.assign(List.of(span.partition()));
    consumer.seek(span.partition(), span.start());
  }

  /**
   * Returns what each partition of a topic holds now, or nothing if there is no such topic. The
   * ends take in transactions that are still open, so that one just committed is never missed.
   */
  public static List<Span> spans(KafkaSettings kafka, String topic) {
    try (var consumer = consumer(kafka, "read_uncommitted")) {
      var partitions =
          consumer.partitionsFor(topic).stream()
              .map(it -> new TopicPartition(topic, it.partition()))
              .collect(Collectors.toSet());
      Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
      return consumer.endOffsets(partitions).entrySet().stream()
          .map(
              it ->
                  new Span(
                      it.getKey(), Objects.requireNonNull(starts.get(it.getKey())), it.getValue()))
          .sorted(Comparator.comparingInt(it -> it.partition().partition()))
          .toList();
    }
  }

  /** Returns the next record, or null at the end. */
  public @Nullable ConsumerRecord<byte[], byte[]> next() {
    long position = -1;
    long movedNanos = 0;
    while (!batch.hasNext()) {
      long now = consumer.position(span.partition());
      if (now >= span.end()) {
        return null;
      }
      if (now != position) {
        position = now;
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > PATIENCE.toNanos()) {
        throw new InputException(
            "Nothing could be read from "
                + span.partition()
                + " for two minutes. Check the broker, and look for a transaction left open.");
      }
      batch = consumer.poll(Duration.ofMillis(50)).iterator();
    }
    ConsumerRecord<byte[], byte[]> record = batch.next();
    return record.offset() < span.end() ? record : null;
  }

  @Override
  public void close() {
    consumer.close();
  }

  private static KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka, String isolation) {
    Map<String, Object> config = new HashMap<>(kafka.consumerConfig());
    config.remove("group.id");
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    config.put("isolation.level", isolation);
    // Retention may delete the start of a span while it is read.
    config.put("auto.offset.reset", "earliest");
    // Closing waits for the fetch that is under way.
    config.put("fetch.max.wait.ms", 20);
    return new KafkaConsumer<>(config);
  }
}
