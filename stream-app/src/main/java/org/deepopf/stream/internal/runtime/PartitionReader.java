package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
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

    /** Returns the last offsets, up to so many. */
    public Span tail(long offsets) {
      return after(end - offsets - 1);
    }

    /** Returns the part that is one offset, which is empty if that lies outside. */
    public Span only(long offset) {
      return new Span(partition, offset, offset < start || offset >= end ? offset : offset + 1);
    }

    public long length() {
      return end - start;
    }
  }

  /** Opens a span. */
  public PartitionReader(KafkaSettings kafka, Span span) {
    this(kafka, span, IsolationLevel.READ_COMMITTED);
  }

  /** Opens a span, and reads open and aborted transactions too if the level says so. */
  public PartitionReader(KafkaSettings kafka, Span span, IsolationLevel level) {
    this.span = span;
    this.consumer = consumer(kafka, level);
    consumer.assign(List.of(span.partition()));
    consumer.seek(span.partition(), span.start());
  }

  /**
   * Returns what each partition of a topic holds now, or nothing if there is no such topic. The
   * ends take in transactions that are still open, so that one just committed is never missed.
   */
  public static List<Span> spans(KafkaSettings kafka, String topic) {
    return spans(kafka, topic, IsolationLevel.READ_UNCOMMITTED);
  }

  /**
   * Returns the same, with ends before any open transaction. A stream thread must read these, since
   * it would wait in vain for a transaction of its own.
   */
  public static List<Span> settledSpans(KafkaSettings kafka, String topic) {
    return spans(kafka, topic, IsolationLevel.READ_COMMITTED);
  }

  private static List<Span> spans(KafkaSettings kafka, String topic, IsolationLevel level) {
    try (var consumer = consumer(kafka, level)) {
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

  /** Returns the first record of a span that passes a test, or null. */
  public static @Nullable ConsumerRecord<byte[], byte[]> first(
      KafkaSettings kafka, Span span, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    if (span.length() == 0) {
      return null;
    }
    try (var reader = new PartitionReader(kafka, span)) {
      var record = reader.next();
      while (record != null && !wanted.test(record)) {
        record = reader.next();
      }
      return record;
    }
  }

  /** Returns the last such record, or null. It reads back from the end, in steps that grow. */
  public static @Nullable ConsumerRecord<byte[], byte[]> last(
      KafkaSettings kafka, Span span, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    AtomicReference<ConsumerRecord<byte[], byte[]>> found = new AtomicReference<>();
    Span left = span;
    for (long offsets = 16; found.get() == null && left.length() > 0; offsets *= 8) {
      Span step = left.tail(offsets);
      forEach(
          kafka,
          step,
          it -> {
            if (wanted.test(it)) {
              found.set(it);
            }
          });
      left = new Span(left.partition(), left.start(), step.start());
    }
    return found.get();
  }

  /** Reads a whole span. */
  public static void forEach(
      KafkaSettings kafka, Span span, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    first(
        kafka,
        span,
        it -> {
          action.accept(it);
          return false;
        });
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
    closeAtOnce(consumer);
  }

  /** Closes a consumer that has nothing to wait for. An interrupted close would throw. */
  public static void closeAtOnce(KafkaConsumer<?, ?> consumer) {
    boolean interrupted = Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka, IsolationLevel level) {
    Map<String, Object> config = new HashMap<>(kafka.consumerConfig());
    config.remove("group.id");
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    config.put("isolation.level", level.toString());
    // Retention may delete the start of a span while it is read.
    config.put("auto.offset.reset", "earliest");
    return new KafkaConsumer<>(config);
  }
}
