package org.deepopf.stream.internal.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.jspecify.annotations.Nullable;

/**
 * A grid's last {@link GridView}. However many browsers ask, views are worked out one at a time,
 * and take at most a tenth of a core. So a view may be older than the last answer, and has its
 * time.
 */
final class ViewCache {
  private static final int REST_FACTOR = 9;
  private static final int PATIENCE_MILLIS = 500;

  private final Executor worker;
  private CompletableFuture<?> work = CompletableFuture.completedFuture(null);
  private long number;
  private volatile long restsUntilNanos = System.nanoTime();
  private volatile @Nullable GridView view;

  ViewCache(Executor worker) {
    this.worker = worker;
  }

  /** Returns the view of an answer if that is quick to make, and else the one before. */
  @Nullable GridView get(long answerNumber, Answered answered) {
    try {
      refresh(answerNumber, answered).get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillWorking) {
      return view;
    } catch (ExecutionException e) {
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return view;
  }

  private synchronized CompletableFuture<?> refresh(long answerNumber, Answered answered) {
    if (answerNumber > number && work.isDone() && System.nanoTime() - restsUntilNanos >= 0) {
      number = answerNumber;
      work =
          CompletableFuture.runAsync(
              () -> {
                long start = System.nanoTime();
                view = GridView.of(answered);
                long end = System.nanoTime();
                restsUntilNanos = end + REST_FACTOR * (end - start);
              },
              worker);
    }
    return work;
  }
}
