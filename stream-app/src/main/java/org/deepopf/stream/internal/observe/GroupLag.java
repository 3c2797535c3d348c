package org.deepopf.stream.internal.observe;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;

/**
 * Asks the broker how far the group's commits lie behind a topic's end. Unlike a consumer's own
 * figure, this one keeps growing while the stream threads are stuck.
 */
public final class GroupLag implements AutoCloseable {
  private static final int PERIOD_SECONDS = 2;
  private static final int TIMEOUT_MS = 10_000;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final KafkaSettings kafka;
  private final Admin admin;
  private final String group;
  private final String topic;
  private final Consumer<String> log;
  private volatile double records = Double.NaN;
  private volatile boolean brokerUp = true;

  /** Starts asking, and logs one line when the broker stops answering, and one when it is back. */
  @SuppressWarnings("FutureReturnValueIgnored") // refresh reports its own failures.
  public GroupLag(KafkaSettings kafka, String group, String topic, Consumer<String> log) {
    Map<String, Object> config = kafka.adminConfig();
    config.put("request.timeout.ms", TIMEOUT_MS);
    config.put("default.api.timeout.ms", TIMEOUT_MS);
    this.kafka = kafka;
    this.admin = Admin.create(config);
    this.group = group;
    this.topic = topic;
    this.log = log;
    timer.scheduleWithFixedDelay(this::refresh, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  /** Returns the offsets that wait, over all partitions, or NaN if that is not known. */
  public double records() {
    return records;
  }

  /** Returns whether the last question was answered. */
  public boolean brokerUp() {
    return brokerUp;
  }

  private void refresh() {
    try {
      records = measure();
      if (!brokerUp) {
        log.accept("Kafka answers again.");
      }
      brokerUp = true;
    } catch (ExecutionException | RuntimeException e) {
      if (brokerUp && !timer.isShutdown()) {
        log.accept(String.valueOf(KafkaFailures.explain(kafka, e).getMessage()));
      }
      brokerUp = false;
      records = Double.NaN;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private long measure() throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> first = new HashMap<>();
    Map<TopicPartition, OffsetSpec> last = new HashMap<>();
    for (var description : admin.describeTopics(List.of(topic)).allTopicNames().get().values()) {
      for (var partition : description.partitions()) {
        first.put(new TopicPartition(topic, partition.partition()), OffsetSpec.earliest());
        last.put(new TopicPartition(topic, partition.partition()), OffsetSpec.latest());
      }
    }
    var ends = admin.listOffsets(last).all().get();
    var starts = admin.listOffsets(first).all().get();
    var commits = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    long lag = 0;
    for (var end : ends.entrySet()) {
      OffsetAndMetadata commit = commits.get(end.getKey());
      long start = Objects.requireNonNull(starts.get(end.getKey())).offset();
      lag +=
          Math.max(
              0, end.getValue().offset() - Math.max(start, commit == null ? 0 : commit.offset()));
    }
    return lag;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
