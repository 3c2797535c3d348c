package org.deepopf.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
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
        var in = new AvroInput(PlainAvro.write(1, released, value, false), EventSerde.HEADER_BYTES);
        assertThat(Resolution.of(released, today).read(in)).isInstanceOf(kind.getClass());
        assertThat(in.remaining()).isZero();
      }
    }
  }

  @ParameterizedTest
  @FieldSource(KINDS)
  void todaysSchemaIsOnRecord(SpecificRecord kind) throws IOException {
    List<Schema> released = released(kind.getSchema());

    assertThat(released)
        .as(
            "Copy the schema to released/%s.%d.avsc",
            kind.getSchema().getName(), released.size() + 1)
        .map(SchemaNormalization::toParsingForm)
        .endsWith(SchemaNormalization.toParsingForm(kind.getSchema()));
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
    List<Schema.Field> fields = kind.getSchema().getFields();
    for (Schema released : released(kind.getSchema())) {
      int known = released.getFields().size();
      Object[] values =
          IntStream.range(0, known)
              .mapToObj(i -> fields.get(i).name().equals("time") ? Instant.EPOCH : kind.get(i))
              .toArray();
      Object constructed =
          Stream.of(kind.getClass().getConstructors())
              .filter(it -> it.getParameterCount() == known)
              .findFirst()
              .orElseThrow()
              .newInstance(values);
      for (Object event : List.of(constructed, kind.getClass().getConstructor().newInstance())) {
        for (Schema.Field later : fields.subList(known, fields.size())) {
          assertThat(((SpecificRecord) event).get(later.pos()))
              .as(later.name())
              .isEqualTo(new EventModel().getDefaultValue(later));
        }
      }
    }
  }
}
