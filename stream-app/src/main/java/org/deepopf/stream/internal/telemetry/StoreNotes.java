package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The keys under which the store keeps notes on itself. They start with the byte 0, which sorts
 * before every format, so that earlier releases pass them by. Each value is a number of eight
 * bytes.
 */
final class StoreNotes {
  /** In the first partition: how many partitions the changelog was last grown to. */
  static final Bytes GROWN = Bytes.wrap(new byte[] {0, 'g'});

  /** While the store is rebuilt: the last offset whose outputs have been published before. */
  static final Bytes PUBLISHED = Bytes.wrap(new byte[] {0, 'p'});

  private StoreNotes() {}

  /**
   * The value of {@link #GROWN} when this partition last looked for a grid's state in the others.
   */
  static Bytes settledIn(String gridId) {
    byte[] id = gridId.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(2 + id.length).put((byte) 0).put((byte) 's').put(id).array());
  }

  static boolean isNote(byte[] key) {
    return key[0] == 0;
  }

  static byte[] value(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  /** Returns a note's number, or −1 if there is no such note. */
  static long number(byte @Nullable [] value) {
    return value == null ? -1 : ByteBuffer.wrap(value).getLong();
  }
}
