package org.deepopf.stream.internal.telemetry;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Bytes;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.runtime.RunningTopology;

/** The topic behind the store. It has a partition for each one of the readings. */
public final class Changelog {
  /**
   * Kafka never compacts the segment that it writes to, and that has 1 GiB by default. With these,
   * a restore reads the points, a small segment, and the last hour's deletions.
   */
  private static final Map<String, String> COMPACTION =
      Map.of("segment.bytes", Integer.toString(4 << 20), "delete.retention.ms", "3600000");

  private final KafkaSettings kafka;
  private final GroupAdmin admin;
  private final String readings;
  private final String topic;
  private final Consumer<String> log;
  private final AtomicBoolean tuned = new AtomicBoolean();

  /** Describes the changelog of a group that reads a topic of readings. */
  public Changelog(KafkaSettings kafka, GroupAdmin admin, String readings, Consumer<String> log) {
    this.kafka = kafka;
    this.admin = admin;
    this.readings = readings;
    this.topic = admin.group() + "-" + TelemetryStage.STORE + "-changelog";
    this.log = log;
  }

  /** Gives it the partitions that the readings have gained, and returns how many those now have. */
  synchronized int keepUp() {
    int wanted = admin.partitions(readings).size();
    try {
      if (admin.partitions(topic).size() < wanted) {
        // The note comes first, since nothing tells of the growth once it is done.
        try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producerConfig())) {
          GroupAdmin.await(
              producer.send(
                  new ProducerRecord<>(
                      topic, 0, StoreNotes.GROWN.get(), StoreNotes.value(wanted))));
        }
        admin.call(
            it -> it.createPartitions(Map.of(topic, NewPartitions.increaseTo(wanted))).all());
        log.accept(
            "%s now has %s partitions. A grid whose readings move to another takes its values along."
                .formatted(readings, wanted));
      }
    } catch (UnknownTopicOrPartitionException | InvalidPartitionsException done) {
      // Kafka Streams has yet to create it, or another instance was quicker.
    }
    return wanted;
  }

  /**
   * Returns whether a failure of Kafka Streams was for want of partitions that have now been added.
   */
  public boolean repairs(Throwable failure) {
    // The two group protocols have their own words for it.
    String message = RunningTopology.rootMessage(failure);
    if (!message.contains(topic) || !message.toLowerCase(Locale.ROOT).contains("partitions")) {
      return false;
    }
    try {
      // A changelog with more partitions than the readings cannot be mended.
      return keepUp() >= admin.partitions(topic).size();
    } catch (KafkaException e) {
      log.accept(String.valueOf(KafkaFailures.explain(kafka, e).getMessage()));
      return e instanceof RetriableException;
    }
  }

  /** Sets what keeps it small, unless the topic has such a setting of its own. */
  void tune() {
    if (tuned.get()) {
      return;
    }
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      Config now = admin.config(topic);
      List<AlterConfigOp> changes =
          COMPACTION.entrySet().stream()
              .filter(
                  it ->
                      now.get(it.getKey()) == null
                          || now.get(it.getKey()).source()
                              != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
              .map(
                  it ->
                      new AlterConfigOp(
                          new ConfigEntry(it.getKey(), it.getValue()), AlterConfigOp.OpType.SET))
              .toList();
      if (!changes.isEmpty()) {
        admin.call(it -> it.incrementalAlterConfigs(Map.of(resource, changes)).all());
      }
    } catch (RetriableException e) {
      throw e;
    } catch (ApiException e) {
      log.accept(
          "%s keeps its large segments, so a restart may take long. Give it the least segment.bytes that the cluster allows. %s"
              .formatted(topic, KafkaFailures.explain(kafka, e).getMessage()));
    }
    tuned.set(true);
  }

  /** Returns whether a partition has never held a value. */
  public boolean isBlank(int partition) {
    List<Span> spans = PartitionReader.spans(kafka, topic);
    return partition >= spans.size()
        || PartitionReader.first(kafka, spans.get(partition), it -> !StoreNotes.isNote(it.key()))
            == null;
  }

  /** Returns the committed entries of a partition's store that have some keys. */
  Map<Bytes, byte[]> entries(int partition, Predicate<Bytes> wanted) {
    Map<Bytes, byte[]> entries = new HashMap<>();
    List<Span> spans = PartitionReader.settledSpans(kafka, topic);
    if (partition < spans.size()) {
      PartitionReader.forEach(
          kafka,
          spans.get(partition),
          record -> {
            Bytes key = Bytes.wrap(record.key());
            if (wanted.test(key)) {
              entries.compute(key, (it, old) -> record.value());
            }
          });
    }
    return entries;
  }

  /** Returns the note {@link StoreNotes#GROWN}, or −1. It may lie behind an open transaction. */
  long grown() {
    long grown = -1;
    Span first = PartitionReader.spans(kafka, topic).get(0);
    try (var reader = new PartitionReader(kafka, first, IsolationLevel.READ_UNCOMMITTED)) {
      for (var record = reader.next(); record != null; record = reader.next()) {
        if (Arrays.equals(record.key(), StoreNotes.GROWN.get())) {
          grown = StoreNotes.number(record.value());
        }
      }
    }
    return grown;
  }
}
