package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.apache.avro.Schema;

/**
 * Reads Avro's binary encoding from one record, and believes no length in it. Avro's own decoder
 * has limits only for the whole JVM, and boxes every number of an array.
 */
final class AvroInput {
  private static final double[] NO_DOUBLES = {};
  private static final int[] NO_INTS = {};

  private final byte[] bytes;
  private final ByteBuffer littleEndian;
  private int position;
  private long valuesLeft;

  AvroInput(byte[] bytes, int offset) {
    this.bytes = bytes;
    this.littleEndian = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    this.position = offset;
    this.valuesLeft = (bytes.length + 64L) * EventLimits.VALUES_PER_BYTE;
  }

  int remaining() {
    return bytes.length - position;
  }

  boolean readBoolean() {
    byte value = bytes[advance(1)];
    if (value != 0 && value != 1) {
      throw new InvalidEventException("A boolean is neither 0 nor 1.");
    }
    return value == 1;
  }

  int readInt() {
    long value = readLong();
    if (value != (int) value) {
      throw new InvalidEventException("An int has more than 32 bits.");
    }
    return (int) value;
  }

  long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = bytes[advance(1)];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0 && (shift < 63 || next <= 1)) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw new InvalidEventException("A number has more than 64 bits.");
  }

  float readFloat() {
    return littleEndian.getFloat(advance(Float.BYTES));
  }

  double readDouble() {
    return littleEndian.getDouble(advance(Double.BYTES));
  }

  String readString() {
    long length = readLong();
    EventLimits.checkString(length);
    int start = advance(length);
    String text = new String(bytes, start, (int) length, UTF_8);
    if (text.indexOf(0xFFFD) < 0) {
      return text;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, (int) length)).toString();
    } catch (CharacterCodingException e) {
      throw new InvalidEventException("A string is not UTF-8.");
    }
  }

  /** Reads which symbol of an enum, or which branch of a union, follows. */
  int readChoice(int choices) {
    long index = readLong();
    if (index < 0 || index >= choices) {
      throw new InvalidEventException(
          "An enum or union of " + choices + " choices has the index " + index + ".");
    }
    return (int) index;
  }

  /** Returns the number of entries in an array's next block, which is 0 at the array's end. */
  int readBlock(int entriesSoFar, int leastBytesEach) {
    long count = readLong();
    if (count < 0) {
      count = -Math.max(count, -Long.MAX_VALUE);
      readLong(); // The block's size in bytes, which only serves to skip it unchecked.
    }
    EventLimits.checkArray(count);
    EventLimits.checkArray(entriesSoFar + count);
    require(count * leastBytesEach);
    spend(count);
    return (int) count;
  }

  double[] readDoubles() {
    double[] values = NO_DOUBLES;
    int size = 0;
    for (int n = readBlock(0, Double.BYTES); n > 0; n = readBlock(size, Double.BYTES)) {
      if (size + n > values.length) {
        values = Arrays.copyOf(values, Math.max(size + n, 2 * size));
      }
      littleEndian.position(advance((long) n * Double.BYTES));
      littleEndian.asDoubleBuffer().get(values, size, n);
      size += n;
    }
    return size == values.length ? values : Arrays.copyOf(values, size);
  }

  int[] readInts() {
    int[] values = NO_INTS;
    int size = 0;
    for (int n = readBlock(0, 1); n > 0; n = readBlock(size, 1)) {
      if (size + n > values.length) {
        values = Arrays.copyOf(values, Math.max(size + n, 2 * size));
      }
      for (int i = 0; i < n; i++) {
        values[size++] = readInt();
      }
    }
    return size == values.length ? values : Arrays.copyOf(values, size);
  }

  /** Passes over a value that the writer knows and the reader does not. */
  void skip(Schema schema, int depth) {
    if (depth > EventLimits.NESTING) {
      throw new InvalidEventException(
          "Values are nested deeper than the limit of " + EventLimits.NESTING + ".");
    }
    spend(1);
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> readBoolean();
      case INT, LONG, ENUM -> readLong();
      case FLOAT -> advance(Float.BYTES);
      case DOUBLE -> advance(Double.BYTES);
      case STRING, BYTES -> advance(readLong());
      case FIXED -> advance(schema.getFixedSize());
      case UNION -> skip(schema.getTypes().get(readChoice(schema.getTypes().size())), depth);
      case RECORD -> schema.getFields().forEach(field -> skip(field.schema(), depth + 1));
      case ARRAY -> skipEntries(schema.getElementType(), false, depth + 1);
      case MAP -> skipEntries(schema.getValueType(), true, depth + 1);
    }
  }

  private void skipEntries(Schema entry, boolean keyed, int depth) {
    int size = 0;
    for (int n = readBlock(0, 0); n > 0; n = readBlock(size, 0)) {
      for (int i = 0; i < n; i++) {
        if (keyed) {
          advance(readLong());
        }
        skip(entry, depth);
      }
      size += n;
    }
  }

  private void spend(long values) {
    valuesLeft -= values;
    if (valuesLeft < 0) {
      throw new InvalidEventException(
          "The record holds more than " + EventLimits.VALUES_PER_BYTE + " values for each byte.");
    }
  }

  /** Takes some bytes, and returns the position of the first. */
  private int advance(long count) {
    require(count);
    int start = position;
    position += (int) count;
    return start;
  }

  private void require(long count) {
    if (count < 0) {
      throw new InvalidEventException("A length is negative.");
    }
    if (count > remaining()) {
      throw new InvalidEventException("The record ends too early.");
    }
  }
}
