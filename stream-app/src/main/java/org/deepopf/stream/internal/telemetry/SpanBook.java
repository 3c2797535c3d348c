package org.deepopf.stream.internal.telemetry;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What holds when, in the store: for each unit, bus or branch, spans of time that do not overlap. A
 * new one is cut out of the older ones.
 *
 * <p>A key is the book's prefix, the id (4 bytes), and the span's start (8). A value is the span's
 * end (8), and then its content.
 */
final class SpanBook {
  /** Three days of five minutes each, or a month of hours. */
  static final int MOST_SPANS = 1000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] prefix;

  record Span(int id, long fromMs, long untilMs, byte[] content) {
    boolean holdsAt(long timeMs) {
      return fromMs <= timeMs && timeMs < untilMs;
    }
  }

  /** What a new span would do to one id, and whether that leaves it too many. */
  record Change(List<Span> removed, List<Span> added, boolean overflows) {}

  SpanBook(KeyValueStore<Bytes, byte[]> store, byte[] prefix) {
    this.store = store;
    this.prefix = prefix;
  }

  /** Works out a change, and does not make it. With no content, the span is left empty. */
  Change change(int id, long fromMs, long untilMs, byte @Nullable [] content) {
    List<Span> all = begunBy(id, Long.MAX_VALUE);
    List<Span> overlapped =
        all.stream().filter(it -> it.fromMs() < untilMs && it.untilMs() > fromMs).toList();
    List<Span> added = new ArrayList<>();
    for (Span old : overlapped) {
      if (old.fromMs() < fromMs) {
        added.add(new Span(id, old.fromMs(), fromMs, old.content()));
      }
      if (old.untilMs() > untilMs) {
        added.add(new Span(id, untilMs, old.untilMs(), old.content()));
      }
    }
    if (content != null) {
      added.add(new Span(id, fromMs, untilMs, content));
    }
    return new Change(
        overlapped, added, all.size() - overlapped.size() + added.size() > MOST_SPANS);
  }

  void make(Change change) {
    change.removed().forEach(this::remove);
    for (Span span : change.added()) {
      ByteBuffer value = ByteBuffer.allocate(Long.BYTES + span.content().length);
      store.put(
          key(span.id(), span.fromMs()), value.putLong(span.untilMs()).put(span.content()).array());
    }
  }

  void remove(Span span) {
    store.delete(key(span.id(), span.fromMs()));
  }

  /** Returns an id's spans that begin at a time or before it, in order. */
  List<Span> begunBy(int id, long timeMs) {
    return spans(store, key(id, 0), key(id, timeMs));
  }

  /** Returns the spans of an id and of all higher ones, by id and then by time. */
  List<Span> fromId(int id) {
    return spans(store, key(id, 0), key(Integer.MAX_VALUE, Long.MAX_VALUE));
  }

  /**
   * Returns the spans of all books whose prefixes go on from these bytes with a letter or a length.
   */
  static List<Span> under(KeyValueStore<Bytes, byte[]> store, byte[] start) {
    byte[] beyond = ByteBuffer.allocate(start.length + 1).put(start).put((byte) 0xff).array();
    return spans(store, Bytes.wrap(start), Bytes.wrap(beyond));
  }

  private static List<Span> spans(KeyValueStore<Bytes, byte[]> store, Bytes first, Bytes last) {
    List<Span> spans = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> range = store.range(first, last)) {
      range.forEachRemaining(
          entry -> {
            ByteBuffer key = ByteBuffer.wrap(entry.key.get());
            key.position(key.limit() - Integer.BYTES - Long.BYTES);
            spans.add(
                new Span(
                    key.getInt(),
                    key.getLong(),
                    ByteBuffer.wrap(entry.value).getLong(),
                    Arrays.copyOfRange(entry.value, Long.BYTES, entry.value.length)));
          });
    }
    return spans;
  }

  private Bytes key(int id, long fromMs) {
    ByteBuffer key = ByteBuffer.allocate(prefix.length + Integer.BYTES + Long.BYTES);
    return Bytes.wrap(key.put(prefix).putInt(id).putLong(fromMs).array());
  }
}
