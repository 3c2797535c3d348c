package org.deepopf.stream.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.record.TimestampType;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * Finds how far a partition has been answered when the group's offset cannot say, because it has
 * expired or a tool has set it. Each result names its input, so the outputs know.
 */
public final class ResumePoints {
  /** No record is known to have been answered beyond the group's offset. */
  public static final long NONE = -1;

  private final KafkaSettings kafka;
  private final GroupAdmin group;
  private final TopicNames topics;
  private final boolean answerAgain;
  private final Consumer<String> log;

  /**
   * The partitions that had records at the start, or have been taken over since. The others are
   * spared a search.
   */
  private final Set<TopicPartition> mayHaveResults = ConcurrentHashMap.newKeySet();

  /**
   * Takes note of the inputs as they are now.
   *
   * @param answerAgain whether to believe the group's offsets, whatever has been published
   */
  public ResumePoints(
      KafkaSettings kafka,
      GroupAdmin group,
      TopicNames topics,
      List<String> inputs,
      boolean answerAgain,
      Consumer<String> log) {
    this.kafka = kafka;
    this.group = group;
    this.topics = topics;
    this.answerAgain = answerAgain;
    this.log = log;
    inputs.stream()
        .flatMap(it -> PartitionReader.spans(kafka, it).stream())
        .filter(it -> it.end() > 0)
        .forEach(it -> mayHaveResults.add(it.partition()));
  }

  /**
   * Returns the last offset that has a result, if the group is not past it, and else {@link #NONE}.
   */
  public long answeredThrough(TopicPartition input) {
    boolean fresh = mayHaveResults.add(input);
    OffsetAndMetadata commit = answerAgain ? null : group.offsets().get(input);
    // Kafka Streams commits with metadata. The tools that reset offsets leave it empty.
    if (answerAgain || (commit == null ? fresh : !commit.metadata().isEmpty())) {
      return NONE;
    }
    Span records = PartitionReader.spans(kafka, input.topic()).get(input.partition());
    long next = Math.max(records.start(), commit == null ? 0 : commit.offset());
    boolean snapshots = input.topic().equals(topics.snapshots());
    List<List<Span>> outputs =
        (snapshots ? topics.outputs() : List.of(topics.snapshots(), topics.rejected()))
            .stream().map(it -> PartitionReader.spans(kafka, it)).toList();
    List<ConsumerRecord<byte[], byte[]>> lasts = lastResults(input, outputs);
    boolean unknowable =
        lasts.isEmpty()
            && snapshots
            && next == records.start()
            && Stream.of(topics.dispatch(), topics.audit())
                .allMatch(
                    it ->
                        mayHaveDeleted(ownPlace(input, PartitionReader.spans(kafka, it)), records));
    if (unknowable) {
      throw lost(
          input,
          "results as old as its first snapshot have been deleted",
          "Move the offset past them with kafka-consumer-groups.sh");
    }
    long last =
        lasts.stream()
            .filter(it -> answers(it, records))
            .mapToLong(it -> sourceOf(it).offset())
            .max()
            .orElse(NONE);
    if (last < next) {
      return NONE;
    }
    log.accept(
        "The group's offset of %s is missing or was moved back. Its last result is that of offset %s, so it goes on after that."
            .formatted(input, last));
    return last;
  }

  private List<ConsumerRecord<byte[], byte[]>> lastResults(
      TopicPartition input, List<List<Span>> outputs) {
    List<ConsumerRecord<byte[], byte[]>> lasts = new ArrayList<>();
    try {
      outputs.forEach(it -> lasts.addAll(lastsIn(input, it)));
    } catch (TopicAuthorizationException e) {
      if (outputs.stream().anyMatch(it -> ownPlace(input, it).end() > 0)) {
        throw lost(
            input,
            "this account may not read its results",
            "Grant it Read on "
                + String.join(", ", e.unauthorizedTopics())
                + " and the other outputs");
      }
    }
    return lasts;
  }

  /** Looks wherever the input's results went, under any number of partitions up to today's. */
  private List<ConsumerRecord<byte[], byte[]>> lastsIn(TopicPartition input, List<Span> output) {
    List<ConsumerRecord<byte[], byte[]>> lasts = new ArrayList<>();
    int[] places =
        IntStream.iterate(output.size(), count -> count > 0, count -> count - 1)
            .map(count -> input.partition() % count)
            .distinct()
            .toArray();
    for (int place : places) {
      var last =
          PartitionReader.last(
              kafka,
              output.get(place),
              it -> {
                Source source = Source.of(it.headers());
                return source != null && source.isIn(input);
              });
      if (last != null) {
        lasts.add(last);
        // Once an output has had the input's own number, its results have gone nowhere else.
        if (place == input.partition()) {
          break;
        }
      }
    }
    return lasts;
  }

  /**
   * A topic that was deleted and made again has other records at the offsets that its results name.
   */
  private boolean answers(ConsumerRecord<byte[], byte[]> result, Span records) {
    long offset = sourceOf(result).offset();
    if (offset >= records.end()) {
      return false;
    }
    var record = PartitionReader.first(kafka, records.after(offset - 1), it -> true);
    if (record == null
        || record.offset() != offset
        || result.timestampType() != TimestampType.CREATE_TIME) {
      return true;
    }
    String original = OutcomeReader.header(result.headers(), Topics.SOURCE_TIMESTAMP_HEADER);
    return record.timestamp()
        <= (original.isEmpty() ? result.timestamp() : Long.parseLong(original));
  }

  /**
   * Returns whether an output may have lost the result of an input's first record, which has its
   * timestamp.
   */
  private boolean mayHaveDeleted(Span output, Span records) {
    var first = output.start() == 0 ? null : PartitionReader.first(kafka, records, it -> true);
    if (first == null) {
      return false;
    }
    var oldestKept = PartitionReader.first(kafka, output, it -> true);
    if (oldestKept != null) {
      return first.timestamp() < oldestKept.timestamp();
    }
    ConfigEntry retention = group.config(output.partition().topic()).get("retention.ms");
    long keptMs = retention == null ? -1 : Long.parseLong(retention.value());
    return keptMs < 0 || first.timestamp() < System.currentTimeMillis() - keptMs;
  }

  private static Span ownPlace(TopicPartition input, List<Span> output) {
    return output.get(input.partition() % output.size());
  }

  private static Source sourceOf(ConsumerRecord<byte[], byte[]> result) {
    return Objects.requireNonNull(Source.of(result.headers()));
  }

  private static InputException lost(TopicPartition input, String why, String remedy) {
    return new InputException(
        "The group's offset of %s is missing or was moved back, and %s, so old snapshots might be published as new. %s, or give --answer-again."
            .formatted(input, why, remedy));
  }
}
