package org.deepopf.stream.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.console.Console;
import org.deepopf.stream.internal.http.WebServer;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.CommitListener;
import org.deepopf.stream.internal.runtime.OutcomeReader;
import org.deepopf.stream.internal.topology.Receipt;
import org.deepopf.stream.internal.topology.TopicNames;

/** Feeds the metrics and the console from what has been committed, and from nothing else. */
final class Monitor implements CommitListener, AutoCloseable {
  private final TopicNames topics;
  private final Metrics metrics;
  private final Console console;
  private final Supplier<Health> health;
  private final LongAdder outcomes = new LongAdder();

  /** Watches one processor. */
  Monitor(Models models, TopicNames topics, Supplier<Health> health) {
    this.topics = topics;
    this.metrics = new Metrics(models);
    this.console = new Console(models, health);
    this.health = health;
  }

  Metrics metrics() {
    return metrics;
  }

  @Override
  public void committed(ProducerRecord<byte[], byte[]> record, long nowMillis) {
    if (record.headers().lastHeader(Topics.SOURCE_HEADER) instanceof Receipt receipt) {
      long latencyMillis = Math.max(0, nowMillis - record.timestamp());
      metrics.answered(receipt.answered().answer(), latencyMillis, nowMillis);
      console.answered(receipt.answered(), latencyMillis, nowMillis);
      outcomes.increment();
    } else if (record.topic().equals(topics.rejected())) {
      metrics.rejected(OutcomeReader.header(record.headers(), Topics.CAUSE_HEADER));
      console.rejected(
          OutcomeReader.header(record.headers(), Topics.SOURCE_HEADER),
          OutcomeReader.header(record.headers(), Topics.REASON_HEADER),
          nowMillis);
      outcomes.increment();
    }
  }

  /** Returns how many answers and rejections have been committed. */
  long outcomes() {
    return outcomes.sum();
  }

  @Override
  public void aborted() {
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
