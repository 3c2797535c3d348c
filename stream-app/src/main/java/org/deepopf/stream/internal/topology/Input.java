package org.deepopf.stream.internal.topology;

import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record of the snapshot topic, as it came. */
public record Input(
    Source source, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {}
