package org.deepopf.stream.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.deepopf.engine.InputException;
import org.jspecify.annotations.Nullable;

/** A read-only HTTP server with fixed routes, on threads of its own. */
public final class WebServer implements AutoCloseable {
  private static final int MOST_REQUESTS_AT_ONCE = 64;
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'";

  private final HttpServer server;
  private final String host;
  private final Gate gate;
  private final Map<String, Route> probes;
  private final Map<String, Route> routes;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0, MOST_REQUESTS_AT_ONCE, 1, TimeUnit.MINUTES, new SynchronousQueue<>());

  /** What a path answers. */
  public interface Route {
    Response get(Map<String, String> query) throws IOException;
  }

  /** An answer. */
  public record Response(int status, String type, byte[] body) {
    public static Response text(int status, String line) {
      return new Response(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
    }
  }

  /** Starts listening. The probes answer anyone, and the routes only those who pass the gate. */
  public WebServer(HttpSettings settings, Map<String, Route> probes, Map<String, Route> routes) {
    // A client that stalls gives its thread back after so many seconds.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
    this.routes = Map.copyOf(routes);
    this.probes = Map.copyOf(probes);
    gate = new Gate(settings);
    InetSocketAddress address = settings.address();
    host = address.getHostString();
    try {
      server = listen(address, settings.tls());
    } catch (IOException e) {
      throw new InputException(
          "Cannot listen on %s:%s (%s). Give another --http-port, or check --http-host."
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  private static HttpServer listen(InetSocketAddress address, @Nullable SSLContext tls)
      throws IOException {
    if (tls == null) {
      return HttpServer.create(address, 0);
    }
    HttpsServer secured = HttpsServer.create(address, 0);
    secured.setHttpsConfigurator(new HttpsConfigurator(tls));
    return secured;
  }

  /** Returns the address of its root, with the host as it was given. */
  public URI address() {
    return URI.create(
        "%s://%s:%s/"
            .formatted(
                server instanceof HttpsServer ? "https" : "http",
                host.contains(":") ? "[" + host + "]" : host,
                server.getAddress().getPort()));
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Response response = respond(exchange);
      var headers = exchange.getResponseHeaders();
      headers.set("Allow", "GET, HEAD");
      headers.set("Content-Type", response.type());
      headers.set("Content-Security-Policy", POLICY);
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cache-Control", "no-store");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(response.status(), -1);
      } else {
        exchange.sendResponseHeaders(response.status(), response.body().length);
        exchange.getResponseBody().write(response.body());
      }
    }
  }

  private Response respond(HttpExchange exchange) throws IOException {
    String path = String.valueOf(exchange.getRequestURI().getPath());
    Response refusal = probes.containsKey(path) ? null : gate.refusal(exchange);
    if (refusal != null) {
      return refusal;
    }
    String method = exchange.getRequestMethod();
    if (!method.equals("GET") && !method.equals("HEAD")) {
      return Response.text(405, "This server is read-only.");
    }
    Route route = probes.containsKey(path) ? probes.get(path) : routes.get(path);
    return route == null
        ? Response.text(404, "No such page. There are /, /metrics, /health/live and /health/ready.")
        : route.get(parse(exchange.getRequestURI().getRawQuery()));
  }

  private static Map<String, String> parse(@Nullable String query) {
    Map<String, String> values = new HashMap<>();
    for (String pair : query == null ? new String[0] : query.split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0) {
        values.put(pair.substring(0, equals), URLDecoder.decode(pair.substring(equals + 1), UTF_8));
      }
    }
    return values;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
