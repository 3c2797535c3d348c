package org.deepopf.stream.internal.events;

import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;

/** Tells Avro from JSON, on the topics that take both. */
public final class ValueForms {
  private ValueForms() {}

  /**
   * Returns whether a value is for the Avro reader. The header names the schema of a JSON object
   * too, if Confluent's JSON serializer wrote it. A bare Avro body may also start with a brace, but
   * its arrays end in the byte 0, which JSON never holds.
   */
  public static boolean isAvro(byte[] value, Headers headers) {
    if (value.length == 0 || value[0] == 0 || value[0] == 1) {
      return true;
    }
    return headers.lastHeader("__value_schema_id") != null
        && (value[0] != '{' || IntStream.range(0, value.length).anyMatch(i -> value[i] == 0));
  }
}
