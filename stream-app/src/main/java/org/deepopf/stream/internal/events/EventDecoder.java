package org.deepopf.stream.internal.events;

import org.apache.kafka.common.header.Headers;
import org.deepopf.schemas.EventSerde;
import org.jspecify.annotations.Nullable;

/** Reads the value of a Kafka record, with the exceptions of {@link EventSerde}. */
public interface EventDecoder<T> {
  T decode(String topic, Headers headers, byte @Nullable [] value);
}
