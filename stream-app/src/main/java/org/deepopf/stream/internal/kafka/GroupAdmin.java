package org.deepopf.stream.internal.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownMemberIdException;

/**
 * An admin client for the life of a processor, and the group that it belongs to. A failure is
 * thrown as Kafka's own exception, which tells whether it will pass.
 */
public final class GroupAdmin implements AutoCloseable {
  private static final int TIMEOUT_MS = 10_000;

  /** The commit of an instance that has died ends only when the broker aborts it. */
  private static final int SETTLE_MS = 120_000;

  private final Admin admin;
  private final String group;

  public GroupAdmin(KafkaSettings kafka, String group) {
    Map<String, Object> config = kafka.adminConfig();
    config.put("request.timeout.ms", TIMEOUT_MS);
    config.put("default.api.timeout.ms", TIMEOUT_MS);
    this.admin = Admin.create(config);
    this.group = group;
  }

  public String group() {
    return group;
  }

  /** Returns the group's committed offsets. */
  public Map<TopicPartition, OffsetAndMetadata> offsets() {
    return call(it -> it.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
  }

  /** Returns them once every commit that is under way has ended. */
  public Map<TopicPartition, OffsetAndMetadata> settledOffsets() {
    var options = new ListConsumerGroupOffsetsOptions().requireStable(true).timeoutMs(SETTLE_MS);
    return call(it -> it.listConsumerGroupOffsets(group, options).partitionsToOffsetAndMetadata());
  }

  /** Sets one of the group's offsets. Returns false if the group has a member, and so refuses. */
  public boolean moveOffset(TopicPartition partition, long offset) {
    var moved = Map.of(partition, new OffsetAndMetadata(offset));
    try {
      call(it -> it.alterConsumerGroupOffsets(group, moved).all());
      return true;
    } catch (UnknownMemberIdException inUse) {
      return false;
    }
  }

  /** Returns a topic's partitions, in order. */
  public List<TopicPartition> partitions(String topic) {
    return call(it -> it.describeTopics(List.of(topic)).allTopicNames()).values().stream()
        .flatMap(it -> it.partitions().stream())
        .map(it -> new TopicPartition(topic, it.partition()))
        .toList();
  }

  /** Returns where partitions start or end. An end takes in transactions that are still open. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which) {
    var request = partitions.stream().collect(Collectors.toMap(it -> it, it -> which));
    return call(it -> it.listOffsets(request).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, it -> it.getValue().offset()));
  }

  /** Returns a topic's settings. */
  public Config config(String topic) {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return Objects.requireNonNull(
        call(it -> it.describeConfigs(List.of(resource)).all()).get(resource));
  }

  /** Makes a request, and waits for its answer. */
  public <T> T call(Function<Admin, KafkaFuture<T>> request) {
    return await(ask(request));
  }

  /** Makes a request, and returns at once. */
  public <T> Future<T> ask(Function<Admin, KafkaFuture<T>> request) {
    return request.apply(admin);
  }

  /** Waits for the answer to any of Kafka's clients. */
  public static <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
