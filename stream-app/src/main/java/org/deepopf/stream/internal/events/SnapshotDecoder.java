package org.deepopf.stream.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Headers;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.series.internal.loads.JsonMessage;
import org.deepopf.series.internal.loads.LoadRow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a snapshot as Avro, or as JSON. Any number of threads may share an instance. */
public final class SnapshotDecoder implements EventDecoder<LoadSnapshot> {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotDecoder.class);
  private static final int MOST_NOTES = 10;
  private static final int START_BYTES = 256;
  private static final Pattern OBJECT = Pattern.compile("\uFEFF?\\s*+\\{");

  private final EventSerde<LoadSnapshot> avro;
  private final Set<String> noted = ConcurrentHashMap.newKeySet();

  public SnapshotDecoder(SchemaRegistry registry) {
    avro = new EventSerde<>(LoadSnapshot.class, registry);
  }

  @Override
  public LoadSnapshot decode(String topic, Headers headers, byte @Nullable [] value) {
    if (value == null || ValueForms.isAvro(value, headers)) {
      return avro.decode(topic, headers, value);
    }
    String start = new String(value, 0, Math.min(value.length, START_BYTES), UTF_8);
    if (!OBJECT.matcher(start).lookingAt()) {
      throw new InvalidEventException(
          "The record is neither in Confluent's wire format nor a JSON object. Send the byte 0, a"
              + " four-byte schema id and the Avro body, or one object with gridId, snapshotId,"
              + " time, busIds and loadMw.");
    }
    List<String> notes = new ArrayList<>();
    LoadRow.Read row;
    try {
      row = JsonMessage.read(value, notes::add);
    } catch (InputException e) {
      throw new InvalidEventException(String.valueOf(e.getMessage()));
    }
    for (String note : notes) {
      if (noted.size() < MOST_NOTES && noted.add(note)) {
        LOG.warn("JSON snapshots on {}: {}", topic, note);
      }
    }
    return Snapshots.toEvent(
        Objects.requireNonNull(row.gridId()),
        row.snapshotId(),
        row.time(),
        row.snapshot(),
        row.stalePoints(),
        row.missingPoints());
  }
}
