package org.deepopf.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes records, generated or generic, as plain JSON objects: no union wrappers, and times in ISO
 * 8601. Numbers read back to the same bits.
 */
public final class EventJson {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .rootValueSeparator("")
          .build();

  private EventJson() {}

  /** Returns a record as one line of JSON. */
  public static String toJson(IndexedRecord record) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(record, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Returns a UTF-8 generator that puts nothing between values, and leaves the stream open. */
  public static JsonGenerator generator(OutputStream out) throws IOException {
    return FACTORY.createGenerator(out);
  }

  /** Writes a record as the generator's next value. */
  public static void write(IndexedRecord record, JsonGenerator json) throws IOException {
    json.writeStartObject();
    for (Schema.Field field : record.getSchema().getFields()) {
      json.writeFieldName(field.name());
      writeValue(record.get(field.pos()), field.schema(), json);
    }
    json.writeEndObject();
  }

  private static void writeValue(@Nullable Object value, Schema schema, JsonGenerator json)
      throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof PrimitiveLists.Doubles list) {
      json.writeArray(list.values, 0, list.size());
    } else if (value instanceof PrimitiveLists.Ints list) {
      json.writeArray(list.values, 0, list.size());
    } else if (value instanceof IndexedRecord record) {
      write(record, json);
    } else if (value instanceof Collection<?> items) {
      Schema element = branch(schema, Schema.Type.ARRAY).getElementType();
      json.writeStartArray();
      for (Object item : items) {
        writeValue(item, element, json);
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      Schema element = branch(schema, Schema.Type.MAP).getValueType();
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        writeValue(entry.getValue(), element, json);
      }
      json.writeEndObject();
    } else {
      writeScalar(value, schema, json);
    }
  }

  private static void writeScalar(Object value, Schema schema, JsonGenerator json)
      throws IOException {
    if (value instanceof Double || value instanceof Float) {
      json.writeNumber(((Number) value).doubleValue());
    } else if (value instanceof Long millis
        && branch(schema, Schema.Type.LONG).getLogicalType()
            instanceof LogicalTypes.TimestampMillis) {
      json.writeString(Instant.ofEpochMilli(millis).toString());
    } else if (value instanceof Number whole) {
      json.writeNumber(whole.longValue());
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      json.writeBinary(bytes);
    } else if (value instanceof GenericFixed fixed) {
      json.writeBinary(fixed.bytes());
    } else {
      json.writeString(value.toString());
    }
  }

  /** Returns the member of a union that has a type, or else the schema itself. */
  private static Schema branch(Schema schema, Schema.Type type) {
    return schema.isUnion()
        ? schema.getTypes().stream().filter(it -> it.getType() == type).findFirst().orElse(schema)
        : schema;
  }
}
