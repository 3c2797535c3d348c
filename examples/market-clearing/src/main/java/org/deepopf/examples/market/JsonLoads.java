package org.deepopf.examples.market;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.OperatorConstraint;
import org.jspecify.annotations.Nullable;

/** Reads what a settlement needs of a snapshot that was sent as JSON. */
final class JsonLoads {
  private static final ObjectMapper JSON = new ObjectMapper();

  private JsonLoads() {}

  /**
   * Returns the snapshot's ids, time, loads and constraints, or nothing if the value is no such
   * JSON.
   */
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
              .setBusIds(list(fields.required("busIds"), Integer::valueOf))
              .setLoadMw(list(fields.required("loadMw"), Double::valueOf))
              .setConstraints(
                  fields.path("constraints").valueStream().map(JsonLoads::constraint).toList())
              .build());
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  /** A field in another spelling might hold units, so it spoils the snapshot. */
  private static OperatorConstraint constraint(JsonNode fields) {
    if (fields
        .propertyStream()
        .anyMatch(it -> OperatorConstraint.getClassSchema().getField(it.getKey()) == null)) {
      throw new IllegalArgumentException("A constraint has an unknown field.");
    }
    return new OperatorConstraint(
        fields.path("name").asText(),
        list(fields.path("branches"), Integer::valueOf),
        list(fields.path("branchFactors"), Double::valueOf),
        list(fields.path("generators"), Integer::valueOf),
        list(fields.path("generatorFactors"), Double::valueOf),
        fields.path("maxMw").asDouble(),
        fields.hasNonNull("penalty") ? Double.valueOf(fields.path("penalty").asText()) : null);
  }

  private static <T> List<T> list(JsonNode array, Function<String, T> parse) {
    return array.valueStream().map(it -> parse.apply(it.asText())).toList();
  }

  private static Instant time(String text) {
    return text.matches("\\d{13}")
        ? Instant.ofEpochMilli(Long.parseLong(text))
        : OffsetDateTime.parse(text).toInstant();
  }
}
