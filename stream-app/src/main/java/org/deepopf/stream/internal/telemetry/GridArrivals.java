package org.deepopf.stream.internal.telemetry;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.stream.internal.topology.Input;

/**
 * Brings in the state of a grid whose readings have moved to this partition. That happens when
 * their topic gains partitions, since a key then falls elsewhere. Until it has, this finds nothing
 * to do.
 */
final class GridArrivals {
  /** A grid that moves away and comes back is missed here for longer than this. */
  private static final long ABSENCE_NANOS = Duration.ofSeconds(10).toNanos();

  private final Changelog changelog;
  private final MovedGrids moved;
  private final KeyValueStore<Bytes, byte[]> store;
  private final BiConsumer<Input, KeyValueStore<Bytes, byte[]>> silently;
  private final Map<String, Sighting> seen = new HashMap<>();

  /** When a grid's last record came, and how many partitions there were then. */
  private record Sighting(long nanos, int partitions) {}

  GridArrivals(
      Changelog changelog,
      MovedGrids moved,
      KeyValueStore<Bytes, byte[]> store,
      BiConsumer<Input, KeyValueStore<Bytes, byte[]>> silently) {
    this.changelog = changelog;
    this.moved = moved;
    this.store = store;
    this.silently = silently;
  }

  /** Makes the store ready for a grid's record. */
  void before(String gridId, Input input) {
    Sighting last = seen.get(gridId);
    int partitions =
        last != null && System.nanoTime() - last.nanos() < ABSENCE_NANOS
            ? last.partitions()
            : changelog.keepUp();
    if (last == null || last.partitions() != partitions) {
      settleIn(gridId, input);
    }
    seen.put(gridId, new Sighting(System.nanoTime(), partitions));
  }

  private void settleIn(String gridId, Input input) {
    long grown = changelog.grown();
    Bytes note = StoreNotes.settledIn(gridId);
    if (grown < 0 || StoreNotes.number(store.get(note)) == grown) {
      return;
    }
    Map<Bytes, byte[]> own = MovedGrids.entries(store, GridState.keysOf(gridId).or(note::equals));
    Map<Bytes, byte[]> state = moved.stateBefore(input, gridId, grown, own, silently);
    own.keySet().stream().filter(it -> !state.containsKey(it)).forEach(store::delete);
    state.forEach(store::put);
    store.put(note, StoreNotes.value(grown, input.timestamp()));
  }
}
