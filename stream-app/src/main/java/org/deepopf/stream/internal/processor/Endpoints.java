package org.deepopf.stream.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.deepopf.stream.internal.console.Console;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.http.WebServer;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.http.WebServer.Route;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.situation.ResultFollower;
import org.deepopf.stream.internal.topology.DispatchSteps;

/** What a processor serves over HTTP: its probes, its metrics and the console. */
final class Endpoints implements AutoCloseable {
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

  private final ResultFollower follower;
  private final WebServer server;

  Endpoints(
      HttpSettings http,
      ResultFollower follower,
      Models models,
      Metrics metrics,
      Supplier<Health> health) {
    this.follower = follower;
    var routes = new HashMap<>(new Console(models, follower::situation, health).routes());
    routes.put(
        "/metrics", query -> new Response(200, PROMETHEUS, metrics.scrape().getBytes(UTF_8)));
    var probes =
        Map.of(
            "/health/live", probe(health, Health::live),
            "/health/ready", probe(health, Health::ready));
    server = new WebServer(http, probes, routes);
  }

  private static Route probe(Supplier<Health> health, Predicate<Health> passes) {
    return query -> {
      Health now = health.get();
      return Response.text(passes.test(now) ? 200 : 503, now.state());
    };
  }

  URI address() {
    return server.address();
  }

  /** Lets the console read the topics that these steps write. */
  void follow(DispatchSteps steps) {
    follower.start(steps);
  }

  @Override
  public void close() {
    server.close();
    follower.close();
  }
}
