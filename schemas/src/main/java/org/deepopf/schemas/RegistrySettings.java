package org.deepopf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** The registry client's settings, under Confluent's names, checked once. */
final class RegistrySettings {
  private static final String PREFIX = "schema.registry.";

  private final Map<String, ?> given;
  private final List<String> urls = new ArrayList<>();
  private final List<String> secrets = new ArrayList<>();
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final boolean autoRegister;

  RegistrySettings(Map<String, ?> settings) {
    given = new HashMap<>(settings);
    Optional<String> userInfo = text("basic.auth.user.info");
    for (String url : text("url").orElse("").split(",", -1)) {
      URI uri = parse(url.strip());
      String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
      urls.add(
          uri.getScheme() + "://" + uri.getHost() + port + uri.getRawPath().replaceAll("/+$", ""));
      userInfo = userInfo.or(() -> Optional.ofNullable(uri.getUserInfo()));
    }
    authorize(userInfo, text("bearer.auth.token"));
    requireOneOf("basic.auth.credentials.source", "USER_INFO", "URL");
    requireOneOf("bearer.auth.credentials.source", "STATIC_TOKEN");
    requireOneOf("auto.register.schemas", "true", "false");
    autoRegister = text("auto.register.schemas").map(Boolean::parseBoolean).orElse(true);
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
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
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

  private static URI parse(String url) {
    // The URL is not repeated: it may hold a password.
    var invalid =
        new RegistryException(
            "The schema registry's URL cannot be used. Give one such as http://localhost:8081.");
    try {
      URI uri = new URI(url);
      if (uri.getHost() == null || uri.getPort() > 65535 || !url.matches("https?://.*")) {
        throw invalid;
      }
      return uri;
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
    Object value = given.containsKey(PREFIX + key) ? given.get(PREFIX + key) : given.get(key);
    return Optional.ofNullable(value).map(it -> it.toString().strip()).filter(it -> !it.isEmpty());
  }
}
