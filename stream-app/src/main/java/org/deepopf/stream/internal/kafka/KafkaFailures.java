package org.deepopf.stream.internal.kafka;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnsupportedSaslMechanismException;
import org.deepopf.engine.InputException;

/** Turns what Kafka's clients throw into one line that names the remedy, and holds no secret. */
public final class KafkaFailures {
  private static final int MAX_CAUSES = 20;

  private KafkaFailures() {}

  /** Returns the error to show. It has no cause, since a cause's message may quote a password. */
  public static InputException explain(KafkaSettings settings, Throwable failure) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    String kafka = "Kafka at " + settings.redact(settings.bootstrap());
    for (Throwable cause : causes) {
      String message = settings.redact(String.valueOf(cause.getMessage())).replaceFirst("\\.$", "");
      String explanation = explain(kafka, cause, message);
      if (!explanation.isEmpty()) {
        return new InputException(explanation);
      }
    }
    Throwable root = causes.get(causes.size() - 1);
    return new InputException(kafka + " cannot be used: " + settings.redact(root.toString()));
  }

  private static String explain(String kafka, Throwable cause, String message) {
    // The parser of this setting quotes the word that it stumbled on, which may be the password.
    if (message.toLowerCase(Locale.ROOT).contains("jaas")) {
      return "sasl.jaas.config is missing or malformed. Write it as"
          + " org.apache.kafka.common.security.scram.ScramLoginModule required username=\"NAME\""
          + " password=\"PASSWORD\";";
    }
    if (cause instanceof SslAuthenticationException) {
      return kafka
          + " failed the TLS handshake. Check ssl.truststore.location, and that the host's name is"
          + " in its certificate.";
    }
    if (cause instanceof UnsupportedSaslMechanismException) {
      return kafka + " refused the login (" + message + "). Check sasl.mechanism.";
    }
    if (cause instanceof AuthenticationException) {
      return kafka + " refused the login. Check the user name and password in sasl.jaas.config.";
    }
    if (cause instanceof AuthorizationException) {
      return kafka + " denied access (" + message + "). Check this account's ACLs.";
    }
    if (cause instanceof RecordTooLargeException) {
      return kafka
          + " refused a record for its size ("
          + message
          + "). Raise the topic's max.message.bytes and the setting max.request.size.";
    }
    if (cause instanceof TimeoutException) {
      return kafka
          + " did not answer in time. Check that it is up, that security.protocol suits that port,"
          + " and that its advertised addresses can be reached.";
    }
    if (cause instanceof ConfigException || message.startsWith("Failed to load")) {
      return "Kafka's settings cannot be used: " + message + ".";
    }
    return "";
  }
}
