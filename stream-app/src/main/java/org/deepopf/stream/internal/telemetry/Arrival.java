package org.deepopf.stream.internal.telemetry;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;

/**
 * A record of the readings' topic, made ready for the store.
 *
 * @param reading null if the record is rejected, or has been taken in before
 * @param rejection null unless the record cannot be read
 * @param storeChanges to be written first. A null value deletes.
 */
public record Arrival(
    Input input,
    @Nullable TelemetryReading reading,
    @Nullable Rejected rejection,
    Map<Bytes, byte @Nullable []> storeChanges) {
  Arrival with(Map<Bytes, byte @Nullable []> changes) {
    if (changes.isEmpty()) {
      return this;
    }
    Map<Bytes, byte @Nullable []> all = new HashMap<>(storeChanges);
    all.putAll(changes);
    return new Arrival(input, reading, rejection, all);
  }
}
