package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** The ways in which a record names its schema, as Confluent's serializers write them. */
class SchemaKeyTest {
  private static final LoadSnapshot SNAPSHOT = Events.snapshot(3);
  private static final String GUID = "00112233-4455-6677-8899-aabbccddeeff";
  private static final byte[] BY_GUID = HexFormat.of().parseHex("01" + GUID.replace("-", ""));
  private static final byte[] BY_ID = {0, 0, 0, 0, 7};
  private static final HttpHandler OURS = schema(LoadSnapshot.getClassSchema().toString());

  private static HttpHandler schema(String text) {
    return exchange -> {
      try (exchange) {
        byte[] bytes =
            JsonNodeFactory.instance.objectNode().put("schema", text).toString().getBytes(UTF_8);
        exchange.sendResponseHeaders(200, bytes.length);
        exchange.getResponseBody().write(bytes);
      }
    };
  }

  private static byte[] value(byte[] prefix) {
    AvroOutput out = new AvroOutput();
    out.start(0);
    ValueWriter.of(SNAPSHOT.getSchema()).write(SNAPSHOT, out);
    byte[] bytes = out.toBytes();
    return ByteBuffer.allocate(prefix.length + bytes.length - 5)
        .put(prefix)
        .put(bytes, 5, bytes.length - 5)
        .array();
  }

  private static Headers header(byte[] value) {
    return new RecordHeaders().add("__value_schema_id", value);
  }

  private static EventSerde<LoadSnapshot> serde(ScriptedRegistry server) {
    return new EventSerde<>(LoadSnapshot.class, SchemaRegistry.at(server.url()));
  }

  @Test
  void anIdOrAGuidMayStandInAHeaderOrBeforeTheBody() throws IOException {
    try (var server = ScriptedRegistry.plain(OURS)) {
      var reader = serde(server).deserializer();
      for (byte[] key : List.of(BY_GUID, BY_ID)) {
        assertThat(reader.deserialize("a b", header(key), value(new byte[0]))).isEqualTo(SNAPSHOT);
        assertThat(reader.deserialize("a b", header(null), value(key))).isEqualTo(SNAPSHOT);
      }
      assertThat(server.calls)
          .map(it -> it.getRequestURI().toString())
          .containsExactly("/schemas/guids/" + GUID, "/schemas/ids/7?subject=a%20b-value");
    }
  }

  @Test
  void oneIdMayBeAnotherSchemaInTheContextOfAnotherTopic() throws IOException {
    try (var server = ScriptedRegistry.plain(schema("\"int\""), OURS)) {
      var serde = serde(server);
      assertThatThrownBy(() -> serde.decode("one", new RecordHeaders(), value(BY_ID)))
          .isInstanceOf(InvalidEventException.class);
      assertThat(serde.decode("other", new RecordHeaders(), value(BY_ID))).isEqualTo(SNAPSHOT);
    }
  }

  @Test
  void aHeaderLeftOverFromAnotherRecordDoesNotHideThePrefix() throws IOException {
    try (var server = ScriptedRegistry.plain(schema("\"int\""), OURS)) {
      var serde = serde(server);
      assertThat(serde.decode("t", header(BY_GUID), value(BY_ID))).isEqualTo(SNAPSHOT);
      assertThatThrownBy(() -> serde.decode("t", header(new byte[] {1, 2}), value(new byte[0])))
          .isInstanceOf(InvalidEventException.class)
          .hasMessageContaining("wire format");
    }
  }
}
