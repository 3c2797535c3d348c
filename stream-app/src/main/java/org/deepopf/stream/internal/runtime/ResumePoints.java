package org.deepopf.stream.internal.runtime;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicIds;
import org.deepopf.stream.internal.runtime.LastResults.Last;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Origin;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/**
 * Where each partition goes on at a start. The group's offset may have expired, have been set by a
 * tool, or lie behind what another application id has answered. Each result names its input, so the
 * outputs know.
 */
public final class ResumePoints {
  private final KafkaSettings kafka;
  private final GroupAdmin group;
  private final TopicIds ids;
  private final Consumer<String> log;
  private final Map<TopicPartition, Long> published = new HashMap<>();
  private final Set<TopicPartition> readAgain = new HashSet<>();

  /** Until it is asked to look at an input, it leaves all to the group's offsets. */
  public ResumePoints(KafkaSettings kafka, GroupAdmin group, TopicIds ids, Consumer<String> log) {
    this.kafka = kafka;
    this.group = group;
    this.ids = ids;
    this.log = log;
  }

  /** Returns whether a record's outputs were published before this start. */
  public boolean isPublished(Source record) {
    return !published.isEmpty()
        && record.offset() <= published.getOrDefault(record.topicPartition(), -1L);
  }

  /** Returns whether that is so, and no store needs the record either. */
  public boolean isDone(Source record) {
    return isPublished(record) && !readAgain.contains(record.topicPartition());
  }

  /** Moves the group past the snapshots that have a result. */
  public void skipAnswered(TopicNames topics) {
    var results =
        new LastResults(kafka, ids, List.of(topics.audit(), topics.rejected(), topics.dispatch()));
    for (Span records : PartitionReader.spans(kafka, topics.snapshots())) {
      TopicPartition input = records.partition();
      var lasts = find(results, records);
      // This comes after the results, so that another instance's progress is not taken for a gap.
      OffsetAndMetadata commit = group.settledOffsets().get(input);
      if (lasts.isEmpty() && next(records, commit) == records.start() && !isOwn(commit)) {
        refuseIfDeleted(topics, records);
      }
      if (isLeftOver(commit, lasts, records, topics.audit())) {
        rewind(records);
      } else if (takeNote(lasts, records, commit)) {
        moveOn(input);
      }
    }
  }

  /**
   * Does the same for readings. Where the store is as of the group's offset, or is blank, they are
   * read from there all the same, and publish nothing up to the last output.
   */
  public void skipAssembled(TopicNames topics, IntPredicate storeIsBlank) {
    var results = new LastResults(kafka, ids, List.of(topics.snapshots(), topics.rejected()));
    for (Span records : PartitionReader.spans(kafka, topics.telemetry())) {
      TopicPartition input = records.partition();
      var lasts = find(results, records);
      OffsetAndMetadata commit = group.settledOffsets().get(input);
      if (!takeNote(lasts, records, commit)) {
        continue;
      }
      if (isOwn(commit) || storeIsBlank.test(input.partition())) {
        readAgain.add(input);
      } else {
        moveOn(input);
      }
    }
  }

  private List<Last> find(LastResults results, Span records) {
    TopicPartition input = records.partition();
    try {
      return records.length() == 0 ? List.of() : results.of(input);
    } catch (TopicAuthorizationException e) {
      if (isOwn(group.settledOffsets().get(input)) || results.areEmpty(input)) {
        return List.of();
      }
      throw lost(
          input,
          "this account may not read its results",
          "Grant it Read on "
              + String.join(", ", e.unauthorizedTopics())
              + " and the other outputs");
    }
  }

  /** Notes the last record with a result, and returns true, if the group is not past it. */
  private boolean takeNote(List<Last> lasts, Span records, @Nullable OffsetAndMetadata commit) {
    Span waiting = records.after(next(records, commit) - 1);
    long last = lasts.stream().mapToLong(it -> offsetIn(waiting, it, commit)).max().orElse(-1);
    if (last < waiting.start()) {
      return false;
    }
    published.put(records.partition(), last);
    log.accept(
        "The group's offset of %s is missing or lies before its last result, which is that of offset %s. It goes on after that."
            .formatted(records.partition(), last));
    return true;
  }

