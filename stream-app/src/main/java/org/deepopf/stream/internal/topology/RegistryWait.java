package org.deepopf.stream.internal.topology;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.deepopf.schemas.RegistryException;
import org.deepopf.schemas.SchemaRegistry;

/**
 * Waits out a failing registry. An outage says nothing of the record, so that wait has no end. But
 * a registry that answers, and goes on refusing one schema, is given only so long.
 */
public final class RegistryWait {
  public static final Duration USUAL_PATIENCE = Duration.ofSeconds(30);

  private static final Duration PAUSE = Duration.ofSeconds(1);

  /** For so long after a record was given up, the next ones get no patience of their own. */
  private static final Duration HASTE = Duration.ofMinutes(1);

  private final AtomicInteger waiting = new AtomicInteger();
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final SchemaRegistry registry;
  private final Duration patience;
  private final Consumer<String> log;
  private volatile long hastyUntilNanos = System.nanoTime();

  /** Logs one line when a record's wait begins, and one when it ends. */
  public RegistryWait(SchemaRegistry registry, Duration patience, Consumer<String> log) {
    this.registry = registry;
    this.patience = patience;
    this.log = log;
  }

  /** Returns whether any record is waiting for the registry. */
  public boolean waiting() {
    return waiting.get() > 0;
  }

  /** Ends every wait with a {@link CancellationException}, now and from now on. */
  public void stop() {
    stopped.countDown();
  }

  /**
   * Returns the result of a call for a record, which is repeated until the registry lets it
   * succeed. An interrupt ends the wait.
   *
   * @throws RegistryException once patience has run out
   */
  public <T> T until(Source record, Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryException first) {
      if (hastyUntilNanos - System.nanoTime() > 0 && registryAnswers()) {
        return lastTry(call);
      }
      waiting.incrementAndGet();
      log.accept(record + " is waiting for the registry. " + first.getMessage());
      try {
        T result = retry(call);
        log.accept("The registry answers again.");
        return result;
      } catch (RegistryException last) {
        log.accept(record + " is given up, since the registry still refuses its schema.");
        throw last;
      } finally {
        waiting.decrementAndGet();
      }
    }
  }

  private <T> T retry(Supplier<T> call) {
    for (long answersSinceNanos = System.nanoTime(); ; ) {
      try {
        if (stopped.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS)) {
          throw new CancellationException("The wait for the registry was ended by a stop.");
        }
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      if (!registryAnswers()) {
        answersSinceNanos = System.nanoTime();
      } else if (System.nanoTime() - answersSinceNanos >= patience.toNanos()) {
        return lastTry(call);
      }
      try {
        return call.get();
      } catch (RegistryException stillRefused) {
        // The first refusal has been logged.
      }
    }
  }

  private <T> T lastTry(Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryException e) {
      hastyUntilNanos = System.nanoTime() + HASTE.toNanos();
      throw e;
    }
  }

  private boolean registryAnswers() {
    try {
      registry.check();
      return true;
    } catch (RegistryException e) {
      return false;
    }
  }
}
