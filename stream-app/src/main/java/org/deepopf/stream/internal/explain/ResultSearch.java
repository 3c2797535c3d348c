package org.deepopf.stream.internal.explain;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.RegistryException;
import org.deepopf.schemas.Topics;
import org.deepopf.series.internal.fields.Revisions;
import org.deepopf.series.internal.times.NearestTimes;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.RecordText;
import org.deepopf.stream.internal.events.SnapshotDecoder;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.situation.Wording;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/**
 * Finds the result that stands for a grid and a time. It reads all audits and rejections, since a
 * snapshot may be sent at any time, and looks up only the snapshots and the dispatch that it needs.
 */
final class ResultSearch {
  private final KafkaSettings kafka;
  private final TopicNames topics;
  private final String gridId;
  private final Instant time;
  private final NearestTimes times;
  private final SnapshotDecoder snapshots;
  private final Set<String> otherGrids = new TreeSet<>();
  private final List<String> remarks = new ArrayList<>();

  /** A record that was answered again keeps its place, and has its latest answer. */
  private final Map<Source, Audited> audited = new LinkedHashMap<>();

  private int unreadable;

  /**
   * An audit for the time.
   *
   * @param arrivalMillis when its snapshot was sent. It never falls within a partition.
   */
  private record Audited(
      Source source, long arrivalMillis, FeasibilityAudit audit, int partition, long offset) {}

  private record Refused(long sentMillis, int revision, String reason) {}

  ResultSearch(KafkaSettings kafka, TopicNames topics, String gridId, Instant time) {
    this.kafka = kafka;
    this.topics = topics;
    this.gridId = gridId;
    this.time = time;
    times = new NearestTimes(time);
    snapshots = new SnapshotDecoder(kafka.registry());
  }

  PastResult find() {
    readAudits();
    Refused refused = highestRejection();
    if (unreadable > 0) {
      remarks.add(
          Wording.count(unreadable, "record", "records")
              + " of "
              + topics.audit()
              + " cannot be read.");
    }
    Audited standing = standing();
    if (standing == null) {
      throw new InputException(
          refused == null
              ? absence()
              : "The snapshot was rejected, so it has no result. " + refused.reason());
    }
    FeasibilityAudit audit = standing.audit();
    if (audited.size() > 1) {
      remarks.add(
          "%d snapshots were answered for this time, and this one stands."
              .formatted(audited.size()));
    }
    if (refused != null
        && (refused.revision() == audit.getRevision()
            ? refused.sentMillis() >= standing.arrivalMillis()
            : refused.revision() > audit.getRevision())) {
      remarks.add("A correction was rejected. " + refused.reason());
    }
    if (audit.getGridVersion() == null) {
      remarks.add(
          "An earlier release gave this result, and did not say which version of the grid it is"
              + " of.");
    }
    LoadSnapshot snapshot = snapshot(standing);
    Dispatch dispatch = dispatch(standing);
    if (snapshot == null || dispatch == null) {
      throw new InputException(
          "The result cannot be explained, because %s no longer holds its record. Explain a saved file of the snapshots, or keep the topics for longer."
              .formatted(snapshot == null ? topics.snapshots() : topics.dispatch()));
    }
    return new PastResult(snapshot, new Answer(dispatch, audit), remarks);
  }

  private String absence() {
    String ifNone =
        otherGrids.isEmpty()
            ? "It has none at all. Check --bootstrap."
            : "It has only those of %s. Choose one with --grid-id."
                .formatted(Messages.list(otherGrids));
    return "%s has no result of the grid %s for %s. %s %s"
        .formatted(
            topics.audit(),
            Messages.quote(gridId),
            time,
            times.text(ifNone),
            String.join(" ", remarks))
        .strip();
  }

  private void readAudits() {
    var serde = new EventSerde<>(FeasibilityAudit.class, kafka.registry());
    for (Span span : PartitionReader.spans(kafka, topics.audit())) {
      try (var reader = new PartitionReader(kafka, span)) {
        long arrivalMillis = Long.MIN_VALUE;
        for (var record = reader.next(); record != null; record = reader.next()) {
          arrivalMillis = Math.max(arrivalMillis, record.timestamp());
          try {
            take(
                serde.decode(record.topic(), record.headers(), record.value()),
                record,
                arrivalMillis);
          } catch (InvalidEventException e) {
            unreadable++;
          }
        }
      }
    }
  }

