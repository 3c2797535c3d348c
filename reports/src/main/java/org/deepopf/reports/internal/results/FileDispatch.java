package org.deepopf.reports.internal.results;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;

/**
 * Answers a series of snapshots on several threads, and writes the results in their order.
 *
 * @param listener is told each result once it is written, by one thread at a time
 */
public record FileDispatch(
    RowAnswerer answerer,
    ResultFormat format,
    OutputStream out,
    Consumer<RowResult> listener,
    int threads) {
  /** Snapshots go to a thread in batches of about so many buses, to spread the cost of that. */
  private static final int BUSES_PER_BATCH = 2048;

  private static final int MAX_BATCH = 32;

  private record Batch(List<RowResult> results, byte[] lines) {}

  /** Answers the loads that the case itself lists. */
  public void answerOwnLoads() throws IOException {
    answer(answerer.ownLoads(), 1);
  }

  /** Answers every row of a file, in constant memory. */
  public void answer(LoadFile file) throws IOException {
    int batchSize = Math.min(MAX_BATCH, 1 + BUSES_PER_BATCH / answerer.grid().buses().size());
    // A pipe may pause after any row, and its answer must not wait for the next.
    answer(file, file.isFile() ? batchSize : 1);
  }

  private void answer(Iterable<LoadRow> rows, int batchSize) throws IOException {
    out.write(format.header());
    try (var jobs = new OrderedJobs<Batch>(this::write, threads)) {
      var batch = new ArrayList<LoadRow>();
      try {
        for (LoadRow row : answerer.prepared(rows)) {
          batch.add(row);
          if (batch.size() == batchSize) {
            submit(batch, jobs);
          }
        }
      } finally {
        // Also when the file turns out unusable: the rows before are answered.
        if (!batch.isEmpty()) {
          submit(batch, jobs);
        }
      }
    }
  }

  private void submit(List<LoadRow> batch, OrderedJobs<Batch> jobs) {
    List<LoadRow> job = List.copyOf(batch);
    batch.clear();
    if (answerer.follows()) {
      List<RowResult> results = job.stream().map(answerer::answer).toList();
      jobs.submit(() -> formatted(results));
    } else {
      jobs.submit(() -> formatted(job.stream().map(answerer::answer).toList()));
    }
  }

  private Batch formatted(List<RowResult> results) {
    return new Batch(results, format.lines(results));
  }

  private void write(Batch batch) {
    try {
      out.write(batch.lines());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    batch.results().forEach(listener);
  }
}
