package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The keys under which the store keeps notes on itself. They start with the byte 0, which sorts
 * before every format, so that earlier releases pass them by. A value is one or two numbers of
 * eight bytes.
 */
final class StoreNotes {
  /** In the first partition: how many partitions the changelog was last grown to. */
  static final Bytes GROWN = Bytes.wrap(new byte[] {0, 'g'});

  private StoreNotes() {}

  /**
   * The value of {@link #GROWN} when this partition last looked for a grid's state in the others,
   * and the timestamp of the record at which it did.
   */
  static Bytes settledIn(String gridId) {
    byte[] id = gridId.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(2 + id.length).put((byte) 0).put((byte) 's').put(id).array());
  }

  static boolean isNote(byte[] key) {
    return key[0] == 0;
  }

  static byte[] value(long... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * numbers.length);
    bytes.asLongBuffer().put(numbers);
    return bytes.array();
  }

  /** Returns a note's second number, or −1 if it has none. */
  static long timestamp(byte @Nullable [] value) {
    return value == null || value.length < 2 * Long.BYTES
        ? -1
        : ByteBuffer.wrap(value).getLong(Long.BYTES);
  }

  /** Returns a note's number, or −1 if there is no such note. */
  static long number(byte @Nullable [] value) {
    return value == null ? -1 : ByteBuffer.wrap(value).getLong();
  }
}
