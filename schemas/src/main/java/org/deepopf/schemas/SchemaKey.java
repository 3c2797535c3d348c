package org.deepopf.schemas;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a record names its schema: the byte 0 and an id of four bytes, or the byte 1 and a GUID of
 * sixteen. That stands in a header, or else before the Avro body.
 *
 * @param topic where the record was read, or empty. An id holds only within a context of the
 *     registry, which the registry finds from the topic's subject.
 * @param guid null if the record gives an id
 */
record SchemaKey(String topic, int id, @Nullable UUID guid) {
  static final String HEADER = "__value_schema_id";
  static final int ID_BYTES = 5;
  private static final int GUID_BYTES = 17;

  /** Reads the start of a value, or a header's value. */
  static SchemaKey read(String topic, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length >= ID_BYTES && bytes[0] == 0) {
      return new SchemaKey(topic, in.getInt(1), null);
    }
    if (bytes.length >= GUID_BYTES && bytes[0] == 1) {
      return new SchemaKey("", 0, new UUID(in.getLong(1), in.getLong(9)));
    }
    throw new InvalidEventException(
        "The record is not in Confluent's wire format. Send the byte 0, a four-byte schema id,"
            + " then the Avro body.");
  }

  int length() {
    return guid == null ? ID_BYTES : GUID_BYTES;
  }

  @Override
  public String toString() {
    return guid == null ? "id " + id : "GUID " + guid;
  }
}
