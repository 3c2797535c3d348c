package org.deepopf.stream.internal.telemetry;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvNumbers;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.TimedControl;
import org.deepopf.schemas.TimedForecast;
import org.deepopf.schemas.TimedOffer;
import org.deepopf.stream.internal.events.ValueForms;
import org.deepopf.stream.internal.topology.Input;

/** Reads a reading as Avro, or as the JSON that Kafka Connect and MQTT bridges send. */
public final class ReadingDecoder {
  private static final int JSON_BYTES = 64 << 10;
  private static final int JSON_DEPTH = 16;

  // Seconds taken for milliseconds fall before the first, and microseconds after the second.
  private static final Instant EARLIEST = Instant.parse("1971-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?\\d{1,99}(\\.\\d{0,99})?([eE][+-]?\\d{1,3})?");
  private static final Pattern MILLISECONDS = Pattern.compile("\\d{1,18}");
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(JSON_DEPTH).build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final EventSerde<TelemetryReading> avro;

  public ReadingDecoder(SchemaRegistry registry) {
    avro = new EventSerde<>(TelemetryReading.class, registry);
  }

  /** Returns the reading, or throws {@link InputException} with the reason to reject it. */
  public TelemetryReading decode(Input input) {
    byte[] value = input.value();
    TelemetryReading reading;
    try {
      reading =
          value == null || ValueForms.isAvro(value, input.headers())
              ? avro.decode(input.source().topic(), input.headers(), value)
              : fromJson(value);
    } catch (InvalidEventException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    if (!isPlausible(reading.getTime())) {
      throw new InputException(
          "The reading's time is "
              + reading.getTime()
              + ". Send ISO 8601, or milliseconds since 1970.");
    }
    return reading;
  }

  static boolean isPlausible(Instant time) {
    return !time.isBefore(EARLIEST) && !time.isAfter(LATEST);
  }

  private static TelemetryReading fromJson(byte[] value) {
    if (value.length > JSON_BYTES) {
      throw new InputException(
          "The reading has " + value.length + " bytes, and the limit is " + JSON_BYTES + ".");
    }
    JsonNode json;
    try {
      json = JSON.readTree(value);
    } catch (IOException e) {
      throw notAnObject();
    }
    // Connect's JsonConverter wraps the object, unless schemas.enable is false.
    JsonNode fields = json.has("schema") && json.has("payload") ? json.path("payload") : json;
    if (!fields.isObject()) {
      throw notAnObject();
    }
    String tag = name("tag", fields.path("tag"));
    Quality quality = quality(fields.path("quality"));
    boolean needsValue = quality == Quality.GOOD && !ReservedTags.has(tag);
    return new TelemetryReading(
        name("gridId", fields.path("gridId")),
        tag,
        time("time", fields.path("time")),
        value(fields.path("value"), needsValue),
        quality,
        tag.equals(ReservedTags.OFFER) ? offer(fields.path("offer")) : null,
        tag.equals(ReservedTags.FORECAST) ? forecast(fields.path("forecast")) : null,
        tag.equals(ReservedTags.CONTROL) ? control(fields.path("control")) : null);
  }

  /** An unknown field is refused, since a misspelt withdrawal would set what it should end. */
  private static TimedControl control(JsonNode control) {
    if (!control.isObject()) {
      throw unusable("control", control, "kind, id, validFrom and validUntil in an object");
    }
    String id = name("control.id", control.path("id"));
    String of = " for " + Messages.quote(id);
    TimedControl read =
        TimedControl.newBuilder()
            .setKind(name("control.kind" + of, control.path("kind")))
            .setId(id)
            .setValidFrom(time("control.validFrom" + of, control.path("validFrom")))
            .setValidUntil(time("control.validUntil" + of, control.path("validUntil")))
            .build();
    for (Map.Entry<String, JsonNode> given : control.properties()) {
      String key = given.getKey();
      String field = "control." + key + of;
      JsonNode value = given.getValue();
      if (value.isNull()) {
        continue;
      }
      switch (key) {
        case "kind", "id", "validFrom", "validUntil" -> {}
        case "withdraw" -> read.setWithdraw(flag(field, value));
        case "limitShare", "penalty", "maxMw", "price" -> read.put(key, number(field, value));
        case "branches", "generators" -> read.put(key, wholes(field, value, "a list of rows"));
        case "branchFactors", "generatorFactors" -> read.put(key, numbers(field, value));
        default ->
            throw new InputException(
                "The reading's control%s has the unknown field %s. Correct it, or send it beside the control."
                    .formatted(of, Messages.quote(key)));
      }
    }
    return read;
  }

  private static TimedForecast forecast(JsonNode forecast) {
    if (!forecast.isObject()) {
      throw unusable("forecast", forecast, "kind, validFrom, validUntil, ids and mw in an object");
    }
    if (!forecast.path("kind").isTextual()) {
      throw unusable("forecast.kind", forecast.path("kind"), ForecastKind.CHOICES);
    }
    JsonNode ids = forecast.path("ids");
    List<Integer> whole =
        forecast.hasNonNull("ids")
            ? wholes("forecast.ids", ids, "a list of buses' numbers or units' rows")
            : List.of();
    return new TimedForecast(
        forecast.path("kind").asText(),
        time("forecast.validFrom", forecast.path("validFrom")),
        time("forecast.validUntil", forecast.path("validUntil")),
        whole,
        numbers("forecast.mw", forecast.path("mw")));
  }

  private static TimedOffer offer(JsonNode offer) {
    if (!offer.isObject()) {
      throw unusable(
          "offer", offer, "generator, validFrom, validUntil, upToMw and price in an object");
    }
    JsonNode unit = offer.path("generator");
    int row = CsvNumbers.whole(unit.asText());
    if (row < 0) {
      throw unusable("offer.generator", unit, "the unit's row in the case");
    }
    String of = " for generator " + row;
    return new TimedOffer(
        row,
        time("offer.validFrom" + of, offer.path("validFrom")),
        time("offer.validUntil" + of, offer.path("validUntil")),
        numbers("offer.upToMw" + of, offer.path("upToMw")),
        numbers("offer.price" + of, offer.path("price")));
  }

  private static List<Double> numbers(String field, JsonNode list) {
    if (!list.isArray() || !list.valueStream().allMatch(ReadingDecoder::isNumber)) {
      throw unusable(field, list, "a list of numbers");
    }
    return list.valueStream().map(it -> value(it, true)).toList();
  }

  private static double number(String field, JsonNode number) {
    if (!isNumber(number)) {
      throw unusable(field, number, "a number");
    }
    return value(number, true);
  }

  private static boolean isNumber(JsonNode value) {
    return value.isNumber() || NUMBER.matcher(value.asText().strip()).matches();
  }

  private static List<Integer> wholes(String field, JsonNode list, String wanted) {
    List<Integer> whole = list.valueStream().map(it -> CsvNumbers.whole(it.asText())).toList();
    if (!list.isArray() || whole.stream().anyMatch(it -> it < 0)) {
      throw unusable(field, list, wanted);
    }
    return whole;
  }

  private static boolean flag(String field, JsonNode flag) {
    if (!flag.isBoolean()) {
      throw unusable(field, flag, "true or false");
    }
    return flag.booleanValue();
  }

  private static String name(String field, JsonNode name) {
    if (!name.isTextual() && !name.isIntegralNumber()) {
      throw unusable(field, name, "a string");
    }
    return name.asText();
  }

  private static Instant time(String field, JsonNode time) {
    if (time.isNumber() && time.canConvertToLong()) {
      return Instant.ofEpochMilli(time.longValue());
    }
    String text = time.asText().strip();
    if (MILLISECONDS.matcher(text).matches()) {
      return Instant.ofEpochMilli(Long.parseLong(text));
    }
    try {
      return IsoTimes.parse(text);
    } catch (DateTimeException e) {
      throw unusable(field, time, "ISO 8601, or milliseconds since 1970");
    }
  }

  /** What is not a number becomes NaN, which counts as a bad reading, and never zero. */
  private static double value(JsonNode value, boolean needed) {
    if (value.isBoolean()) {
      return value.booleanValue() ? 1 : 0;
    }
    if (value.isNumber()) {
      return value.doubleValue();
    }
    if (needed && value.isMissingNode()) {
      throw unusable("value", value, "a number");
    }
    String text = value.asText().strip();
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  private static Quality quality(JsonNode quality) {
    if (quality.isMissingNode() || quality.isNull()) {
      return Quality.GOOD;
    }
    try {
      return Quality.valueOf(quality.asText().strip().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw unusable("quality", quality, "GOOD, SUSPECT or BAD");
    }
  }

  private static InputException notAnObject() {
    return new InputException(
        "The reading is neither Avro nor one JSON object, with no field twice and at most "
            + JSON_DEPTH
            + " levels. Send gridId, tag, time and value.");
  }

  private static InputException unusable(String field, JsonNode given, String wanted) {
    String shown =
        given.isMissingNode()
            ? "missing"
            : Messages.quote(given.isTextual() ? given.asText() : given.toString());
    return new InputException("The reading's " + field + " is " + shown + ". Send " + wanted + ".");
  }
}
