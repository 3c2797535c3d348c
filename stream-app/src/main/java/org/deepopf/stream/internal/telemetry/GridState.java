package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.engine.InputException;
import org.jspecify.annotations.Nullable;

/**
 * One grid's points in the store. Nothing is kept on the heap, so a commit covers all of it, and a
 * reading writes a few small entries to the changelog whatever the size of the grid.
 *
 * <p>A key is the format (1 byte), the grid id's length (4) and text, a slot (8), and a tag. Slot 0
 * is the clock. Slot 1 has each tag's history up to the next scan that will close, and slot 2 + t
 * its readings that wait for a later scan, at time t.
 */
final class GridState {
  private static final byte FORMAT = 1;
  private static final long CLOCK = 0;
  private static final long SETTLED = 1;
  private static final long WAITING = 2;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] prefix;

  GridState(KeyValueStore<Bytes, byte[]> store, String gridId) {
    this.store = store;
    this.prefix = prefix(FORMAT, gridId);
  }

  /** Returns how the keys of a grid begin, in the format of its points, offers or forecasts. */
  static byte[] prefix(byte format, String gridId) {
    byte[] id = gridId.getBytes(UTF_8);
    return ByteBuffer.allocate(5 + id.length).put(format).putInt(id.length).put(id).array();
  }

  /** Returns the test for the keys of a grid's points, offers, forecasts and controls. */
  static Predicate<Bytes> keysOf(String gridId) {
    byte[] start = prefix(FORMAT, gridId);
    return key ->
        !StoreNotes.isNote(key.get())
            && key.get().length >= start.length
            && Arrays.equals(key.get(), 1, start.length, start, 1, start.length);
  }

  /** Returns the clock among the entries of a grid. */
  static GridClock clockIn(Map<Bytes, byte[]> entries, String gridId) {
    return clockOf(entries.get(key(prefix(FORMAT, gridId), CLOCK, "")));
  }

  private static GridClock clockOf(byte @Nullable [] stored) {
    return stored == null ? GridClock.UNSTARTED : GridClock.fromBytes(stored);
  }

  /** Refuses a store that a newer release has written to. */
  static void checkFormat(KeyValueStore<Bytes, byte[]> store) {
    try (KeyValueIterator<Bytes, byte[]> newer =
        store.range(Bytes.wrap(new byte[] {ForecastBook.FORMAT + 1}), null)) {
      if (newer.hasNext()) {
        throw new InputException(
            "The telemetry state of this application id is from a newer release. Upgrade DeepOPF.");
      }
    }
  }

  GridClock clock() {
    return clockOf(store.get(key(CLOCK, "")));
  }

  void setClock(GridClock clock) {
    store.put(key(CLOCK, ""), clock.toBytes());
  }

  PointHistory settled(String tag) {
    byte[] stored = store.get(key(SETTLED, tag));
    return stored == null ? PointHistory.EMPTY : PointHistory.fromBytes(stored);
  }

  /** Adds to what waits for a scan, and returns whether that took a new entry. */
  boolean addWaiting(long scan, String tag, PointHistory reading) {
    return merge(key(WAITING + scan, tag), reading);
  }

  void addSettled(String tag, PointHistory reading) {
    merge(key(SETTLED, tag), reading);
  }

  /** Takes all that waits for this scan, or an earlier one, into the settled histories. */
  void settleThrough(long scan) {
    int tagStart = prefix.length + Long.BYTES;
    for (KeyValue<Bytes, byte[]> entry : take(WAITING, WAITING + scan + 1)) {
      byte[] key = entry.key.get();
      addSettled(
          new String(key, tagStart, key.length - tagStart, UTF_8),
          PointHistory.fromBytes(entry.value));
    }
  }

  /** Forgets what waits for later scans than this, and returns how many entries that was. */
  int dropAfter(long scan) {
    return take(WAITING + scan + 1, Long.MAX_VALUE).size();
  }

  void clear() {
    take(CLOCK, Long.MAX_VALUE);
  }

  private boolean merge(Bytes key, PointHistory reading) {
    byte[] stored = store.get(key);
    store.put(
        key, (stored == null ? reading : PointHistory.fromBytes(stored).merge(reading)).toBytes());
    return stored == null;
  }

  /** Removes the entries from one slot up to another. No tag is empty, so that one's are spared. */
  private List<KeyValue<Bytes, byte[]>> take(long firstSlot, long endSlot) {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> range =
        store.range(key(firstSlot, ""), key(endSlot, ""))) {
      range.forEachRemaining(entries::add);
    }
    entries.forEach(entry -> store.delete(entry.key));
    return entries;
  }

  private Bytes key(long slot, String tag) {
    return key(prefix, slot, tag);
  }

  private static Bytes key(byte[] prefix, long slot, String tag) {
    byte[] text = tag.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(prefix.length + Long.BYTES + text.length)
            .put(prefix)
            .putLong(slot)
            .put(text)
            .array());
  }
}
