package org.deepopf.stream.internal.kafka;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.deepopf.schemas.Topics;

/**
 * How topics are created. Those that exist are left as they are.
 *
 * @param retentionMs how long records are kept, or {@link #FOREVER}
 */
public record TopicSettings(int partitions, long retentionMs) {
  public static final long FOREVER = -1;
  public static final TopicSettings DEFAULTS = new TopicSettings(4, FOREVER);

  /** Outputs take more than Kafka's usual 1 MiB, since a rejection is its input and a reason. */
  public static final int OUTPUT_RECORD_BYTES = 8 << 20;

  /** Offers, outputs and ratings can take a large grid's snapshot past 1 MiB. */
  static final int SNAPSHOT_RECORD_BYTES = OUTPUT_RECORD_BYTES / 2;

  private static final int MOST_ATTEMPTS = 400;

  /** Creates the topics that are missing, with the cluster's own replication factor. */
  public void createMissing(KafkaSettings settings, Collection<String> names) {
    AdminCall.run(
        settings,
        admin -> {
          // Listing first lets an account that may not create topics use those that exist.
          Set<String> existing = admin.listTopics().names().get();
          List<NewTopic> missing =
              names.stream().filter(it -> !existing.contains(it)).map(this::describe).toList();
          for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
            try {
              created.get();
            } catch (ExecutionException e) {
              if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
              }
            }
          }
          for (NewTopic topic : missing) {
            awaitLeaders(admin, topic.name());
          }
        });
  }

  /**
   * Waits until each partition is served. A producer that starts sooner can have its first batch
   * refused and its second stored, and the first is then lost (KAFKA-15591).
   */
  private static void awaitLeaders(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        for (var description :
            admin.describeTopics(List.of(topic)).allTopicNames().get().values()) {
          description
              .partitions()
              .forEach(
                  it -> ends.put(new TopicPartition(topic, it.partition()), OffsetSpec.latest()));
        }
        admin.listOffsets(ends).all().get();
        return;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || attempt == MOST_ATTEMPTS) {
          throw e;
        }
        Thread.sleep(50);
      }
    }
  }

  private NewTopic describe(String name) {
    Map<String, String> config = new HashMap<>();
    config.put("retention.ms", Long.toString(retentionMs));
    if (!name.equals(Topics.TELEMETRY)) {
      int bytes = name.equals(Topics.SNAPSHOTS) ? SNAPSHOT_RECORD_BYTES : OUTPUT_RECORD_BYTES;
      config.put("max.message.bytes", Integer.toString(bytes));
    }
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(config);
  }
}
