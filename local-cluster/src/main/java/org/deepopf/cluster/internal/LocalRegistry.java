package org.deepopf.cluster.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A schema registry for Avro that speaks Confluent's REST API, on loopback. */
public final class LocalRegistry implements AutoCloseable {
  private static final int REQUEST_BYTES = 1 << 20;
  private static final int THREADS = 16;
  private static final String ACCEPTED_TYPES =
      "application/(json|octet-stream|vnd\\.schemaregistry(\\.v1)?\\+json)\\s*(;.*)?";
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    // The JDK's server has no other way to be told. Without the first, each call waits 40 ms
    // for an acknowledgement. Without the second, a client that stalls keeps a thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
  }

  private final RegistryApi api;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  private LocalRegistry(RegistryApi api, HttpServer server) {
    this.api = api;
    this.server = server;
  }

  /** Starts on a port, or any free one for 0, with the schemas that the folder holds. */
  public static LocalRegistry start(Path folder, int port) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw ClusterFolder.unusable(folder, e);
    }
    var api = new RegistryApi(new SchemaStore(folder.resolve("schemas.json")));
    InetSocketAddress address = Ports.address(Ports.claim(port, "registry"));
    try {
      var registry = new LocalRegistry(api, HttpServer.create(address, 0));
      registry.server.createContext("/", registry::handle);
      registry.server.setExecutor(registry.threads);
      registry.server.start();
      return registry;
    } catch (IOException e) {
      throw Ports.busy(address.getPort(), "registry", e);
    }
  }

  /** Returns the address to give to clients. */
  public String url() {
    return "http://" + Ports.HOST + ":" + server.getAddress().getPort();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        reply(exchange, 200, api.answer(read(exchange)));
      } catch (ApiError e) {
        refuse(exchange, e);
      } catch (StackOverflowError e) {
        refuse(exchange, ApiError.invalidSchema("its types refer to one another too deeply."));
      } catch (RuntimeException e) {
        refuse(exchange, new ApiError(500, e.toString()));
      }
    }
  }

  private static ApiRequest read(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(REQUEST_BYTES + 1);
    if (body.length > REQUEST_BYTES) {
      throw new ApiError(413, "A request has at most 1 MiB.");
    }
    // A web page may post to loopback unasked, but not with one of these types.
    String type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"));
    if (body.length > 0 && !type.toLowerCase(Locale.ROOT).matches(ACCEPTED_TYPES)) {
      throw new ApiError(415, "Send Content-Type: application/vnd.schemaregistry.v1+json.");
    }
    return ApiRequest.of(exchange.getRequestMethod(), exchange.getRequestURI(), body);
  }

  private static void refuse(HttpExchange exchange, ApiError error) throws IOException {
    String message = String.valueOf(error.getMessage());
    reply(exchange, error.status(), Map.of("error_code", error.code(), "message", message));
  }

  private static void reply(HttpExchange exchange, int status, Object answer) throws IOException {
    byte[] body = JSON.writeValueAsBytes(answer);
    exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  /** Stops, and waits for a write under way, so that a successor reads the whole file. */
  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
    try {
      threads.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
