package org.deepopf.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Every version of a schema stays in {@code released/NAME.N.avsc}, and is never edited. */
class ReleasedSchemasTest {
  private static final String KINDS = "org.deepopf.schemas.Events#KINDS";

  @ParameterizedTest
  @FieldSource(KINDS)
  void todaysSchemaReadsAndIsReadByEveryReleasedOne(SpecificRecord kind) throws IOException {
    Schema today = kind.getSchema();
    for (Schema released : released(today)) {
      assertThat(incompatibilities(today, released)).isEmpty();
      assertThat(incompatibilities(released, today)).isEmpty();
      for (Object value : new RandomData(released, 20, 1)) {
        var in = new AvroInput(PlainAvro.write(1, released, value, false), SchemaKey.ID_BYTES);
        assertThat(Resolution.of(released, today).read(in)).isInstanceOf(kind.getClass());
        assertThat(in.remaining()).isZero();
      }
    }
  }

  @ParameterizedTest
  @FieldSource(KINDS)
  void todaysSchemaIsOnRecord(SpecificRecord kind) throws IOException {
    List<Schema> released = released(kind.getSchema());
    Schema source;
    try (InputStream file =
        Dispatch.class.getResourceAsStream("/avro/" + kind.getSchema().getName() + ".avsc")) {
      source = new Schema.Parser().parse(file);
    }

    assertThat(released)
        .as(
            "Copy the schema to released/%s.%d.avsc",
            kind.getSchema().getName(), released.size() + 1)
        .last()
        .isEqualTo(source);
  }

  /** A released program reads with the same resolution, so the fields that it lacks must skip. */
  @ParameterizedTest
  @FieldSource(KINDS)
  void aReleasedReaderFindsItsOwnFieldsInTodaysEvents(SpecificRecord kind) throws IOException {
    Schema today = kind.getSchema();
    ValueWriter writer = ValueWriter.of(today);
    for (Object value : new RandomData(today, 20, 1)) {
      byte[] plain = PlainAvro.write(1, today, value, false);
      var out = new AvroOutput();
      out.start(1);
      writer.write(Resolution.of(today, today).read(new AvroInput(plain, SchemaKey.ID_BYTES)), out);
      for (Schema released : released(today)) {
        assertHolds(value, PlainAvro.read(out.toBytes(), today, released));
        var in = new AvroInput(out.toBytes(), SchemaKey.ID_BYTES);
        Resolution.of(today, released).read(in);
        assertThat(in.remaining()).isZero();
      }
    }
  }

  private static void assertHolds(Object whole, Object part) {
    if (part instanceof GenericRecord record) {
      for (Schema.Field field : record.getSchema().getFields()) {
        assertHolds(((GenericRecord) whole).get(field.name()), record.get(field.pos()));
      }
    } else if (part instanceof List<?> items) {
      assertThat((List<?>) whole).hasSameSizeAs(items);
      IntStream.range(0, items.size())
          .forEach(i -> assertHolds(((List<?>) whole).get(i), items.get(i)));
    } else if (part instanceof Map<?, ?> map) {
      assertThat((Map<?, ?>) whole).hasSameSizeAs(map);
    } else {
      assertThat(String.valueOf(part)).isEqualTo(String.valueOf(whole));
    }
  }

  @ParameterizedTest
  @FieldSource(KINDS)
  void typesOnlyGainFieldsAtTheirEndAndEnumsGainNothing(SpecificRecord kind) throws IOException {
    Map<String, Schema> today = namedTypes(kind.getSchema());
    for (Schema released : released(kind.getSchema())) {
      for (Schema then : namedTypes(released).values()) {
        Schema now = today.get(then.getFullName());
        if (then.getType() == Schema.Type.ENUM) {
          assertThat(now.getEnumSymbols()).isEqualTo(then.getEnumSymbols());
        } else {
          assertThat(now.getFields())
              .map(Schema.Field::name)
              .startsWith(then.getFields().stream().map(Schema.Field::name).toArray(String[]::new));
        }
      }
    }
  }

  /** Returns the records and enums of a schema, however deep. */
  private static Map<String, Schema> namedTypes(Schema schema) {
    Map<String, Schema> types = new HashMap<>();
    switch (schema.getType()) {
      case RECORD -> {
        types.put(schema.getFullName(), schema);
        schema.getFields().forEach(it -> types.putAll(namedTypes(it.schema())));
      }
      case ENUM -> types.put(schema.getFullName(), schema);
      case ARRAY -> types.putAll(namedTypes(schema.getElementType()));
      case UNION -> schema.getTypes().forEach(it -> types.putAll(namedTypes(it)));
      default -> {}
    }
    return types;
  }

  private static List<?> incompatibilities(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  private static List<Schema> released(Schema today) throws IOException {
    List<Schema> versions = new ArrayList<>();
    while (true) {
      String name = "/released/%s.%d.avsc".formatted(today.getName(), versions.size() + 1);
      try (InputStream file = ReleasedSchemasTest.class.getResourceAsStream(name)) {
        if (file == null) {
          return versions;
        }
        versions.add(new Schema.Parser().parse(file));
      }
    }
  }

  @ParameterizedTest
  @FieldSource(KINDS)
  void anEventMadeAsAReleasedProgramWouldMakeItHasTheDefaultsOfLaterFields(SpecificRecord kind)
      throws Exception {
    for (Schema released : released(kind.getSchema())) {
      for (Schema type : namedTypes(released).values()) {
        if (type.getType() == Schema.Type.RECORD) {
          assertLaterFieldsHaveDefaults(EventModel.generatedClass(type), type.getFields().size());
        }
      }
    }
  }

  private static void assertLaterFieldsHaveDefaults(Class<?> type, int known) throws Exception {
    var blank = (SpecificRecord) type.getConstructor().newInstance();
    List<Schema.Field> fields = blank.getSchema().getFields();
    Object[] values =
        fields.stream()
            .limit(known)
            .map(it -> it.schema().getLogicalType() != null ? Instant.EPOCH : blank.get(it.pos()))
            .toArray();
    Object constructed =
        Stream.of(type.getConstructors())
            .filter(it -> it.getParameterCount() == known)
            .findFirst()
            .orElseThrow()
            .newInstance(values);
    for (Object event : List.of(constructed, blank)) {
      for (Schema.Field later : fields.subList(known, fields.size())) {
        assertThat(((SpecificRecord) event).get(later.pos()))
            .as(later.name())
            .isEqualTo(later.defaultVal() == JsonProperties.NULL_VALUE ? null : later.defaultVal());
      }
    }
  }
}
