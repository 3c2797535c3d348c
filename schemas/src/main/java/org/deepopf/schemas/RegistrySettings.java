package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** The registry client's settings, under Confluent's names, checked once. */
final class RegistrySettings {
  private static final String PREFIX = "schema.registry.";
  private static final String STRATEGY = "value.subject.name.strategy";

  /** The scheme, the login, the host with its port, and the path. */
  private static final Pattern URL =
      Pattern.compile(
          "(https?://)(?:([^/@]*)@)?((?:[\\w.-]+|\\[[\\w:.%]+])(?::(\\d{1,5}))?):?(/[^?#]*)?(?:[?#].*)?");

  private final Map<String, ?> given;
  private final List<String> urls = new ArrayList<>();
  private final List<String> secrets = new ArrayList<>();
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();
  private final boolean autoRegister;
  private final SubjectStrategy strategy;

  RegistrySettings(Map<String, ?> settings) {
    given = new HashMap<>(settings);
    Optional<String> userInfo = text("basic.auth.user.info");
    for (String url : text("url").orElse("").split(",", -1)) {
      Matcher parts = parse(url.strip());
      urls.add(
          parts.group(1)
              + parts.group(3)
              + Objects.requireNonNullElse(parts.group(5), "").replaceAll("/+$", ""));
      userInfo =
          userInfo.or(
              () ->
                  Optional.ofNullable(parts.group(2))
                      .map(it -> URLDecoder.decode(it.replace("+", "%2B"), UTF_8)));
    }
    authorize(userInfo, text("bearer.auth.token"));
    requireOneOf("basic.auth.credentials.source", "USER_INFO", "URL");
    requireOneOf("bearer.auth.credentials.source", "STATIC_TOKEN");
    requireOneOf("auto.register.schemas", "true", "false");
    autoRegister = text("auto.register.schemas").map(Boolean::parseBoolean).orElse(true);
    Optional<SubjectStrategy> named = text(STRATEGY).flatMap(SubjectStrategy::named);
    if (named.isEmpty()) {
      used.removeAll(List.of(STRATEGY, PREFIX + STRATEGY));
    }
    strategy = named.orElse(SubjectStrategy.TOPIC);
  }

  SubjectStrategy strategy() {
    return strategy;
  }

  /** Returns the given keys that have been read so far. */
  Set<String> used() {
    return Set.copyOf(used);
  }

  List<String> urls() {
    return urls;
  }

  String address() {
    return String.join(",", urls);
  }

  Map<String, String> headers() {
    return headers;
  }

  boolean autoRegister() {
    return autoRegister;
  }

  Duration connectTimeout() {
    return Duration.ofMillis(number("http.connect.timeout.ms", 2000, 1));
  }

  Duration readTimeout() {
    return Duration.ofMillis(number("http.read.timeout.ms", 5000, 1));
  }

  int maxRetries() {
    return number("max.retries", 3, 0);
  }

  int firstWaitMs() {
    return number("retries.wait.ms", 250, 0);
  }

  int longestWaitMs() {
    return number("retries.max.wait.ms", 5000, 0);
  }

  /** Returns text from elsewhere with our credentials taken out. */
  String redact(String text) {
    String safe = text;
    for (String secret : secrets) {
      safe = secret.isEmpty() ? safe : safe.replace(secret, "[hidden]");
    }
    return safe;
  }

  /** Returns the stores under {@code schema.registry.ssl.}, read as Kafka reads its own. */
  Optional<SSLContext> tls() {
    Map<String, Object> ssl =
        given.entrySet().stream()
            .filter(it -> it.getKey().startsWith(PREFIX + "ssl."))
            .collect(
                Collectors.toMap(
                    it -> it.getKey().substring(PREFIX.length()), Map.Entry::getValue));
    if (ssl.isEmpty()) {
      return Optional.empty();
    }
    try (var factory = new DefaultSslEngineFactory()) {
      ConfigDef known = new ConfigDef().withClientSslSupport();
      ssl.keySet().stream()
          .filter(known.names()::contains)
          .filter(it -> !it.startsWith("ssl.endpoint."))
          .forEach(it -> used.add(PREFIX + it));
      factory.configure(known.parse(ssl));
      return Optional.of(factory.sslContext());
    } catch (KafkaException e) {
      throw new RegistryException(
          "The settings under schema.registry.ssl cannot be used: "
              + RegistryHttp.oneLine(String.valueOf(e.getMessage()))
              + ". Check each store's location, type and password.");
    }
  }

  private void authorize(Optional<String> userInfo, Optional<String> token) {
    if (userInfo.isPresent() && token.isPresent()) {
      throw new RegistryException(
          "The schema registry has both a password and bearer.auth.token. Set only one.");
    }
    userInfo.ifPresent(
        it -> {
          String encoded = Base64.getEncoder().encodeToString(it.getBytes(UTF_8));
          secrets.addAll(List.of(encoded, it.substring(it.indexOf(':') + 1)));
          headers.put("Authorization", "Basic " + encoded);
        });
    token.ifPresent(secrets::add);
    header("bearer.auth.token", "Authorization", "Bearer ");
    header("bearer.auth.logical.cluster", "target-sr-cluster", "");
    header("bearer.auth.identity.pool.id", "Confluent-Identity-Pool-Id", "");
  }

  private void header(String key, String name, String prefix) {
    Optional<String> value = text(key);
    if (value.isPresent() && !value.get().matches("\\p{Graph}+")) {
      throw new RegistryException(key + " may hold only printable ASCII, with no spaces.");
    }
    value.ifPresent(it -> headers.put(name, prefix + it));
  }

  private static Matcher parse(String url) {
    // The URL is not repeated: it may hold a password.
    var invalid =
        new RegistryException(
            "The schema registry's URL cannot be used. Give one such as http://localhost:8081.");
    try {
      boolean plainName = new URI(url).getHost() != null;
      Matcher parts = URL.matcher(url);
      if (!parts.matches()
          || (parts.group(4) != null && Integer.parseInt(parts.group(4)) > 65535)
          || !(plainName || parts.group(3).contains("_"))) {
        throw invalid;
      }
      if (!plainName && url.startsWith("https")) {
        throw new RegistryException(
            "Java cannot verify a certificate for a host with an underscore in its name. Give the"
                + " schema registry another name.");
      }
      return parts;
    } catch (URISyntaxException e) {
      throw invalid;
    }
  }

  private void requireOneOf(String key, String... allowed) {
    Optional<String> value = text(key);
    if (value.isPresent() && Stream.of(allowed).noneMatch(value.get()::equalsIgnoreCase)) {
      throw new RegistryException(key + " must be " + String.join(" or ", allowed) + ".");
    }
  }

  private int number(String key, int fallback, int least) {
    String value = text(key).orElse(Integer.toString(fallback));
    if (!value.matches("\\d{1,9}") || Integer.parseInt(value) < least) {
      throw new RegistryException(
          String.format(Locale.ROOT, "%s must be a whole number of %d or more.", key, least));
    }
    return Integer.parseInt(value);
  }

  /** Like Confluent's client, takes each key with or without the prefix. */
  private Optional<String> text(String key) {
    String spelt = given.containsKey(PREFIX + key) ? PREFIX + key : key;
    Object value = given.get(spelt);
    if (value != null) {
      used.add(spelt);
    }
    return Optional.ofNullable(value).map(it -> it.toString().strip()).filter(it -> !it.isEmpty());
  }
}
