package org.deepopf.reports.internal.results;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.series.internal.fields.Revisions;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.times.NearestTimes;
import org.jspecify.annotations.Nullable;

/**
 * Finds the result that stands for one time of a load file. It solves only that time's rows, and in
 * a simulation those before them.
 */
public final class RowAtTime {
  private final RowAnswerer answerer;
  private final Revisions revisions = new Revisions();
  private RowResult.@Nullable Answered standing;
  private @Nullable String rejection;
  private @Nullable String untimed;
  private int rows;

  /**
   * A result.
   *
   * @param remarks on the other rows of its time
   */
  public record Chosen(RowResult.Answered answered, List<String> remarks) {}

  private RowAtTime(RowAnswerer answerer) {
    this.answerer = answerer;
  }

  /**
   * Returns the result for a time.
   *
   * @param name that of the file
   * @param time null if all rows have the same
   * @throws InputException if there is no such row, or it is rejected
   */
  public static Chosen find(
      RowAnswerer answerer, Iterable<LoadRow> file, String name, @Nullable Instant time) {
    var search = new RowAtTime(answerer);
    if (time == null) {
      search.takeOnly(answerer.prepared(file), name);
    } else {
      search.takeAt(answerer.prepared(file), name, time);
    }
    return search.chosen();
  }

  private void takeOnly(Iterable<LoadRow> file, String name) {
    Instant first = null;
    for (LoadRow row : file) {
      first = first == null ? row.time() : first;
      if (row.time() != null && !row.time().equals(first)) {
        throw Messages.inFile(
            name,
            "it has several times, such as %s and %s. Choose one with --time."
                .formatted(first, row.time()));
      }
      take(row);
    }
    if (rows == 0) {
      throw Messages.inFile(name, "it has no snapshot.");
    }
  }

  private void takeAt(Iterable<LoadRow> file, String name, Instant time) {
    var times = new NearestTimes(time);
    // A simulation goes on past the time only to reject a row that comes out of order.
    LoadRow passed = null;
    for (LoadRow row : file) {
      Instant its = row.time();
      if (its == null) {
        untimed = untimed == null ? ((LoadRow.Rejected) row).reason() : untimed;
      } else if (times.add(its)) {
        if (passed != null) {
          answerer.answer(passed);
        }
        take(row);
      } else if (answerer.follows() && row instanceof LoadRow.Read && passed == null) {
        if (its.isBefore(time)) {
          answerer.answer(row);
        } else if (rows > 0) {
          return;
        } else {
          passed = row;
        }
      }
    }
    if (rows == 0) {
      throw Messages.inFile(
          name,
          "it has no snapshot for %s. %s%s"
              .formatted(
                  time,
                  times.text("It has none with a time."),
                  untimed == null ? "" : " The time of a row cannot be read: " + untimed));
    }
  }

  private void take(LoadRow row) {
    rows++;
    if (row instanceof LoadRow.Read read
        && !revisions.rank(read.snapshot().revision(), read.fingerprint()).stands()) {
      return;
    }
    RowResult result = answerer.answer(row);
    if (result instanceof RowResult.Answered it) {
      revisions.add(it.row().snapshot().revision(), it.row().fingerprint());
      standing = it;
      rejection = null;
    } else {
      rejection = ((RowResult.Rejected) result).row().reason();
    }
  }

  private Chosen chosen() {
    if (standing == null) {
      throw new InputException("The snapshot is rejected, so it has no result. " + rejection);
    }
    List<String> remarks = new ArrayList<>();
    if (rows > 1) {
      remarks.add("The file has %d snapshots for this time, and this one stands.".formatted(rows));
    }
    if (rejection != null) {
      remarks.add("A later one is rejected. " + rejection);
    }
    return new Chosen(standing, remarks);
  }
}
