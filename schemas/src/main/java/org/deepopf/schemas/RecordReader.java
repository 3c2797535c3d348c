package org.deepopf.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.EncoderFactory;

/** Reads a record: fields that we lack are skipped, and those the writer lacks take defaults. */
final class RecordReader implements ValueReader {
  private static final int SKIPPED = -1;

  private record FieldRead(String name, int position, ValueReader reader) {}

  private final Constructor<? extends IndexedRecord> constructor;
  private final List<FieldRead> steps = new ArrayList<>();

  RecordReader(Schema writer, Schema reader) {
    try {
      constructor =
          EventModel.generatedClass(reader).asSubclass(IndexedRecord.class).getConstructor();
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(reader.getFullName() + " is not a generated class.", e);
    }
    for (Schema.Field written : writer.getFields()) {
      steps.add(
          counterpart(written, reader)
              .map(ours -> resolved(written, ours))
              .orElseGet(() -> skipped(written)));
    }
    for (Schema.Field ours : reader.getFields()) {
      if (steps.stream().noneMatch(step -> step.position() == ours.pos())) {
        steps.add(defaulted(ours));
      }
    }
  }

  @Override
  public Object read(AvroInput in) {
    IndexedRecord record = newRecord();
    for (FieldRead step : steps) {
      try {
        Object value = step.reader().read(in);
        if (step.position() != SKIPPED) {
          record.put(step.position(), value);
        }
      } catch (InvalidEventException e) {
        throw within(step.name(), e);
      }
    }
    return record;
  }

  private IndexedRecord newRecord() {
    try {
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Optional<Schema.Field> counterpart(Schema.Field written, Schema reader) {
    return reader.getFields().stream()
        .filter(it -> it.name().equals(written.name()) || it.aliases().contains(written.name()))
        .findFirst();
  }

  private static FieldRead resolved(Schema.Field written, Schema.Field ours) {
    try {
      return new FieldRead(ours.name(), ours.pos(), Resolution.of(written.schema(), ours.schema()));
    } catch (InvalidEventException e) {
      throw within(ours.name(), e);
    }
  }

  private static FieldRead skipped(Schema.Field written) {
    return new FieldRead(
        RegistryHttp.oneLine(written.name()),
        SKIPPED,
        in -> {
          in.skip(written.schema(), 1);
          return null;
        });
  }

  /** The default is kept encoded, so that each record gets a value of its own. */
  private static FieldRead defaulted(Schema.Field field) {
    if (!field.hasDefaultValue()) {
      throw new InvalidEventException("The writer's schema has no field " + field.name() + ".");
    }
    var buffer = new ByteArrayOutputStream();
    try {
      new GenericDatumWriter<>(field.schema())
          .write(
              GenericData.get().getDefaultValue(field),
              EncoderFactory.get().directBinaryEncoder(buffer, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] encoded = buffer.toByteArray();
    ValueReader reader = Resolution.of(field.schema(), field.schema());
    return new FieldRead(field.name(), field.pos(), in -> reader.read(new AvroInput(encoded, 0)));
  }

  private static InvalidEventException within(String field, InvalidEventException cause) {
    return new InvalidEventException("Field " + field + ": " + cause.getMessage());
  }
}
