package org.deepopf.stream.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the records that publish an outcome. None is larger than Kafka takes, since a record
 * that cannot be written would stop its partition for ever.
 *
 * @param maxRecordBytes the most that the producer and the topics take
 */
public record Outputs(TopicNames topics, int maxRecordBytes) {
  private static final int REASON_CHARS = 1000;

  /** Room for our own headers and Kafka's framing. */
  private static final int RESERVE_BYTES = 4 * REASON_CHARS + 1000;

  private static final int HEADER_FRAMING_BYTES = 10;
  private static final Set<String> OWN_HEADERS =
      Set.of(
          Topics.SOURCE_HEADER,
          Topics.REASON_HEADER,
          Topics.CAUSE_HEADER,
          Topics.TRUNCATED_HEADER,
          Topics.REPLAY_HEADER);

  /** Returns the dispatch and the audit, or the rejection. */
  public List<Output> of(Step outcome) {
    if (outcome instanceof Rejected rejected) {
      return List.of(rejection(rejected));
    }
    Answered it = (Answered) outcome;
    Source source = it.input().source();
    byte[] place = source.bytes();
    Headers dispatchHeaders = new RecordHeaders().add(Topics.SOURCE_HEADER, place);
    Headers auditHeaders = new RecordHeaders().add(new Receipt(place, it));
    return List.of(
        new Output(topics.dispatch(), source, it.input().key(), it.dispatch(), dispatchHeaders),
        new Output(topics.audit(), source, it.input().key(), it.audit(), auditHeaders));
  }

  /** Returns the answer, or its rejection if it is too large to publish. */
  Step ifItFits(Answered it) {
    int bytes = length(it.input().key()) + Math.max(it.dispatch().length, it.audit().length);
    return bytes <= room()
        ? it
        : new Rejected(
            it.input(),
            Cause.TOO_LARGE,
            "The answer takes %s bytes, and %s fit in a record. Raise the output topics' max.message.bytes and the setting max.request.size."
                .formatted(bytes, room()));
  }

  private Output rejection(Rejected it) {
    Input input = it.input();
    byte[] key = input.key();
    byte[] value = input.value();
    Headers headers = new RecordHeaders();
    long bytes = (long) length(key) + length(value);
    for (Header header : input.headers()) {
      if (!OWN_HEADERS.contains(header.key())) {
        headers.add(header);
        bytes +=
            header.key().getBytes(UTF_8).length + HEADER_FRAMING_BYTES + length(header.value());
      }
    }
    if (bytes > room()) {
      headers = new RecordHeaders().add(Topics.TRUNCATED_HEADER, "true".getBytes(UTF_8));
      key = cut(key, room() / 2);
      value = cut(value, room() - length(key));
    }
    String reason = it.reason().substring(0, Math.min(it.reason().length(), REASON_CHARS));
    headers
        .add(Topics.REASON_HEADER, reason.getBytes(UTF_8))
        .add(Topics.CAUSE_HEADER, it.cause().name().toLowerCase(Locale.ROOT).getBytes(UTF_8))
        .add(Topics.SOURCE_HEADER, input.source().bytes());
    return new Output(topics.rejected(), input.source(), key, value, headers);
  }

  private int room() {
    return Math.max(0, maxRecordBytes - RESERVE_BYTES);
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, int most) {
    return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
  }

  private static int length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