  /** Returns the offset of a result's input if that is among the waiting records, or else less. */
  private long offsetIn(Span waiting, Last result, @Nullable OffsetAndMetadata commit) {
    long offset = result.source().offset();
    Origin origin = result.origin();
    if (origin == null) {
      // An earlier release named no topic id, which leaves the timestamps to tell.
      var record = PartitionReader.first(kafka, waiting.only(offset), it -> true);
      return record != null && result.mayAnswer(record) ? offset : -1;
    }
    if (!result.ofAnotherTopic()) {
      return offset < waiting.end() ? offset : -1;
    }
    // A mirror has another id and other offsets. A topic that was made again has no group's offset.
    var twin =
        commit == null
            ? null
            : PartitionReader.first(
                kafka, waiting, it -> Origin.checksum(Input.of(it)).equals(origin.checksum()));
    return twin == null ? -1 : twin.offset();
  }

  /** Kafka deletes a topic's offsets with it, unless they are committed while it is made again. */
  private boolean isLeftOver(
      @Nullable OffsetAndMetadata commit, List<Last> lasts, Span records, String audit) {
    if (!isOwn(commit)
        || next(records, commit) == records.start()
        || lasts.stream().anyMatch(it -> it.origin() != null && !it.ofAnotherTopic())) {
      return false;
    }
    return lasts.stream()
        .filter(it -> it.topic().equals(audit) && it.ofAnotherTopic())
        .anyMatch(
            it -> {
              var first = PartitionReader.first(kafka, records, any -> true);
              return first != null && first.timestamp() > it.timestamp();
            });
  }

  /** While another instance is in the group, the records are read and passed over instead. */
  private void moveOn(TopicPartition input) {
    group.moveOffset(input, Objects.requireNonNull(published.get(input)) + 1);
  }

  private void rewind(Span records) {
    String cause =
        "The group's offset of %s is left from a topic that was deleted."
            .formatted(records.partition());
    if (!group.moveOffset(records.partition(), records.start())) {
      throw new InputException(cause + " Stop the other instances, and start again.");
    }
    log.accept(cause + " The new one is read from its beginning.");
  }

  private void refuseIfDeleted(TopicNames topics, Span records) {
    if (records.length() > 0
        && Stream.of(topics.dispatch(), topics.audit())
            .allMatch(it -> mayHaveDeleted(it, records))) {
      throw lost(
          records.partition(),
          "results as old as its first snapshot have been deleted",
          "Move the offset past them with kafka-consumer-groups.sh");
    }
  }

  /** Returns whether an output may have lost the first record's result, which has its timestamp. */
  private boolean mayHaveDeleted(String topic, Span records) {
    List<Span> spans = PartitionReader.spans(kafka, topic);
    Span output = spans.get(records.partition().partition() % spans.size());
    var first = output.start() == 0 ? null : PartitionReader.first(kafka, records, it -> true);
    if (first == null) {
      return false;
    }
    var oldestKept = PartitionReader.first(kafka, output, it -> true);
    if (oldestKept != null) {
      return first.timestamp() < oldestKept.timestamp();
    }
    ConfigEntry retention = group.config(topic).get("retention.ms");
    long keptMs = retention == null ? -1 : Long.parseLong(retention.value());
    return keptMs < 0 || first.timestamp() < System.currentTimeMillis() - keptMs;
  }

  /** Kafka Streams commits with metadata. The tools that reset offsets leave it empty. */
  private static boolean isOwn(@Nullable OffsetAndMetadata commit) {
    return commit != null && !commit.metadata().isEmpty();
  }

  private static long next(Span records, @Nullable OffsetAndMetadata commit) {
    return commit == null ? records.start() : Math.max(records.start(), commit.offset());
  }

  private static InputException lost(TopicPartition input, String why, String remedy) {
    return new InputException(
        "The group's offset of %s is missing or was moved back, and %s, so old snapshots might be published as new. %s, or give --answer-again."
            .formatted(input, why, remedy));
  }
}
