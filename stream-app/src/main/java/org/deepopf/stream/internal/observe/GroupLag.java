package org.deepopf.stream.internal.observe;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;

/**
 * Asks the broker how far the group's commits lie behind its inputs' ends, and whether a member
 * reads each partition. Unlike a consumer's own figures, these hold while the stream threads are
 * stuck.
 */
public final class GroupLag implements AutoCloseable {
  private static final int PERIOD_SECONDS = 2;

  /** A partition that changes hands, or is new, has no reader for a moment. */
  private static final int LOOKS_BEFORE_UNREAD = 3;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final KafkaSettings kafka;
  private final GroupAdmin admin;
  private final List<String> topics;
  private final Consumer<String> log;
  private final Map<String, Long> records = new ConcurrentHashMap<>();
  private final Map<String, Integer> looksUnread = new ConcurrentHashMap<>();
  private volatile boolean brokerUp = true;

  /** Starts asking, and logs one line when the broker stops answering, and one when it is back. */
  @SuppressWarnings("FutureReturnValueIgnored") // refresh reports its own failures.
  public GroupLag(
      KafkaSettings kafka, GroupAdmin admin, List<String> topics, Consumer<String> log) {
    this.kafka = kafka;
    this.admin = admin;
    this.topics = List.copyOf(topics);
    this.log = log;
    timer.scheduleWithFixedDelay(this::refresh, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  public List<String> topics() {
    return topics;
  }

  /** Returns the offsets that wait in all inputs, or NaN if that is not known. */
  public double records() {
    return topics.stream().mapToDouble(this::records).sum();
  }

  /** Returns those of one input. */
  public double records(String topic) {
    Long waiting = records.get(topic);
    return waiting == null ? Double.NaN : waiting.doubleValue();
  }

  /**
   * Returns whether the group has settled, and has given none of an input's partitions to a member.
   */
  public boolean unread(String topic) {
    return looksUnread.getOrDefault(topic, 0) >= LOOKS_BEFORE_UNREAD;
  }

  /** Returns whether the last question was answered. */
  public boolean brokerUp() {
    return brokerUp;
  }

  private void refresh() {
    try {
      topics.forEach(it -> records.put(it, measure(it)));
      lookForUnread();
      if (!brokerUp) {
        log.accept("Kafka answers again.");
      }
      brokerUp = true;
    } catch (RuntimeException e) {
      if (brokerUp && !timer.isShutdown()) {
        log.accept(String.valueOf(KafkaFailures.explain(kafka, e).getMessage()));
      }
      brokerUp = false;
      records.clear();
    }
  }

  private long measure(String topic) {
    List<TopicPartition> partitions = admin.partitions(topic);
    var ends = admin.offsets(partitions, OffsetSpec.latest());
    var starts = admin.offsets(partitions, OffsetSpec.earliest());
    var commits = admin.offsets();
    long lag = 0;
    for (var end : ends.entrySet()) {
      OffsetAndMetadata commit = commits.get(end.getKey());
      long start = Objects.requireNonNull(starts.get(end.getKey()));
      lag += Math.max(0, end.getValue() - Math.max(start, commit == null ? 0 : commit.offset()));
    }
    return lag;
  }

  private void lookForUnread() {
    ConsumerGroupDescription group;
    try {
      group =
          Objects.requireNonNull(
              admin
                  .call(it -> it.describeConsumerGroups(List.of(admin.group())).all())
                  .get(admin.group()));
    } catch (GroupIdNotFoundException notYet) {
      return;
    }
    if (group.groupState() != GroupState.STABLE) {
      return;
    }
    Set<String> read =
        group.members().stream()
            .flatMap(it -> it.assignment().topicPartitions().stream())
            .map(TopicPartition::topic)
            .collect(Collectors.toSet());
    for (String topic : topics) {
      boolean before = unread(topic);
      looksUnread.put(
          topic,
          read.contains(topic)
              ? 0
              : Math.min(LOOKS_BEFORE_UNREAD, looksUnread.getOrDefault(topic, 0) + 1));
      if (unread(topic) != before) {
        log.accept(
            before ? topic + " is being read." : whyUnread(topic) + ". Nothing is lost meanwhile.");
      }
    }
  }

  /**
   * Says why a group leaves an input out: its leader shares out only the topics that it reads
   * itself.
   */
  public static String whyUnread(String topic) {
    return topic + " lies unread until every instance has been started with --points";
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
