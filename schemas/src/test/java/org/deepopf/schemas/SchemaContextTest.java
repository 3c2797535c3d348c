package org.deepopf.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.schemas.ScriptedRegistry.answer;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Id 1 is an array of Middle, which holds an Inner. Each context has both under the same subjects,
 * and the size of Inner tells which context was read.
 */
class SchemaContextTest {
  private static final Map<String, Integer> SIZES = Map.of("", 1, ":.west:", 2, ":.east:", 3);

  private static HttpHandler entry(String subject, String schema, String reference) {
    return answer(
        200,
        "{%s'schema':'%s','references':[%s]}"
            .formatted(
                subject == null ? "" : "'subject':'" + subject + "',",
                schema.replace("'", "\\'"),
                reference == null ? "" : "{'name':'n','subject':'" + reference + "','version':1}"));
  }

  private static HttpHandler version(String asked) {
    String subject = asked.replace(":.:", "");
    String context = subject.substring(0, subject.lastIndexOf(':') + 1);
    return subject.endsWith("middle")
        ? entry(
            subject,
            "{'type':'record','name':'Middle','fields':[{'name':'it','type':'Inner'}]}",
            "inner")
        : entry(subject, "{'type':'fixed','name':'Inner','size':" + SIZES.get(context) + "}", null);
  }

  @ParameterizedTest
  @CsvSource({
    "t-value,        middle,        1",
    ",               middle,        1",
    ":.west:t-value, middle,        2",
    ":.west:t-value, :.east:middle, 3",
    ":.west:t-value, :.:middle,     1",
    "t-value,        :.east:middle, 3"
  })
  void aReferenceIsSoughtInTheContextOfTheSchemaThatMakesIt(
      String subject, String reference, int size) throws IOException {
    try (var server =
        ScriptedRegistry.plain(
            entry(subject, "{'type':'array','items':'Middle'}", reference),
            call -> version(call.getRequestURI().getPath().split("/", -1)[2]).handle(call))) {
      Schema schema =
          SchemaRegistry.at(server.url()).schemaOf(new SchemaKey("t", 1, null), "t-value");

      assertThat(schema.getElementType().getField("it").schema().getFixedSize()).isEqualTo(size);
    }
  }
}
