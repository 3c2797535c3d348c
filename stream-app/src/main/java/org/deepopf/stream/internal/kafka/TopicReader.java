package org.deepopf.stream.internal.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of all a topic's partitions, outside any consumer group. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final int FAR_BEHIND = 1000;

  private final String topic;
  private final Consumer<byte[], byte[]> consumer;
  private Map<TopicPartition, Long> ends = Map.of();

  /** Opens a reader that is at the topic's beginning, or at its present end. */
  public TopicReader(KafkaSettings settings, String topic, boolean fromBeginning) {
    Map<String, Object> config = settings.consumerConfig();
    config.remove("group.id");
    // Partitions that appear later, like a topic that does, are read whole.
    config.put("auto.offset.reset", "earliest");
    config.putIfAbsent("metadata.max.age.ms", 10_000);
    this.topic = topic;
    this.consumer = new KafkaConsumer<>(config);
    try {
      if (assignAll()) {
        ends = consumer.endOffsets(consumer.assignment());
      }
      if (!fromBeginning) {
        ends.forEach(consumer::seek);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns whether the topic existed when the reader was opened. */
  public boolean topicExisted() {
    return !ends.isEmpty();
  }

  /** Returns whether all that was committed when the reader was opened has been read. */
  public boolean caughtUp() {
    return ends.entrySet().stream().allMatch(it -> consumer.position(it.getKey()) >= it.getValue());
  }

  /** Returns the next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() throws InterruptedException {
    if (assignAll()) {
      return consumer.poll(POLL);
    }
    Thread.sleep(POLL.toMillis());
    return ConsumerRecords.empty();
  }

  /** Goes on from the present end of each partition in which it has fallen behind. */
  public void skipIfBehind() {
    var behind =
        consumer.assignment().stream().filter(it -> consumer.currentLag(it).orElse(0) > FAR_BEHIND);
    behind.forEach(it -> consumer.seekToEnd(List.of(it)));
  }

  private boolean assignAll() {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(it -> new TopicPartition(topic, it.partition()))
            .toList();
    if (partitions.size() > consumer.assignment().size()) {
      consumer.assign(partitions);
    }
    return !consumer.assignment().isEmpty();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
