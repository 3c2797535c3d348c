package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.schemas.Topics;

/** Telemetry as a SCADA gateway sends it, in plain JSON. */
final class Readings {
  private Readings() {}

  static ProducerRecord<byte[], byte[]> of(
      String gridId, String tag, Instant time, double value, String quality) {
    String json =
        "{\"gridId\":\"%s\",\"tag\":\"%s\",\"time\":\"%s\",\"value\":%s,\"quality\":\"%s\"}"
            .formatted(gridId, tag, time, value, quality);
    return new ProducerRecord<>(Topics.TELEMETRY, gridId.getBytes(UTF_8), json.getBytes(UTF_8));
  }
}
