package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Random;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingDecoderTest {
  private static final String PLAIN =
      "{'gridId':'g','tag':'t','time':'2026-01-02T03:04:05Z','value':1.5}";

  // JSON needs no registry, so none is ever called.
  private final ReadingDecoder decoder = new ReadingDecoder(SchemaRegistry.at("http://127.0.0.1"));

  private TelemetryReading decode(String json) {
    return decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PLAIN,
        "\uFEFF " + PLAIN + "\n",
        "{'schema':{'type':'struct'},'payload':" + PLAIN + "}",
        "{'gridId':'g','tag':'t','time':1767323045000,'value':'1.5','quality':'good','unit':'MW'}",
        "{'gridId':'g','tag':'t','time':'1767323045000','value':15e-1,'quality':null}",
        "{'gridId':'g','tag':'t','time':'2026-01-01T22:04:05-05','value':1.5}",
        "{'gridId':'g','tag':'t','time':'2026-01-02T08:34:05+05:30[Asia/Kolkata]','value':1.5}",
        "{'gridId':'g','tag':'t','time':'2026-01-02 03:04:05','value':1.5}",
        "{'gridId':'g','tag':'t','time':'2026-01-02T04:04:05.000+0100','value':1.5}"
      })
  void theUsualSpellingsGiveOneReading(String json) {
    assertThat(decode(json))
        .isEqualTo(
            new TelemetryReading(
                "g", "t", Instant.parse("2026-01-02T03:04:05Z"), 1.5, Quality.GOOD));
  }

  @Test
  void whatIsNoNumberIsNeverZero() {
    for (String value : new String[] {"null", "''", "'n/a'", "NaN", "[0]", "'1,5'"}) {
      assertThat(decode(PLAIN.replace("1.5", value)).getValue()).isNaN();
    }
    assertThat(decode(PLAIN.replace("1.5", "false")).getValue()).isZero();
    assertThat(decode("{'gridId':'g','tag':'heartbeat','time':1767323045000}").getTag())
        .isEqualTo("heartbeat");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'gridId':'g',|\"\"|gridId is missing",
        ",'value':1.5|\"\"|value is missing",
        "'2026-01-02T03:04:05Z'|1767323045|time is 1970-01-21",
        "'2026-01-02T03:04:05Z'|1767323045000000|milliseconds since 1970",
        "01-02T|02-30T|ISO 8601",
        "2026-01-02T|01/02/2026 |ISO 8601",
        "1.5|1.5,'quality':192|GOOD, SUSPECT or BAD",
        "1.5|1.5,'value':2|no field twice",
        "1.5}|1.5}{}|one JSON object",
        "1.5|[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]|16 levels"
      })
  void anUnusableReadingIsRefusedWithTheReason(String part, String replacement, String reason) {
    assertThatThrownBy(() -> decode(PLAIN.replace(part, replacement)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void damagedJsonIsReadOrRefused() {
    var random = new Random(5);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = PLAIN.replace('\'', '"').getBytes(UTF_8);
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        bytes[random.nextInt(1, bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : bytes[random.nextInt(bytes.length)];
      }
      try {
        assertThat(decode(bytes).getTime()).isAfter(Instant.EPOCH);
      } catch (InputException e) {
        assertThat(e.getMessage()).hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_900);
    assertThatThrownBy(() -> decode(PLAIN + " ".repeat(70_000)))
        .hasMessageContaining("limit is 65536");
  }

  private TelemetryReading decode(byte[] value) {
    return decode(value, new RecordHeaders());
  }

  private TelemetryReading decode(byte[] value, Headers headers) {
    return decoder.decode(new Input(new Source("t", 0, 0), 0, null, value, headers));
  }

  @Test
  void jsonStaysJsonWhenAHeaderNamesItsSchema() {
    byte[] json = PLAIN.replace('\'', '"').getBytes(UTF_8);
    assertThat(decode(json, new RecordHeaders().add("__value_schema_id", new byte[17])))
        .isEqualTo(decode(json));
  }
}
