package org.deepopf.cluster.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** A call to the registry. A place counts the parts of its path, from 0. */
record ApiRequest(String method, List<String> path, List<String> query, byte[] body) {
  private static final int SUBJECT_CHARACTERS = 255;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(100).build())
              .build());

  static ApiRequest of(String method, URI uri, byte[] body) {
    List<String> path =
        Stream.of(uri.getRawPath().split("/", -1))
            .filter(it -> !it.isEmpty())
            .map(it -> URLDecoder.decode(it.replace("+", "%2B"), UTF_8))
            .toList();
    String query = Objects.requireNonNullElse(uri.getQuery(), "");
    return new ApiRequest(method, path, List.of(query.split("&", -1)), body);
  }

  boolean flag(String name) {
    return parameter(name).toLowerCase(Locale.ROOT).equals("true");
  }

  String parameter(String name) {
    return query.stream()
        .filter(it -> it.startsWith(name + "="))
        .map(it -> it.substring(name.length() + 1))
        .findFirst()
        .orElse("");
  }

  String subject(int place) {
    String subject = path.get(place);
    if (subject.length() > SUBJECT_CHARACTERS
        || subject.chars().anyMatch(Character::isISOControl)) {
      throw new ApiError(42208, "A subject has at most 255 characters, and no control character.");
    }
    return subject;
  }

  int version(int place) {
    String text = path.get(place);
    if (text.equals("latest") || text.equals("-1")) {
      return SchemaStore.LATEST;
    }
    if (!text.matches("[1-9]\\d{0,9}") || Long.parseLong(text) > Integer.MAX_VALUE) {
      throw new ApiError(42202, "A version is a number from 1 to 2^31-1, or 'latest'.");
    }
    return Integer.parseInt(text);
  }

  int id(int place) {
    try {
      return Integer.parseInt(path.get(place));
    } catch (NumberFormatException e) {
      throw new ApiError(404, "A schema's id is a number.");
    }
  }

  JsonNode json() {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new ApiError(400, "The body is not JSON, or is nested more than 100 deep.");
    }
  }

  Schema schema() {
    JsonNode json = json();
    if (!json.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw ApiError.invalidSchema("this registry holds only Avro.");
    }
    if (!json.path("references").isEmpty()) {
      throw ApiError.invalidSchema("this registry takes no references. Inline the types.");
    }
    if (!json.path("schema").isTextual()) {
      throw ApiError.invalidSchema("the body has no string named 'schema'.");
    }
    String text = json.path("schema").textValue();
    try {
      JSON.readTree(text);
      return new Schema.Parser().parse(text);
    } catch (IOException | RuntimeException e) {
      throw ApiError.invalidSchema(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }
}
