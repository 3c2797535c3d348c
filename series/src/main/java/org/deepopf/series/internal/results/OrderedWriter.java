package org.deepopf.series.internal.results;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Runs jobs on several threads, and writes what they return in the order of their submission, as
 * soon as it can. Only a few jobs are held at a time, so memory does not grow with their number.
 */
final class OrderedWriter implements AutoCloseable {
  private static final int JOBS_PER_THREAD = 4;

  private final OutputStream out;
  private final ExecutorService pool;
  private final Semaphore room;
  private CompletableFuture<?> written = CompletableFuture.completedFuture(null);

  OrderedWriter(OutputStream out, int threads) {
    this.out = out;
    pool = Executors.newFixedThreadPool(threads);
    room = new Semaphore(threads * JOBS_PER_THREAD);
  }

  /** Waits for room, and starts a job. Throws if an earlier one has failed. */
  void submit(Supplier<byte[]> job) {
    room.acquireUninterruptibly();
    if (written.isCompletedExceptionally()) {
      written.join();
    }
    written =
        written
            .thenAcceptBoth(
                CompletableFuture.supplyAsync(job, pool), (unused, bytes) -> write(bytes))
            .whenComplete((unused, failure) -> room.release());
  }

  private void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until every job has ended, and throws if one has failed. */
  @Override
  public void close() {
    pool.shutdown();
    written.join();
  }
}
