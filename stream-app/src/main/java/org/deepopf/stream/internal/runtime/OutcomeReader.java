package org.deepopf.stream.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/**
 * Reads back what became of one input partition's records, in their order, by merging the three
 * output topics on the source header. Its memory is constant.
 */
public final class OutcomeReader implements AutoCloseable {
  private final Cursor dispatches;
  private final Cursor audits;
  private final Cursor rejections;
  private final EventSerde<Dispatch> dispatchSerde;
  private final EventSerde<FeasibilityAudit> auditSerde;

  /**
   * What became of the record at an offset.
   *
   * @param answer null if it was rejected
   * @param reason empty if it was answered
   * @param written the schemas that the dispatch and the audit were written with, or none
   */
  public record Outcome(
      long offset, @Nullable Answer answer, String reason, List<Schema> written) {}

  /** Opens the outputs as they are now. */
  public OutcomeReader(KafkaSettings kafka, TopicNames topics, int inputPartition) {
    Source input = new Source(topics.snapshots(), inputPartition, 0);
    dispatchSerde = new EventSerde<>(Dispatch.class, kafka.registry());
    auditSerde = new EventSerde<>(FeasibilityAudit.class, kafka.registry());
    dispatches = new Cursor(kafka, topics.dispatch(), input);
    audits = new Cursor(kafka, topics.audit(), input);
    rejections = new Cursor(kafka, topics.rejected(), input);
  }

  /** Returns the next outcome, or null at the end. */
  public @Nullable Outcome next() {
    return nextFrom(0);
  }

  /** Returns the next outcome at or after an input offset, or null if there is none. */
  public @Nullable Outcome nextFrom(long offset) {
    rejections.skipTo(offset);
    dispatches.skipTo(offset);
    // Retention may have deleted one half of an answer.
    while (dispatches.offset != audits.offset) {
      audits.skipTo(dispatches.offset);
      dispatches.skipTo(audits.offset);
    }
    if (rejections.offset < dispatches.offset) {
      long at = rejections.offset;
      return new Outcome(
          at, null, header(rejections.take().headers(), Topics.REASON_HEADER), List.of());
    }
    long at = dispatches.offset;
    if (at == Long.MAX_VALUE) {
      return null;
    }
    byte[] dispatch = dispatches.take().value();
    byte[] audit = audits.take().value();
    return new Outcome(
        at,
        new Answer(dispatchSerde.decode(dispatch), auditSerde.decode(audit)),
        "",
        List.of(dispatchSerde.writerSchema(dispatch), auditSerde.writerSchema(audit)));
  }

  /** Returns a header's text, which is empty if there is no such header. */
  public static String header(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }

  @Override
  public void close() {
    List.of(dispatches, audits, rejections).forEach(Cursor::close);
  }

  /** One topic's outputs for the input partition, with a look at the next. */
  private static final class Cursor {
    private final Source input;
    private final @Nullable PartitionReader reader;
    private @Nullable ConsumerRecord<byte[], byte[]> head;
    long offset;

    Cursor(KafkaSettings kafka, String topic, Source input) {
      this.input = input;
      List<Span> spans = PartitionReader.spans(kafka, topic);
      reader =
          spans.isEmpty()
              ? null
              : new PartitionReader(kafka, spans.get(input.outputPartition(spans.size())));
      advance();
    }

    ConsumerRecord<byte[], byte[]> take() {
      var taken = Objects.requireNonNull(head);
      advance();
      return taken;
    }

    void skipTo(long wanted) {
      while (offset < wanted) {
        advance();
      }
    }

    private void advance() {
      while (reader != null && (head = reader.next()) != null) {
        Source source = Source.of(head.headers());
        if (source != null
            && source.partition() == input.partition()
            && source.topic().equals(input.topic())) {
          offset = source.offset();
          return;
        }
      }
      offset = Long.MAX_VALUE;
    }

    void close() {
      if (reader != null) {
        reader.close();
      }
    }
  }
}
