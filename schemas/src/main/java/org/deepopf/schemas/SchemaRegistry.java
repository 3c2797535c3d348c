package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.deepopf.schemas.RegistryHttp.Reply;

/**
 * A client of a registry that speaks Confluent's REST API, for {@link EventSerde}. Any number of
 * threads and serdes may share one. No message of it holds a password or a token.
 */
public final class SchemaRegistry {
  private static final int SUBJECT_NOT_FOUND = 40401;
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final int MOST_REFERENCES = 64;
  private static final Duration HASTE = Duration.ofSeconds(10);

  /** The start of a subject that names its context, as in {@code :.west:load-snapshots-value}. */
  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

  private final RegistrySettings settings;
  private final RegistryHttp http;
  private volatile long hastyUntilNanos = System.nanoTime();

  private SchemaRegistry(RegistrySettings settings) {
    this.settings = settings;
    this.http = new RegistryHttp(settings);
  }

  /**
   * Returns a client with default settings. Several URLs, with commas between, are tried in turn.
   */
  public static SchemaRegistry at(String url) {
    return configured(Map.of("schema.registry.url", url));
  }

  /**
   * Returns a client with settings named as for Confluent's Java client, such as {@code
   * schema.registry.url}, {@code basic.auth.user.info}, {@code bearer.auth.token}, {@code
   * schema.registry.ssl.truststore.location} and {@code auto.register.schemas}. Other keys are
   * ignored, so a Kafka client's settings can be passed whole.
   *
   * @throws RegistryException if a setting cannot be used
   */
  public static SchemaRegistry configured(Map<String, ?> settings) {
    return new SchemaRegistry(new RegistrySettings(settings));
  }

  /**
   * Checks that a schema registry answers, and accepts the credentials.
   *
   * @throws RegistryException if not
   */
  public void check() {
    Reply reply = http.get("/schemas/types");
    // An account may be confined to its own subjects, and old registries lack this route.
    boolean answered = reply.ok() ? reply.body().isArray() : reply.errorCode() != 0;
    if (reply.status() == 401 || !answered) {
      throw refusal("list its schema types", reply);
    }
  }

  /**
   * Returns the keys of the given settings that this client heeds. The others have no effect on it.
   */
  public Set<String> settingsUsed() {
    return settings.used();
  }

  /** Returns the registry's address, without credentials. */
  @Override
  public String toString() {
    return settings.address();
  }

  String subject(String topic, Schema schema) {
    return settings.strategy().subject(topic, schema);
  }

  /** Returns the id of a schema under a subject, and registers it if the settings allow. */
  int idOf(String subject, Schema schema) {
    String path = "/subjects/" + escape(subject);
    JsonNode request = JsonNodeFactory.instance.objectNode().put("schema", portable(schema));
    Reply reply = http.post(settings.autoRegister() ? path + "/versions" : path, request);
    if (reply.ok() && reply.body().path("id").isInt()) {
      return reply.body().path("id").intValue();
    }
    if (reply.errorCode() == SUBJECT_NOT_FOUND || reply.errorCode() == SCHEMA_NOT_FOUND) {
      throw new RegistryException(
          "The schema registry at %s does not hold this release's %s under %s. Register it, or set auto.register.schemas=true."
              .formatted(this, schema.getName(), subject));
    }
    throw refusal("take " + schema.getName() + " under " + subject, reply);
  }

  /** Returns a writer's schema. Only the registry's own word that it has no such id rejects. */
  Schema schemaOf(SchemaKey key, String subject) {
    String path =
        key.guid() != null
            ? "/schemas/guids/" + key.guid()
            : "/schemas/ids/"
                + key.id()
                + (key.topic().isEmpty() ? "" : "?subject=" + escape(subject));
    // A follower may not have heard of a new schema yet. But a flood of made-up ids must not wait
    // for each.
    Reply reply =
        http.getInsisting(path, SCHEMA_NOT_FOUND, hastyUntilNanos - System.nanoTime() > 0);
    if (reply.errorCode() == SCHEMA_NOT_FOUND) {
      hastyUntilNanos = System.nanoTime() + HASTE.toNanos();
      throw new InvalidEventException(
          "The schema registry does not know the schema "
              + key
              + ". Check that the producer uses the same registry.");
    }
    var parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    return parse(key, reply, parser, new HashSet<>());
  }

  private Schema parse(SchemaKey key, Reply reply, Schema.Parser parser, Set<String> referenced) {
    JsonNode body = reply.body();
    if (!reply.ok() || !body.path("schema").isTextual()) {
      throw refusal("give the schema with " + key, reply);
    }
    String format = body.path("schemaType").asText("AVRO");
    if (!format.equals("AVRO")) {
      throw unreadable(key, "is " + RegistryHttp.oneLine(format) + ", not Avro");
    }
    for (JsonNode reference : body.path("references")) {
      String subject =
          inContextOf(body.path("subject").asText(), reference.path("subject").asText());
      String path =
          "/subjects/%s/versions/%d?deleted=true"
              .formatted(escape(subject), reference.path("version").asLong());
      if (referenced.add(path)) {
        if (referenced.size() > MOST_REFERENCES) {
          throw unreadable(key, "refers to more than " + MOST_REFERENCES + " others");
        }
        parse(key, http.get(path), parser, referenced);
      }
    }
    try {
      return parser.parse(body.path("schema").textValue());
    } catch (RuntimeException | StackOverflowError e) {
      throw unreadable(key, "is not valid Avro");
    }
  }

  /** A reference that names no context is in that of the schema which makes it. */
  private static String inContextOf(String referrer, String subject) {
    Matcher context = CONTEXT.matcher(referrer);
    return context.lookingAt() && !CONTEXT.matcher(subject).lookingAt()
        ? context.group() + subject
        : subject;
  }

  private static InvalidEventException unreadable(SchemaKey key, String why) {
    return new InvalidEventException("The schema with " + key + " " + why + ".");
  }

  private RegistryException refusal(String action, Reply reply) {
    String remedy =
        switch (reply.status()) {
          case 401 -> "Check basic.auth.user.info or bearer.auth.token.";
          case 403 -> "Check the credentials, and what they are allowed to do.";
          case 409 -> "The subject holds an incompatible schema: use another topic, or remove it.";
          default -> "Check that the URL is that of a schema registry.";
        };
    return new RegistryException(
        "The schema registry at %s would not %s (%s). %s"
            .formatted(this, action, http.describe(reply), remedy));
  }

  /** Leaves out the hints for Java's code generator, so that the text equals the .avsc file's. */
  private static String portable(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  private static String escape(String subject) {
    return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
