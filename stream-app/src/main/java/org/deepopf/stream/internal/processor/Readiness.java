package org.deepopf.stream.internal.processor;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.streams.KafkaStreams.State;
import org.deepopf.stream.internal.observe.GroupLag;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.observe.Metrics;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.runtime.Transactions;
import org.deepopf.stream.internal.runtime.Transactions.Waiting;
import org.deepopf.stream.internal.topology.RegistryWait;

/** Says whether a started processor is getting its work committed, and if not, why. */
final class Readiness implements AutoCloseable {
  static final Health STARTING = new Health(true, false, "starting", Double.NaN);

  /** With Kafka up, a commit that takes so many times the patience will never come. */
  private static final int PATIENCES_UNTIL_DEAD = 8;

  private final RunningTopology topology;
  private final GroupLag lag;
  private final Transactions transactions;
  private final RegistryWait registryWait;
  private final Duration patience;
  private final Consumer<String> log;
  private boolean stallLogged;
  private volatile long excusedNanos = System.nanoTime();

  Readiness(
      RunningTopology topology,
      GroupLag lag,
      Transactions transactions,
      RegistryWait registryWait,
      Duration patience,
      Consumer<String> log) {
    this.topology = topology;
    this.lag = lag;
    this.transactions = transactions;
    this.registryWait = registryWait;
    this.patience = patience;
    this.log = log;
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
        () -> overdue().isPresent() ? 1 : 0);
  }

  Health health() {
    double records = lag.records();
    State state = topology.state();
    if (topology.ended().isCompletedExceptionally()) {
      return new Health(false, false, "stopped", records);
    }
    if (!topology.running().isDone()) {
      return new Health(true, false, STARTING.state(), records);
    }
    if (!state.isRunningOrRebalancing()) {
      return new Health(state == State.PENDING_SHUTDOWN, false, "stopped", records);
    }
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      return new Health(isLive(), false, obstacle.get(), records);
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
    Optional<Waiting> overdue = overdue();
    Optional<String> solve =
        overdue.map(Waiting::heldBy).map(it -> "waiting for the solve of " + it);
    if (solve.isEmpty() && topology.rebalancingFor(patience)) {
      return Optional.of("waiting for a rebalance");
    }
    return solve.or(() -> overdue.map(it -> "waiting to commit " + it.record()));
  }

  private Optional<Waiting> overdue() {
    return transactions.oldest().filter(it -> it.time().compareTo(patience) >= 0);
  }

  /** A restart does not help a solve, nor a wait for Kafka, the registry or another instance. */
  private boolean isLive() {
    return System.nanoTime() - excusedNanos < PATIENCES_UNTIL_DEAD * patience.toNanos();
  }

  /**
   * Is called every second or so. It logs one line when a partition has gone too long without a
   * commit, and one when none has.
   */
  void look() {
    Optional<Waiting> overdue = overdue();
    if (overdue.isEmpty()
        || overdue.get().heldBy() != null
        || !lag.brokerUp()
        || topology.rebalancingFor(patience)) {
      excusedNanos = System.nanoTime();
    }
    if (overdue.isPresent() != stallLogged) {
      stallLogged = overdue.isPresent();
      log.accept(
          overdue
              .map(it -> Objects.requireNonNullElse(it.heldBy(), it.record()))
              .map(it -> "%s has waited %s s for its commit.".formatted(it, patience.toSeconds()))
              .orElse("No record is overdue any more."));
    }
  }

  @Override
  public void close() {
    lag.close();
  }
}
