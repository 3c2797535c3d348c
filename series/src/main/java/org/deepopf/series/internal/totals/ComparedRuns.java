package org.deepopf.series.internal.totals;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.deepopf.grid.Grid;

/**
 * The totals of one grid's live and replayed results, over the snapshots that both answered.
 *
 * <p>Results come partition by partition, and so not in the order of their times. All times are
 * therefore given first, and kept. Snapshots of one time share its hours.
 */
public final class ComparedRuns {
  /** The rates of {@link #differences()}: of the cost, and the MW that change units. */
  public static final int COST = 0;

  public static final int MOVED = 1;

  private static final int MOST_CHANGES = 25;

  private final Grid grid;
  private final RunTotals live;
  private final RunTotals replayed;
  private final IntervalLengths lengths;
  private final Trend differences = new Trend(2);
  private final Map<Instant, Integer> expected = new TreeMap<>();
  private final Map<Instant, Double> hours = new HashMap<>();
  private final List<Both> statusChanges = new ArrayList<>();
  private long worse;
  private long misfits;

  /** The two results of one snapshot. */
  public record Both(Dispatched live, Dispatched replayed) {}

  /** Takes the length of a snapshot where the times show none. */
  public ComparedRuns(Grid grid, Duration fallback) {
    this.grid = grid;
    live = new RunTotals(grid);
    replayed = new RunTotals(grid);
    lengths = new IntervalLengths(fallback);
  }

  /** Notes the time of a replayed snapshot. */
  public void expect(Instant time) {
    expected.merge(time, 1, Integer::sum);
  }

  /** Adds the results of a snapshot that was expected. */
  public void add(Dispatched before, Dispatched after) {
    if (!expected.isEmpty()) {
      expected.forEach((time, count) -> lengths.add(time, all -> hours.put(time, all / count)));
      lengths.finish();
      expected.clear();
    }
    worse += after.status().compareTo(before.status()) > 0 ? 1 : 0;
    if (!fits(before)) {
      misfits++;
      return;
    }
    double length = Objects.requireNonNull(hours.get(after.time()));
    live.add(before, length);
    replayed.add(after, length);
    double changesMw = 0;
    for (int unit = 0; unit < after.generationMw().length; unit++) {
      changesMw += Math.abs(after.generationMw()[unit] - before.generationMw()[unit]);
    }
    differences.add(after.time(), length, after.cost() - before.cost(), changesMw / 2);
    if (before.status() != after.status()) {
      statusChanges.add(new Both(before, after));
      statusChanges.sort(Comparator.comparing(it -> it.live().time()));
      statusChanges
          .subList(Math.min(MOST_CHANGES, statusChanges.size()), statusChanges.size())
          .clear();
    }
  }

  /** The live processor may have served another case under the same id. */
  private boolean fits(Dispatched result) {
    return result.generationMw().length == grid.generators().size()
        && Stream.concat(result.binding().stream(), result.overloads().stream())
            .flatMap(
                it -> Stream.concat(Stream.of(it.branch()), it.contingency().branches().stream()))
            .allMatch(row -> row <= grid.branches().size());
  }

  public Grid grid() {
    return grid;
  }

  public RunTotals live() {
    return live;
  }

  public RunTotals replayed() {
    return replayed;
  }

  public IntervalLengths lengths() {
    return lengths;
  }

  /** Returns the replay's differences over time. */
  public Trend differences() {
    return differences;
  }

  /** Returns the earliest snapshots whose status changed. */
  public List<Both> statusChanges() {
    return statusChanges;
  }

  /** Returns how many snapshots have a worse status in the replay. */
  public long worse() {
    return worse;
  }

  /** Returns how many of the compared snapshots are not secure in the replay. */
  public long insecure() {
    return replayed.snapshots() - replayed.in(Dispatched.Condition.SECURE).snapshots();
  }

  /** Returns how many live results are of another case, and are left out. */
  public long misfits() {
    return misfits;
  }
}
