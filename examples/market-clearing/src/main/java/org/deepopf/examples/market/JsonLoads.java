package org.deepopf.examples.market;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import org.deepopf.schemas.LoadSnapshot;
import org.jspecify.annotations.Nullable;

/** Reads what a settlement needs of a snapshot that was sent as JSON. */
final class JsonLoads {
  private static final ObjectMapper JSON = new ObjectMapper();

  private JsonLoads() {}

  /** Returns the snapshot's ids, time and loads, or nothing if the value is no such JSON. */
  static Optional<LoadSnapshot> read(byte @Nullable [] value) {
    if (value == null || value.length == 0 || value[0] == 0) {
      return Optional.empty();
    }
    try {
      JsonNode json = JSON.readTree(value);
      // Kafka Connect wraps the object.
      JsonNode fields = json.has("schema") && json.has("payload") ? json.path("payload") : json;
      return Optional.of(
          LoadSnapshot.newBuilder()
              .setGridId(fields.required("gridId").asText())
              .setSnapshotId(fields.required("snapshotId").asText())
              .setTime(time(fields.required("time").asText()))
              .setBusIds(
                  fields
                      .required("busIds")
                      .valueStream()
                      .map(it -> Integer.valueOf(it.asText()))
                      .toList())
              .setLoadMw(
                  fields
                      .required("loadMw")
                      .valueStream()
                      .map(it -> Double.valueOf(it.asText()))
                      .toList())
              .build());
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Instant time(String text) {
    return text.matches("\\d{13}")
        ? Instant.ofEpochMilli(Long.parseLong(text))
        : OffsetDateTime.parse(text).toInstant();
  }
}
