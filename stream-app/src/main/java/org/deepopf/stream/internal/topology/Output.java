package org.deepopf.stream.internal.topology;

import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record to publish. */
public record Output(
    String topic,
    Source source,
    long timestamp,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers) {}
