package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a {@link Situation} up to date, on a thread of its own, for as long as someone asks for it.
 * So an instance that nobody watches reads nothing back.
 */
public final class ResultFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ResultFollower.class);

  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);
  private static final Duration UNWATCHED = Duration.ofMinutes(10);

  /** The results that are read back have so many buses between them, unless that makes few. */
  private static final int BUSES_READ_BACK = 3_000_000;

  private static final int LEAST_READ_BACK = 100;
  private static final int WIDENING = 8;
  private static final int WIDEST = WIDENING * WIDENING;

  private final KafkaSettings kafka;
  private final Models models;
  private final boolean simulated;
  private final Semaphore wakeUp = new Semaphore(0);
  private volatile @Nullable Thread thread;
  private volatile boolean closed;
  private volatile Situation situation;
  private volatile long askedNanos = System.nanoTime() - UNWATCHED.toNanos();

  /**
   * Prepares to follow the results of some grids.
   *
   * @param simulated whether snapshots keep a time of their own, and not the clock's
   */
  public ResultFollower(KafkaSettings kafka, Models models, boolean simulated) {
    this.kafka = kafka;
    this.models = models;
    this.simulated = simulated;
    situation = new Situation(models, simulated, UnaryOperator.identity());
  }

  /** Starts to follow the topics that these steps write, which must exist. */
  public void start(DispatchSteps steps) {
    var decoding = new RecordDecoding(models, steps, kafka.registry());
    var reader = new Thread(() -> run(decoding), "console-reader");
    reader.setDaemon(true);
    thread = reader;
    reader.start();
  }

  /** Returns what is known now, and has it kept up to date for a while. */
  public Situation situation() {
    boolean asleep = !watched();
    askedNanos = System.nanoTime();
    if (asleep) {
      wakeUp.release();
    }
    return situation;
  }

  private boolean watched() {
    return !closed && System.nanoTime() - askedNanos < UNWATCHED.toNanos();
  }

  private void run(RecordDecoding decoding) {
    try {
      while (!closed) {
        wakeUp.acquire();
        while (watched()) {
          followOrSayWhyNot(decoding);
        }
        situation = new Situation(models, simulated, UnaryOperator.identity());
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void followOrSayWhyNot(RecordDecoding decoding) throws InterruptedException {
    try (var admin = new GroupAdmin(kafka, "")) {
      follow(admin, decoding);
    } catch (InterruptException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.debug("The console cannot read the results", e);
      RuntimeException told = e instanceof KafkaException ? KafkaFailures.explain(kafka, e) : e;
      situation.failed(String.valueOf(told.getMessage()));
      TimeUnit.MILLISECONDS.sleep(PAUSE_AFTER_FAILURE.toMillis());
    }
  }

  /** Reads further back while resent snapshots hide what decides a grid's status. */
  private void follow(GroupAdmin admin, RecordDecoding decoding) throws InterruptedException {
    var recall = new Recall(kafka, decoding);
    for (int width = 1; watched(); width *= WIDENING) {
      var cursors = new TopicCursors(kafka, admin, width * offsetsBack());
      try (var reading =
          new ReadBack(cursors, decoding, new Situation(models, simulated, recall::whole))) {
        while (watched() && !reading.catchUp()) {
          situation.failed("A transaction is open, and hides the results after it.");
        }
        boolean enough =
            !reading.situation().needsEarlier(System.currentTimeMillis())
                || reading.whole()
                || width == WIDEST;
        situation = enough ? reading.situation() : situation;
        while (enough && watched()) {
          TimeUnit.MILLISECONDS.sleep(PAUSE.toMillis());
          reading.catchUp();
        }
      }
    }
  }

  /** Every grid may share a partition, and every result have a transaction's marker after it. */
  private long offsetsBack() {
    int results = Math.max(LEAST_READ_BACK, BUSES_READ_BACK / Math.max(1, models.mostBuses()));
    return 2L * models.gridIds().size() * Math.min(GridHistory.LENGTH, results);
  }

  /** Stops, and waits a moment for the models to be let go. */
  @Override
  public void close() {
    Thread reader = thread;
    if (reader == null) {
      return;
    }
    closed = true;
    reader.interrupt();
    try {
      reader.join(PAUSE_AFTER_FAILURE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
