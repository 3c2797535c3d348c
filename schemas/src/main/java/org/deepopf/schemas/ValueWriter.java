package org.deepopf.schemas;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** Writes the values of one schema. The schema is examined once, and not again for each event. */
@FunctionalInterface
interface ValueWriter {
  void write(Object value, AvroOutput out);

  /** Returns the writer of a schema made of the types that our events use. */
  static ValueWriter of(Schema schema) {
    return switch (schema.getType()) {
      case BOOLEAN -> (value, out) -> out.writeBoolean((Boolean) value);
      case INT -> (value, out) -> out.writeLong((Integer) value);
      case LONG ->
          schema.getLogicalType() instanceof LogicalTypes.TimestampMillis
              ? (value, out) -> out.writeLong(((Instant) value).toEpochMilli())
              : (value, out) -> out.writeLong((Long) value);
      case DOUBLE -> (value, out) -> out.writeDouble((Double) value);
      case STRING -> (value, out) -> out.writeString(value.toString());
      case ENUM -> (value, out) -> out.writeLong(schema.getEnumOrdinal(value.toString()));
      case ARRAY -> ofArray(schema.getElementType());
      case MAP -> ofMap(of(schema.getValueType()));
      case UNION -> ofOptional(schema);
      case RECORD -> ofRecord(schema);
      default -> throw new IllegalArgumentException("Events do not use the type " + schema);
    };
  }

  @SuppressWarnings("unchecked") // The generated class declares the list with these entries.
  private static ValueWriter ofArray(Schema entry) {
    if (entry.getType() == Schema.Type.DOUBLE) {
      return (value, out) -> out.writeDoubles(PrimitiveLists.doubles((List<Double>) value));
    }
    if (entry.getType() == Schema.Type.INT) {
      return (value, out) -> out.writeInts(PrimitiveLists.ints((List<Integer>) value));
    }
    ValueWriter each = of(entry);
    return (value, out) -> {
      List<?> entries = (List<?>) value;
      out.startArray(entries.size());
      for (Object it : entries) {
        each.write(it, out);
      }
      out.endArray();
    };
  }

  private static ValueWriter ofMap(ValueWriter each) {
    return (value, out) -> {
      Map<?, ?> entries = (Map<?, ?>) value;
      out.startArray(entries.size());
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        out.writeString(entry.getKey().toString());
        each.write(entry.getValue(), out);
      }
      out.endArray();
    };
  }

  private static ValueWriter ofOptional(Schema union) {
    Integer absent = union.getIndexNamed("null");
    if (absent == null || union.getTypes().size() != 2) {
      throw new IllegalArgumentException("Events do not use the type " + union);
    }
    ValueWriter present = of(union.getTypes().get(1 - absent));
    return (value, out) -> {
      out.writeLong(value == null ? absent : 1 - absent);
      if (value != null) {
        present.write(value, out);
      }
    };
  }

  private static ValueWriter ofRecord(Schema record) {
    List<Schema.Field> fields = record.getFields();
    ValueWriter[] writers = fields.stream().map(it -> of(it.schema())).toArray(ValueWriter[]::new);
    return (value, out) -> {
      for (int i = 0; i < writers.length; i++) {
        Object field = ((IndexedRecord) value).get(i);
        if (field == null && !fields.get(i).schema().isNullable()) {
          throw new InvalidEventException(
              record.getName() + "." + fields.get(i).name() + " is not set.");
        }
        writers[i].write(field, out);
      }
    };
  }
}
