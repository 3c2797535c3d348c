package org.deepopf.stream.internal.topology;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A record of an input topic, as it came.
 *
 * @param timestamp negative if it has none
 */
public record Input(
    Source source,
    long timestamp,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers) {
  public static Input of(ConsumerRecord<byte[], byte[]> record) {
    return new Input(
        new Source(record.topic(), record.partition(), record.offset()),
        record.timestamp(),
        record.key(),
        record.value(),
        record.headers());
  }
}
