package org.deepopf.stream.internal.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's consumer, which gives out a record only once its {@link WorkAhead} is done.
 *
 * <p>It is a proxy, so no method of a later Kafka can pass it by. Unless a method is known here,
 * the consumer is first put back where it would be without the lanes. That costs their work, and
 * never a record.
 */
final class LaneConsumer implements InvocationHandler {
  /** These neither read nor move a position. Some are called from other threads. */
  private static final Set<String> HARMLESS =
      Set.of(
          "assignment",
          "subscription",
          "committed",
          "groupMetadata",
          "enforceRebalance",
          "currentLag",
          "metrics",
          "registerMetricForSubscription",
          "unregisterMetricFromSubscription",
          "clientInstanceId",
          "wakeup",
          "toString",
          "hashCode",
          "equals");

  private static final long LEAST_WAIT_NANOS = Duration.ofMillis(1).toNanos();

  private final Consumer<byte[], byte[]> consumer;
  private final Map<String, WorkAhead<?>> work;
  private final Uncommitted uncommitted;
  private final BooleanSupplier transactionIsFull;
  private final ThreadFactory threads;
  private final Map<TopicPartition, Lane<?>> lanes = new HashMap<>();

  /** Paused during a poll because their lanes are full, and not at the wish of Kafka Streams. */
  private final Set<TopicPartition> throttled = new HashSet<>();

  LaneConsumer(
      Consumer<byte[], byte[]> consumer,
      Map<String, WorkAhead<?>> work,
      Uncommitted uncommitted,
      BooleanSupplier transactionIsFull,
      ThreadFactory threads) {
    this.consumer = consumer;
    this.work = work;
    this.uncommitted = uncommitted;
    this.transactionIsFull = transactionIsFull;
    this.threads = threads;
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given)
      throws Throwable {
    Object[] args = given == null ? new Object[0] : given;
    switch (method.getName()) {
      case "poll" -> {
        return poll((Duration) args[0]);
      }
      case "position" -> {
        Lane<?> lane = lanes.get(args[0]);
        if (lane != null && !lane.isEmpty()) {
          return lane.position().offset();
        }
      }
      case "pause", "resume" -> throttled.removeAll((Collection<?>) args[0]);
      default -> {
        if (!HARMLESS.contains(method.getName())) {
          rewind(List.copyOf(lanes.keySet()));
          Arrays.setAll(
              args,
              i -> args[i] instanceof ConsumerRebalanceListener it ? new Rewinding(it) : args[i]);
        }
      }
    }
    return Clients.forward(consumer, method, args);
  }

  private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    ConsumerRecords<byte[], byte[]> fetched = fetch(timeout);
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
    for (TopicPartition partition : fetched.partitions()) {
      var records = fetched.records(partition);
      lanes.computeIfAbsent(
          partition, it -> new Lane<>(it, Objects.requireNonNull(work.get(it.topic())), threads));
      uncommitted.fetched(
          partition, records.get(0).offset(), records.get(records.size() - 1).offset());
    }
    int busy =
        fetched.partitions().size()
            + (int)
                lanes.entrySet().stream()
                    .filter(
                        it ->
                            !it.getValue().isEmpty() && !fetched.partitions().contains(it.getKey()))
                    .count();
    Set<TopicPartition> paused = consumer.paused();
    boolean full = transactionIsFull.getAsBoolean();
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> ready = new HashMap<>();
    lanes.forEach(
        (partition, lane) -> {
          OffsetAndMetadata reached = next.get(partition);
          if (reached != null) {
            lane.add(fetched.records(partition), reached);
          }
          if (!full && !paused.contains(partition)) {
            var records = lane.handOver();
            if (!records.isEmpty()) {
              ready.put(partition, records);
            }
          }
          lane.start(busy, offset -> consumer.seek(partition, offset));
          // Kafka Streams commits these offsets.
          if (reached != null || ready.containsKey(partition)) {
            next.put(partition, lane.position());
          }
        });
    return new ConsumerRecords<>(ready, next);
  }

  /** Polls. The longer the lanes have stood still, the longer it waits before it looks at them. */
  private ConsumerRecords<byte[], byte[]> fetch(Duration timeout) {
    long waitNanos = timeout.toNanos();
    Set<TopicPartition> paused = consumer.paused();
    for (Map.Entry<TopicPartition, Lane<?>> it : lanes.entrySet()) {
      Lane<?> lane = it.getValue();
      if (!lane.isEmpty() && !paused.contains(it.getKey())) {
        boolean due = lane.isDone() && !transactionIsFull.getAsBoolean();
        waitNanos =
            due ? 0 : Math.min(waitNanos, Math.max(LEAST_WAIT_NANOS, lane.stillNanos() / 8));
        if (lane.isFull()) {
          throttled.add(it.getKey());
        }
      }
    }
    consumer.pause(throttled);
    try {
      return consumer.poll(Duration.ofNanos(waitNanos));
    } finally {
      throttled.retainAll(consumer.assignment());
      consumer.resume(throttled);
      throttled.clear();
    }
  }

  private void rewind(Collection<TopicPartition> partitions) {
    for (TopicPartition partition : partitions) {
      Lane<?> lane = lanes.remove(partition);
      if (lane != null) {
        lane.close();
        uncommitted.forget(partition);
        if (!lane.isEmpty() && consumer.assignment().contains(partition)) {
          consumer.seek(partition, lane.position());
        }
      }
    }
  }

  /** Gives up the lanes of partitions that go, before Kafka Streams commits their offsets. */
  private final class Rewinding implements ConsumerRebalanceListener {
    private final ConsumerRebalanceListener streams;

    Rewinding(ConsumerRebalanceListener streams) {
      this.streams = streams;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      streams.onPartitionsAssigned(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      giveUp(partitions);
      streams.onPartitionsRevoked(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      giveUp(partitions);
      streams.onPartitionsLost(partitions);
    }

    private void giveUp(Collection<TopicPartition> partitions) {
      rewind(partitions);
      throttled.removeAll(partitions);
      work.values()
          .forEach(
              it ->
                  it.handedOver()
                      .keySet()
                      .removeIf(source -> partitions.stream().anyMatch(source::isIn)));
    }
  }
}
