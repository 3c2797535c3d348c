package org.deepopf.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;

/** Calls to the registry: each with a deadline, tried on every URL, and again after a backoff. */
final class RegistryHttp {
  private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int REPLY_BYTES = 8 << 20;
  private static final int QUOTED_CHARACTERS = 200;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** An answer. Its body is a missing node if it was not JSON. */
  record Reply(int status, JsonNode body) {
    boolean ok() {
      return status == 200;
    }

    int errorCode() {
      return ok() ? 0 : body.path("error_code").asInt();
    }

    boolean worthRetrying() {
      return status >= 500 || status == 408 || status == 429;
    }
  }

  private final RegistrySettings settings;
  private final HttpClient client;
  private final Duration deadline;
  private final int maxRetries;
  private final int firstWaitMs;
  private final int longestWaitMs;
  private volatile int lastGoodUrl;

  RegistryHttp(RegistrySettings settings) {
    this.settings = settings;
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(settings.connectTimeout());
    settings.tls().ifPresent(builder::sslContext);
    client = builder.build();
    deadline = settings.connectTimeout().plus(settings.readTimeout());
    maxRetries = settings.maxRetries();
    firstWaitMs = settings.firstWaitMs();
    longestWaitMs = settings.longestWaitMs();
  }

  Reply get(String path) {
    return call("GET", path, BodyPublishers.noBody());
  }

  Reply post(String path, JsonNode body) {
    return call("POST", path, BodyPublishers.ofString(body.toString()));
  }

  /**
   * Accepts an error code only once every URL that answers has given it again and again.
   *
   * @param hasty whether to ask just twice, with no pause
   */
  Reply getInsisting(String path, int errorCode, boolean hasty) {
    Reply reply = get(path);
    int urls = settings.urls().size();
    int rounds = hasty ? 1 : Math.max(1, maxRetries);
    try {
      for (int call = 0; call < rounds * urls && reply.errorCode() == errorCode; call++) {
        Thread.sleep(hasty || call % urls > 0 ? 0 : waitMs(1 + call / urls));
        try {
          Reply again =
              send("GET", settings.urls().get(call % urls), path, BodyPublishers.noBody());
          reply = again.ok() ? again : reply;
        } catch (TimeoutException | ExecutionException down) {
          // The word of those that do answer stands.
        }
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    return reply;
  }

  /** Returns a reply's status and message, fit to be shown. */
  String describe(Reply reply) {
    String message = oneLine(settings.redact(reply.body().path("message").asText()));
    return "HTTP " + reply.status() + (message.isEmpty() ? "" : ": " + message);
  }

  /** Returns text from elsewhere as part of one short line. */
  static String oneLine(String text) {
    String cut =
        text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "…" : text;
    return cut.replaceAll("\\p{Cc}+", " ");
  }

  private Reply call(String method, String path, BodyPublisher body) {
    int urls = settings.urls().size();
    String failure = "";
    try {
      for (int round = 0; round <= maxRetries; round++) {
        Thread.sleep(waitMs(round));
        int first = lastGoodUrl;
        for (int i = 0; i < urls; i++) {
          int url = (first + i) % urls;
          try {
            Reply reply = send(method, settings.urls().get(url), path, body);
            if (!reply.worthRetrying()) {
              lastGoodUrl = url;
              return reply;
            }
            failure = describe(reply);
          } catch (TimeoutException e) {
            failure = "no answer in " + deadline.toMillis() + " ms";
          } catch (ExecutionException e) {
            failure = describeTransient(e);
          }
        }
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    throw new RegistryUnavailableException(
        "The schema registry at %s cannot be reached (%s). Check the URL, and that it is running."
            .formatted(settings.address(), failure));
  }

  /** Doubles with each round, and is jittered so that clients do not return all at once. */
  private long waitMs(int round) {
    long ceiling =
        round == 0 ? 0 : Math.min(longestWaitMs, (long) firstWaitMs << Math.min(round - 1, 30));
    return ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
  }

  /** The deadline covers the body too, which a request's own time-out does not. */
  private Reply send(String method, String url, String path, BodyPublisher body)
      throws InterruptedException, ExecutionException, TimeoutException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(reachable(url) + path))
            .method(method, body)
            .header("Content-Type", CONTENT_TYPE)
            .header("Accept", CONTENT_TYPE + ", application/json");
    settings.headers().forEach(request::header);
    var received = new ByteArrayOutputStream();
    var tooLong = new CompletableFuture<Void>();
    var response =
        client.sendAsync(
            request.build(),
            BodyHandlers.ofByteArrayConsumer(
                chunk -> {
                  if (received.size() > REPLY_BYTES) {
                    tooLong.completeExceptionally(new IOException("its answer is over 8 MiB"));
                  } else {
                    chunk.ifPresent(received::writeBytes);
                  }
                }));
    try {
      CompletableFuture.anyOf(tooLong, response).get(deadline.toMillis(), TimeUnit.MILLISECONDS);
      return new Reply(response.get().statusCode(), parse(received.toByteArray()));
    } finally {
      response.cancel(true);
    }
  }

  /**
   * Java's client refuses a name with an underscore, as containers often have, so it gets the
   * address.
   */
  private static String reachable(String url) throws ExecutionException {
    URI uri = URI.create(url);
    if (uri.getHost() != null) {
      return url;
    }
    String name = uri.getRawAuthority().replaceFirst(":\\d*$", "");
    try {
      String address = InetAddress.getAllByName(name)[0].getHostAddress();
      return url.replace(
          "//" + name, "//" + (address.contains(":") ? "[" + address + "]" : address));
    } catch (UnknownHostException e) {
      throw new ExecutionException(new IOException("unknown host"));
    }
  }

  private static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  /** Returns why a call failed, or throws if waiting cannot mend it. */
  private String describeTransient(ExecutionException failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException) {
        throw new RegistryException(
            "The certificate of the schema registry at %s is not trusted, or is for another host. Check schema.registry.ssl.truststore.location."
                .formatted(settings.address()));
      }
      last = cause;
    }
    return failure.getCause() instanceof ConnectException || last.getMessage() == null
        ? "no connection"
        : oneLine(settings.redact(last.getMessage()));
  }
}
