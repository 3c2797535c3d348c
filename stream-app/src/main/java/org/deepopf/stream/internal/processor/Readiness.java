package org.deepopf.stream.internal.processor;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.streams.KafkaStreams.State;
import org.deepopf.stream.internal.observe.GroupLag;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.runtime.Uncommitted;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Source;

/** Says whether a started processor is getting its work committed, and if not, why. */
final class Readiness implements AutoCloseable {
  static final Health STARTING = new Health(true, false, "starting", Double.NaN);

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final RunningTopology topology;
  private final GroupLag lag;
  private final Uncommitted uncommitted;
  private final RegistryWait registryWait;
  private final Duration patience;
  private final Consumer<String> log;
  private boolean stallLogged;

  /** Logs one line when a partition has gone too long without a commit, and one when none has. */
  @SuppressWarnings("FutureReturnValueIgnored") // logStall does not fail.
  Readiness(
      RunningTopology topology,
      GroupLag lag,
      Uncommitted uncommitted,
      RegistryWait registryWait,
      Duration patience,
      Consumer<String> log) {
    this.topology = topology;
    this.lag = lag;
    this.uncommitted = uncommitted;
    this.registryWait = registryWait;
    this.patience = patience;
    this.log = log;
    timer.scheduleWithFixedDelay(this::logStall, 1, 1, TimeUnit.SECONDS);
  }

  /** Adds the gauges of each input. */
  void addGauges(Metrics metrics) {
    for (String topic : lag.topics()) {
      metrics.gauge(
          "deepopf.input.lag.records",
          "Offsets of one input that the group has yet to commit",
          () -> lag.records(topic),
          "topic",
          topic);
      metrics.gauge(
          "deepopf.input.unread",
          "1 while no instance reads an input",
          () -> lag.unread(topic) ? 1 : 0,
          "topic",
          topic);
    }
    metrics.gauge(
        "deepopf.stalled",
        "1 while a partition of this instance gets nothing committed",
        () -> uncommitted.stuckFor(patience).isPresent() ? 1 : 0);
  }

  Health health() {
    double records = lag.records();
    State state = topology.state();
    if (!topology.running().isDone()) {
      return new Health(true, false, STARTING.state(), records);
    }
    if (!state.isRunningOrRebalancing()) {
      return new Health(state == State.PENDING_SHUTDOWN, false, "stopped", records);
    }
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      return new Health(true, false, obstacle.get(), records);
    }
    // It stays ready, or the rolling update that ends this state would wait for it for ever.
    String unread =
        lag.topics().stream()
            .filter(lag::unread)
            .map(it -> ", but " + GroupLag.whyUnread(it))
            .collect(Collectors.joining());
    return new Health(
        true, true, (state == State.RUNNING ? "running" : "rebalancing") + unread, records);
  }

  private Optional<String> obstacle() {
    if (!lag.brokerUp()) {
      return Optional.of("waiting for Kafka");
    }
    if (registryWait.waiting()) {
      return Optional.of("waiting for the registry");
    }
    if (topology.rebalancingFor(patience)) {
      return Optional.of("waiting for a rebalance");
    }
    return uncommitted.stuckFor(patience).map(it -> "waiting to commit " + it);
  }

  private void logStall() {
    Optional<Source> stuck = uncommitted.stuckFor(patience);
    if (stuck.isPresent() != stallLogged) {
      stallLogged = stuck.isPresent();
      log.accept(
          stuck
              .map(it -> "%s has waited %s s for its commit.".formatted(it, patience.toSeconds()))
              .orElse("No record is overdue any more."));
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    lag.close();
  }
}
