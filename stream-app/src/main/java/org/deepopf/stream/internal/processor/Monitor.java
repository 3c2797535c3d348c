package org.deepopf.stream.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.deepopf.stream.internal.console.Console;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.deepopf.stream.internal.http.WebServer;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.CommitListener;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;

/** Feeds the metrics and the console from what has been committed, and from nothing else. */
final class Monitor implements CommitListener, AutoCloseable {
  /**
   * A transaction that a rebalance keeps open takes no more outcomes than this, which bounds
   * memory.
   */
  private static final int MOST_PENDING = 20_000;

  private final Metrics metrics;
  private final Console console;
  private final Supplier<Health> health;
  private final LongAdder outcomes = new LongAdder();
  private final LongAdder rejections = new LongAdder();

  @SuppressWarnings("ThreadLocalUsage") // An instance lives as long as the threads that use it.
  private final ThreadLocal<Pending> pending = ThreadLocal.withInitial(Pending::new);

  /**
   * What one stream thread's open transaction holds. Only each grid's last answer is kept whole.
   */
  private static final class Pending {
    final List<PendingAnswer> answers = new ArrayList<>();
    final List<PendingRejection> rejections = new ArrayList<>();
    final Map<String, Answered> lastByGrid = new HashMap<>();
  }

  private record PendingAnswer(AnswerDigest digest, long timestamp, boolean superseded) {}

  private record PendingRejection(Source source, Cause cause, String reason) {}

  /** Watches one processor. */
  Monitor(Models models, Supplier<Health> health) {
    this.metrics = new Metrics(models);
    this.console = new Console(models, health);
    this.health = health;
  }

  Metrics metrics() {
    return metrics;
  }

  /** Takes note of an outcome that the calling stream thread is publishing. */
  void published(Step outcome) {
    Pending open = pending.get();
    if (outcome instanceof Answered it) {
      long timestamp = it.input().timestamp();
      open.answers.add(
          new PendingAnswer(
              it.digest(),
              timestamp < 0 ? System.currentTimeMillis() : timestamp,
              it.supersededBy() != null));
      open.lastByGrid.put(it.snapshot().getGridId(), it);
    } else if (outcome instanceof Rejected it) {
      open.rejections.add(
          new PendingRejection(it.input().source(), it.cause(), Outputs.shortened(it.reason())));
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // It asks whether this is that very answer.
  public void committed() {
    Pending done = pending.get();
    pending.remove();
    long nowMillis = System.currentTimeMillis();
    for (PendingAnswer it : done.answers) {
      long latencyMillis = Math.max(0, nowMillis - it.timestamp());
      Answered last = Objects.requireNonNull(done.lastByGrid.get(it.digest().audit().getGridId()));
      metrics.answered(it.digest(), it.superseded(), latencyMillis, nowMillis);
      console.answered(
          it.digest(), last.digest() == it.digest() ? last : null, latencyMillis, nowMillis);
    }
    for (PendingRejection it : done.rejections) {
      metrics.rejected(it.cause());
      console.rejected(it.source().toString(), it.reason(), nowMillis);
    }
    rejections.add(done.rejections.size());
    outcomes.add((long) done.answers.size() + done.rejections.size());
  }

  @Override
  public boolean isFull() {
    Pending open = pending.get();
    return open.answers.size() + open.rejections.size() >= MOST_PENDING;
  }

  /** Returns how many answers and rejections have been committed. */
  long outcomes() {
    return outcomes.sum();
  }

  long rejections() {
    return rejections.sum();
  }

  @Override
  public void aborted() {
    pending.remove();
    metrics.aborted();
  }

  /** Serves the probes, the metrics and the console. */
  WebServer serve(InetSocketAddress address) {
    Map<String, WebServer.Route> routes = new HashMap<>(console.routes());
    routes.put("/health/live", query -> probe(false));
    routes.put("/health/ready", query -> probe(true));
    routes.put(
        "/metrics",
        query ->
            new Response(
                200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape().getBytes(UTF_8)));
    return new WebServer(address, routes);
  }

  private Response probe(boolean readiness) {
    Health now = health.get();
    return Response.text((readiness ? now.ready() : now.live()) ? 200 : 503, now.state());
  }

  @Override
  public void close() {
    console.close();
  }
}
