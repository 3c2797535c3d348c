package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.grid.internal.rules.SnapshotRules;
import org.deepopf.stream.internal.telemetry.SpanBook.Span;

/**
 * One grid's controls in the store. One is forgotten once a scan has passed its end.
 *
 * <p>A {@link SpanBook}'s prefix is that of the grid's forecasts, the letter c, and the kind (1
 * byte). Where the id is a text, its length (4) and the text follow, so that each has a book of its
 * own. A span's content is the {@link Control}.
 */
final class ControlBook {
  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] prefix;

  ControlBook(KeyValueStore<Bytes, byte[]> store, String gridId) {
    this.store = store;
    byte[] ofGrid = GridState.prefix(ForecastBook.FORMAT, gridId);
    prefix = ByteBuffer.allocate(ofGrid.length + 1).put(ofGrid).put((byte) 'c').array();
  }

  /**
   * Enters a control that keeps {@link ControlRules}, or throws and leaves the book as it is.
   *
   * @param constraintBytes the room in a snapshot for its constraints. The grid itself bounds the
   *     other kinds.
   */
  void enter(Control control, int constraintBytes) {
    boolean withdraws = control.sent().getWithdraw();
    SpanBook book = bookOf(control);
    SpanBook.Change change =
        book.change(
            control.row(),
            control.fromMs(),
            control.untilMs(),
            withdraws ? null : control.toBytes());
    if (withdraws && change.removed().isEmpty()) {
      // Its sender must not believe that a misspelt control has ended.
      throw control.refusal("finds no such control in that span. Check its id and its times.");
    }
    if (change.overflows()) {
      throw control.refusal(
          "would leave more than %s spans of it at once. Send it later, or withdraw others."
              .formatted(SpanBook.MOST_SPANS));
    }
    if (control.kind() == ControlKind.CONSTRAINT && !withdraws) {
      checkRoom(control, change, constraintBytes);
    }
    book.make(change);
  }

  /** Each other name counts with its largest span that overlaps the new one. */
  private void checkRoom(Control control, SpanBook.Change change, int roomBytes) {
    List<Span> all = SpanBook.under(store, prefixOf(ControlKind.CONSTRAINT));
    if (all.size() - change.removed().size() + change.added().size()
        > SnapshotRules.MOST_CONSTRAINTS) {
      throw control.refusal(
          "would give the grid more than %s constraints that have not ended. Send it later, or withdraw others."
              .formatted(SnapshotRules.MOST_CONSTRAINTS));
    }
    Map<ByteBuffer, Integer> bytesByName = new HashMap<>();
    for (Span span : all) {
      if (span.fromMs() < control.untilMs() && span.untilMs() > control.fromMs()) {
        bytesByName.merge(Control.idIn(span.content()), span.content().length, Math::max);
      }
    }
    byte[] own = control.toBytes();
    bytesByName.put(Control.idIn(own), own.length);
    if (bytesByName.values().stream().mapToLong(it -> it).sum() > roomBytes) {
      throw control.refusal(
          "would take the constraints of its span past the %s bytes that a snapshot has for them. Withdraw others, or raise max.message.bytes of the snapshots' topic and restart."
              .formatted(roomBytes));
    }
  }

  /**
   * Returns the controls that hold at some time from a scan to a later moment, by kind and id, and
   * forgets those that have ended.
   */
  List<Control> advanceTo(long scan, long lastMs) {
    List<Control> controls = new ArrayList<>();
    for (Span span : SpanBook.under(store, prefix)) {
      if (span.untilMs() <= scan) {
        bookOf(Control.fromStore(span)).remove(span);
      } else if (span.fromMs() <= lastMs) {
        controls.add(Control.fromStore(span));
      }
    }
    return controls;
  }

  private SpanBook bookOf(Control control) {
    byte[] start = prefixOf(control.kind());
    if (control.kind().rows() != null) {
      return new SpanBook(store, start);
    }
    byte[] id = control.sent().getId().getBytes(UTF_8);
    ByteBuffer named = ByteBuffer.allocate(start.length + Integer.BYTES + id.length);
    return new SpanBook(store, named.put(start).putInt(id.length).put(id).array());
  }

  private byte[] prefixOf(ControlKind kind) {
    return ByteBuffer.allocate(prefix.length + 1).put(prefix).put(kind.inStore()).array();
  }
}
