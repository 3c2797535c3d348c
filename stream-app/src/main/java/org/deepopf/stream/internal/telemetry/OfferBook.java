package org.deepopf.stream.internal.telemetry;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.schemas.BlockOffer;
import org.deepopf.schemas.TimedOffer;

/**
 * One grid's offers in the store: for each unit, spans of time that do not overlap. A new offer
 * cuts its own span out of the older ones, and a span is forgotten once a scan has passed its end.
 *
 * <p>A key is the format (1 byte), the grid id's length (4) and text, the unit's row (4), and the
 * span's start (8). A value is the span's end (8), and then each block's megawatts (8) and price
 * (8). A release that knows no offers refuses a store that holds one, and so cannot pass it over.
 */
final class OfferBook {
  static final byte FORMAT = 2;

  /** Three days of offers for five minutes each, or a month of hourly ones. */
  static final int MOST_SPANS = 1000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] prefix;

  private record Span(int unit, long fromMs, long untilMs, byte[] blocks) {}

  OfferBook(KeyValueStore<Bytes, byte[]> store, String gridId) {
    this.store = store;
    this.prefix = GridState.prefix(FORMAT, gridId);
  }

  /** Enters an offer that keeps {@link OfferRules}, or throws and leaves the book as it is. */
  void enter(TimedOffer offer) {
    int unit = offer.getGenerator();
    long fromMs = offer.getValidFrom().toEpochMilli();
    long untilMs = offer.getValidUntil().toEpochMilli();
    List<Span> all = spans(key(unit, 0), key(unit, Long.MAX_VALUE));
    List<Span> overlapped =
        all.stream().filter(it -> it.fromMs() < untilMs && it.untilMs() > fromMs).toList();
    List<Span> added = new ArrayList<>();
    for (Span old : overlapped) {
      if (old.fromMs() < fromMs) {
        added.add(new Span(unit, old.fromMs(), fromMs, old.blocks()));
      }
      if (old.untilMs() > untilMs) {
        added.add(new Span(unit, untilMs, old.untilMs(), old.blocks()));
      }
    }
    if (!offer.getPrice().isEmpty()) {
      added.add(new Span(unit, fromMs, untilMs, blocks(offer)));
    }
    if (all.size() - overlapped.size() + added.size() > MOST_SPANS) {
      throw OfferRules.refusal(
          offer,
          "would give the unit more than %s offers at once. Send it later, or withdraw others."
              .formatted(MOST_SPANS));
    }
    overlapped.forEach(this::remove);
    added.forEach(this::put);
  }

  /**
   * Returns the offers that hold at a scan for a grid of so many units, and forgets those that have
   * ended. Offers of units that a newer bundle lacks are kept until then, in case it is rolled
   * back.
   */
  List<BlockOffer> advanceTo(long scan, int units) {
    List<BlockOffer> offers = new ArrayList<>();
    for (int unit = 1; unit <= units; unit++) {
      for (Span span : spans(key(unit, 0), key(unit, scan))) {
        if (span.untilMs() > scan) {
          offers.add(offer(span));
        } else {
          remove(span);
        }
      }
    }
    spans(key(units + 1, 0), key(Integer.MAX_VALUE, Long.MAX_VALUE)).stream()
        .filter(it -> it.untilMs() <= scan)
        .forEach(this::remove);
    return offers;
  }

  private List<Span> spans(Bytes first, Bytes last) {
    List<Span> spans = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> range = store.range(first, last)) {
      range.forEachRemaining(
          entry -> {
            ByteBuffer key = ByteBuffer.wrap(entry.key.get()).position(prefix.length);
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

  private void put(Span span) {
    ByteBuffer value = ByteBuffer.allocate(Long.BYTES + span.blocks().length);
    store.put(
        key(span.unit(), span.fromMs()), value.putLong(span.untilMs()).put(span.blocks()).array());
  }

  private void remove(Span span) {
    store.delete(key(span.unit(), span.fromMs()));
  }

  private Bytes key(int unit, long fromMs) {
    ByteBuffer key = ByteBuffer.allocate(prefix.length + Integer.BYTES + Long.BYTES);
    return Bytes.wrap(key.put(prefix).putInt(unit).putLong(fromMs).array());
  }

  private static byte[] blocks(TimedOffer offer) {
    ByteBuffer out = ByteBuffer.allocate(2 * Double.BYTES * offer.getPrice().size());
    for (int block = 0; block < offer.getPrice().size(); block++) {
      out.putDouble(offer.getUpToMw().get(block)).putDouble(offer.getPrice().get(block));
    }
    return out.array();
  }

  private static BlockOffer offer(Span span) {
    var offer = new BlockOffer(span.unit(), new ArrayList<>(), new ArrayList<>());
    for (ByteBuffer in = ByteBuffer.wrap(span.blocks()); in.hasRemaining(); ) {
      offer.getUpToMw().add(in.getDouble());
      offer.getPrice().add(in.getDouble());
    }
    return offer;
  }
}
