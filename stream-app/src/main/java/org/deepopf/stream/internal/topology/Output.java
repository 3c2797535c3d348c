package org.deepopf.stream.internal.topology;

import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record to publish, with the timestamp of its input. */
public record Output(
    String topic, Source source, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {}
