package org.deepopf.stream.internal.runtime;

import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.deepopf.engine.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A topology under Kafka Streams. A thread that fails for a passing reason is replaced. Any other
 * failure stops it, with the input unprocessed.
 */
public final class RunningTopology implements AutoCloseable {
  private final KafkaStreams streams;
  private final Predicate<Throwable> repair;
  private final Consumer<String> log;
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile long stateSinceNanos = System.nanoTime();

  /**
   * Starts the stream threads, and returns at once.
   *
   * @param clients null for Kafka's own
   * @param repair tries to remove the cause of a failure, and returns whether it has
   */
  public RunningTopology(
      Topology topology,
      Map<String, Object> config,
      @Nullable KafkaClientSupplier clients,
      Predicate<Throwable> repair,
      Consumer<String> log) {
    this.repair = repair;
    this.log = log;
    try {
      var settings = new StreamsConfig(config);
      streams =
          clients == null
              ? new KafkaStreams(topology, settings)
              : new KafkaStreams(topology, settings, clients);
    } catch (KafkaException e) {
      throw new InputException("Kafka Streams cannot start. " + rootMessage(e), e);
    }
    streams.setUncaughtExceptionHandler(this::onFailure);
    streams.setStateListener(
        (state, before) -> {
          stateSinceNanos = System.nanoTime();
          if (state == State.RUNNING) {
            running.complete(null);
          } else if (state == State.ERROR) {
            end(new InputException("Kafka Streams has stopped."));
          }
        });
    streams.start();
  }

  /** Returns a future that completes once the partitions have first been shared out. */
  public CompletableFuture<Void> running() {
    return running;
  }

  /** Returns a future that completes on closing, or fails with an {@link InputException}. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Waits for one of these futures, and throws its failure as it is. */
  public static void await(CompletableFuture<?> future) {
    try {
      future.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public State state() {
    return streams.state();
  }

  /** Returns whether one rebalance has gone on for so long. */
  public boolean rebalancingFor(Duration time) {
    return state() == State.REBALANCING && System.nanoTime() - stateSinceNanos > time.toNanos();
  }

  /** Returns the binder of Kafka Streams' own metrics, and those of its clients. */
  public KafkaStreamsMetrics metrics() {
    return new KafkaStreamsMetrics(streams);
  }

  /** Returns how many tasks, which is input partitions, this instance works on. */
  public int tasks() {
    return state().isRunningOrRebalancing()
        ? streams.metadataForLocalThreads().stream().mapToInt(it -> it.activeTasks().size()).sum()
        : 0;
  }

  /** Commits what is done and leaves the group. Returns whether the threads ended in time. */
  public boolean stop(Duration patience) {
    ended.complete(null);
    return streams.close(
        CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(patience));
  }

  @Override
  public void close() {
    stop(Duration.ofSeconds(30));
  }

  private StreamThreadExceptionResponse onFailure(Throwable failure) {
    // A thread that is replaced throws its failure again, which would print a stack trace.
    Thread.currentThread().setUncaughtExceptionHandler((thread, reported) -> {});
    if (!ended.isDone() && repair.test(failure)) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    if (!ended.isDone() && passing(failure)) {
      log.accept("A stream thread starts again from its last commit. " + rootMessage(failure));
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    fail(
        failure instanceof MissingSourceTopicException
            ? InputTopics.gone("An input topic has been deleted")
            : failure);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Ends {@link #running} and {@link #ended} with a failure. The caller of those then stops it. */
  public void fail(Throwable cause) {
    end(new InputException("The processor has stopped. " + rootMessage(cause), cause));
  }

  private void end(InputException failure) {
    running.completeExceptionally(failure);
    ended.completeExceptionally(failure);
  }

  private static boolean passing(Throwable failure) {
    for (Throwable it = failure; it != null; it = it.getCause()) {
      if (it instanceof RetriableException
          || it instanceof ProducerFencedException
          || it instanceof InvalidProducerEpochException
          || it instanceof InvalidTxnStateException
          || it instanceof TransactionAbortableException) {
        return true;
      }
    }
    return false;
  }

  /** Returns the first cause's message, on one line. */
  public static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message =
        root instanceof KafkaException || root instanceof InputException
            ? root.getMessage()
            : root.toString();
    return String.valueOf(message).replaceAll("\\s+", " ");
  }
}
