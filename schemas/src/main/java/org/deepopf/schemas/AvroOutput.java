package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes Avro's binary encoding into a buffer that one thread uses again and again. */
final class AvroOutput {
  private static final int LONGEST_NUMBER_BYTES = 10;

  private byte[] bytes = new byte[4096];
  private ByteBuffer littleEndian = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private int size;

  /** Starts a record with the header of the wire format: 0, then the id in big-endian order. */
  void start(int schemaId) {
    bytes[0] = 0;
    littleEndian.putInt(1, Integer.reverseBytes(schemaId));
    size = SchemaKey.ID_BYTES;
  }

  byte[] toBytes() {
    EventLimits.checkEvent(size);
    return Arrays.copyOf(bytes, size);
  }

  void writeLong(long value) {
    reserve(LONGEST_NUMBER_BYTES);
    long zigzag = (value << 1) ^ (value >> 63);
    while ((zigzag & ~0x7fL) != 0) {
      bytes[size++] = (byte) (zigzag | 0x80);
      zigzag >>>= 7;
    }
    bytes[size++] = (byte) zigzag;
  }

  void writeBoolean(boolean value) {
    reserve(1);
    bytes[size++] = (byte) (value ? 1 : 0);
  }

  void writeDouble(double value) {
    reserve(Double.BYTES);
    littleEndian.putDouble(size, value);
    size += Double.BYTES;
  }

  void writeString(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    EventLimits.checkString(encoded.length);
    writeLong(encoded.length);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
  }

  void startArray(int length) {
    EventLimits.checkArray(length);
    if (length > 0) {
      writeLong(length);
    }
  }

  void endArray() {
    writeLong(0);
  }

  void writeDoubles(double[] values) {
    startArray(values.length);
    reserve(values.length * Double.BYTES);
    littleEndian.position(size).asDoubleBuffer().put(values);
    size += values.length * Double.BYTES;
    endArray();
  }

  void writeInts(int[] values) {
    startArray(values.length);
    for (int value : values) {
      writeLong(value);
    }
    endArray();
  }

  private void reserve(int count) {
    if (size + count > bytes.length) {
      EventLimits.checkEvent(size);
      bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * bytes.length));
      littleEndian = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }
}
