package org.deepopf.stream.internal.topology;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.deepopf.schemas.RegistryException;

/**
 * Waits out a failing registry. Its failure says nothing of the record, so it never rejects one.
 */
public final class RegistryWait {
  private final AtomicInteger waiting = new AtomicInteger();
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private final Consumer<String> log;

  /** Logs one line when a wait begins, and one when it ends. */
  public RegistryWait(Consumer<String> log) {
    this.log = log;
  }

  /** Returns whether any record is waiting for the registry. */
  public boolean waiting() {
    return waiting.get() > 0;
  }

  /** Ends every wait with a {@link CancellationException}, which leaves its record unprocessed. */
  public void cancel() {
    cancelled.countDown();
  }

  /** Returns the result of a call, which is repeated until the registry lets it succeed. */
  public <T> T until(Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryException e) {
      if (waiting.getAndIncrement() == 0) {
        log.accept("Snapshots are waiting for the registry. " + e.getMessage());
      }
      try {
        return retry(call, e);
      } finally {
        if (waiting.decrementAndGet() == 0 && cancelled.getCount() > 0) {
          log.accept("The registry answers again.");
        }
      }
    }
  }

  private <T> T retry(Supplier<T> call, RegistryException first) {
    RegistryException last = first;
    try {
      while (!cancelled.await(1, TimeUnit.SECONDS)) {
        try {
          return call.get();
        } catch (RegistryException e) {
          last = e;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new CancellationException("Stopped while waiting. " + last.getMessage());
  }
}