  private void take(
      FeasibilityAudit audit, ConsumerRecord<byte[], byte[]> record, long arrivalMillis) {
    Source source = Source.of(record.headers());
    if (source == null) {
      unreadable++;
    } else if (!audit.getGridId().equals(gridId)) {
      otherGrids.add(Messages.quote(audit.getGridId()));
    } else if (times.add(audit.getTime())) {
      Audited first = audited.get(source);
      long arrival = first == null ? arrivalMillis : first.arrivalMillis();
      audited.put(source, new Audited(source, arrival, audit, record.partition(), record.offset()));
    }
  }

  private @Nullable Refused highestRejection() {
    List<Refused> found = new ArrayList<>();
    for (Span span : PartitionReader.spans(kafka, topics.rejected())) {
      PartitionReader.forEach(
          kafka,
          span,
          record -> {
            LoadSnapshot it = decode(record);
            if (it != null && it.getGridId().equals(gridId) && times.add(it.getTime())) {
              String reason = RecordText.header(record.headers(), Topics.REASON_HEADER);
              found.add(new Refused(record.timestamp(), it.getRevision(), reason));
            }
          });
    }
    return found.stream()
        .max(Comparator.comparingInt(Refused::revision).thenComparingLong(Refused::sentMillis))
        .orElse(null);
  }

  private @Nullable Audited standing() {
    int highest =
        audited.values().stream().mapToInt(it -> it.audit().getRevision()).max().orElse(0);
    List<Audited> rivals =
        audited.values().stream()
            .filter(it -> it.audit().getRevision() == highest)
            .sorted(Comparator.comparingLong(Audited::arrivalMillis))
            .toList();
    var revisions = new Revisions();
    Audited standing = null;
    for (Audited it : rivals) {
      LoadSnapshot snapshot = rivals.size() == 1 ? null : snapshot(it);
      long content = snapshot == null ? it.source().hashCode() : Snapshots.fingerprint(snapshot);
      standing = revisions.add(highest, content) == Revisions.Rank.OUTRANKED ? standing : it;
    }
    return standing;
  }

  /** A topic that has been made again has other records at the same offsets. */
  private @Nullable LoadSnapshot snapshot(Audited of) {
    return PartitionReader.spans(kafka, topics.snapshots()).stream()
        .filter(span -> of.source().isIn(span.partition()))
        .map(span -> PartitionReader.first(kafka, span.only(of.source().offset()), any -> true))
        .map(record -> record == null ? null : decode(record))
        .filter(
            it ->
                it != null && isOf(of.audit(), it.getSnapshotId(), it.getTime(), it.getRevision()))
        .findAny()
        .orElse(null);
  }

  /** A dispatch is written with its audit, and so is usually at the same place in its own topic. */
  private @Nullable Dispatch dispatch(Audited of) {
    var serde = new EventSerde<>(Dispatch.class, kafka.registry());
    Function<ConsumerRecord<byte[], byte[]>, Dispatch> read =
        record -> serde.decode(record.topic(), record.headers(), record.value());
    Predicate<ConsumerRecord<byte[], byte[]>> wanted =
        record -> {
          if (!of.source().equals(Source.of(record.headers()))) {
            return false;
          }
          Dispatch it = read.apply(record);
          return isOf(of.audit(), it.getSnapshotId(), it.getTime(), it.getRevision());
        };
    List<Span> spans = new ArrayList<>(PartitionReader.spans(kafka, topics.dispatch()));
    if (of.partition() < spans.size()) {
      spans.add(0, spans.get(of.partition()).only(of.offset()));
    }
    for (Span span : spans) {
      var record = PartitionReader.last(kafka, span, wanted);
      if (record != null) {
        return read.apply(record);
      }
    }
    return null;
  }

  private static boolean isOf(FeasibilityAudit audit, String id, Instant time, int revision) {
    return audit.getSnapshotId().equals(id)
        && audit.getTime().equals(time)
        && audit.getRevision() == revision;
  }

  /** Rejections include readings, and bytes of any kind. */
  private @Nullable LoadSnapshot decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      return snapshots.decode(topics.snapshots(), record.headers(), record.value());
    } catch (InvalidEventException | RegistryException e) {
      return null;
    }
  }
}
