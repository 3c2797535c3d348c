package org.deepopf.stream.internal.runtime;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;
import org.jspecify.annotations.Nullable;

/** One partition's records between the fetch and Kafka Streams. Only its stream thread calls it. */
final class Lane<T> {
  private static final int LEAST_SHARE = 2;

  private final WorkAhead<T> ahead;
  private final ExecutorService worker;
  private final Future<WorkAhead.Shift<T>> shift;
  private final Deque<ConsumerRecord<byte[], byte[]>> queued = new ArrayDeque<>();
  private final Deque<Job<T>> started = new ArrayDeque<>();
  private @Nullable OffsetAndMetadata afterFetched;
  private long movedNanos = System.nanoTime();

  private record Job<T>(ConsumerRecord<byte[], byte[]> record, Source source, Future<T> result) {}

  Lane(TopicPartition partition, WorkAhead<T> ahead, ThreadFactory threads) {
    this.ahead = ahead;
    worker = Executors.newSingleThreadExecutor(threads);
    shift = worker.submit(() -> ahead.open(partition));
  }

  /** Takes what a poll gave, and the offset that the consumer has reached. */
  void add(List<ConsumerRecord<byte[], byte[]>> records, OffsetAndMetadata next) {
    if (isEmpty()) {
      movedNanos = System.nanoTime();
    }
    queued.addAll(records);
    afterFetched = next;
  }

  boolean isEmpty() {
    return queued.isEmpty() && started.isEmpty();
  }

  /** Returns whether it has no use for more records yet. */
  boolean isFull() {
    return !queued.isEmpty();
  }

  /** Returns whether the worker has nothing left to do, and its results wait. */
  boolean isDone() {
    return !started.isEmpty() && started.getLast().result().isDone();
  }

  /** Returns how long it has given nothing to Kafka Streams. */
  long stillNanos() {
    return System.nanoTime() - movedNanos;
  }

  /** Returns where the consumer would be, had it fetched only what Kafka Streams has been given. */
  OffsetAndMetadata position() {
    ConsumerRecord<byte[], byte[]> head =
        started.isEmpty() ? queued.peek() : started.getFirst().record();
    return head == null
        ? Objects.requireNonNull(afterFetched)
        : new OffsetAndMetadata(head.offset(), head.leaderEpoch(), "");
  }

  /**
   * Gives the worker records, up to this lane's share of the window.
   *
   * @param seek moves the consumer, if the shift begins beyond all that was fetched
   */
  void start(int busyLanes, LongConsumer seek) {
    if (queued.isEmpty() || !shift.isDone()) {
      return;
    }
    WorkAhead.Shift<T> opened = finished(shift);
    while (!queued.isEmpty() && queued.getFirst().offset() < opened.firstOffset()) {
      queued.removeFirst();
    }
    if (Objects.requireNonNull(afterFetched).offset() < opened.firstOffset()) {
      seek.accept(opened.firstOffset());
      afterFetched = new OffsetAndMetadata(opened.firstOffset());
    }
    int share = Math.max(LEAST_SHARE, ahead.window() / busyLanes);
    while (!queued.isEmpty() && started.size() < share) {
      ConsumerRecord<byte[], byte[]> record = queued.removeFirst();
      Input input = Input.of(record);
      started.add(
          new Job<>(record, input.source(), worker.submit(() -> opened.work().apply(input))));
    }
  }

  /**
   * Returns the first records, as far as their work is done. A failure of that work is thrown here.
   */
  List<ConsumerRecord<byte[], byte[]>> handOver() {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    Map<Source, T> results = ahead.handedOver();
    while (!started.isEmpty() && started.getFirst().result().isDone()) {
      results.put(started.getFirst().source(), finished(started.getFirst().result()));
      records.add(started.removeFirst().record());
    }
    if (!records.isEmpty()) {
      movedNanos = System.nanoTime();
    }
    return records;
  }

  /** Ends a wait at once, and lets a solve run out unheeded. */
  void close() {
    worker.shutdownNow();
  }

  private static <V> V finished(Future<V> done) {
    try {
      return done.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
