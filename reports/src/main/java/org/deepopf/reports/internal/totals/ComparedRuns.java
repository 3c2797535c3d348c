package org.deepopf.reports.internal.totals;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.grid.Grid;
import org.deepopf.reports.internal.totals.SettingChanges.Setup;
import org.deepopf.series.internal.fields.LossDraws;
import org.jspecify.annotations.Nullable;

/**
 * The totals of one grid's live and replayed results, over the same hours on both sides.
 *
 * <p>All {@link #rows()} are given first, as answered if either side answered them. Where the
 * snapshot that stands for a time has only one result, that time is left out of both totals.
 */
public final class ComparedRuns {
  /** The rates of {@link #differences()}: of the cost, and the MW that change units. */
  public static final int COST = 0;

  public static final int MOVED = 1;

  private static final int MOST_CHANGES = 25;

  private final Grid grid;
  private final LossDraws lossDraws;
  private final Duration fallback;
  private final RunTotals live;
  private final RunTotals replayed;
  private final RowWeights.Rows rows = new RowWeights.Rows();
  private final Trend differences = new Trend(2);
  private final SettingChanges settings = new SettingChanges();
  private final Map<Unpaired, Share> unpaired = new EnumMap<>(Unpaired.class);
  private final List<Both> statusChanges = new ArrayList<>();
  private @Nullable RowWeights weights;
  private long worse;
  private long insecure;
  private long switchedOff;

  /** One side's result, and how it was reached. */
  public record Side(Dispatched result, Setup setup) {}

  /** The two results of one snapshot. */
  public record Both(Dispatched live, Dispatched replayed) {}

  /** Some snapshots, and the hours that they stand for. */
  public record Share(long snapshots, double hours) {
    Share plus(Share other) {
      return new Share(snapshots + other.snapshots, hours + other.hours);
    }
  }

  /** Why a snapshot that has a result cannot be compared. */
  public enum Unpaired {
    REJECTED_LIVE,
    REJECTED_IN_REPLAY,
    NO_LIVE_OUTCOME,
    /** Either side answered it with another version of the grid. */
    OTHER_CASE
  }

  /** Takes the length of a snapshot where the times show none. */
  public ComparedRuns(Grid grid, Duration fallback) {
    this.grid = grid;
    lossDraws = new LossDraws(grid);
    this.fallback = fallback;
    live = new RunTotals(grid);
    replayed = new RunTotals(grid);
  }

  public RowWeights.Rows rows() {
    return rows;
  }

  /** Returns how much each row counts. No row may be given afterwards. */
  public RowWeights weights() {
    if (weights == null) {
      weights = rows.weights(fallback);
    }
    return weights;
  }

  /** Adds the two results of the row at a place. */
  public void add(long place, Side liveSide, Side replayedSide) {
    Dispatched before = liveSide.result();
    Dispatched after = replayedSide.result();
    settings.add(liveSide.setup(), replayedSide.setup());
    worse += after.status().compareTo(before.status()) > 0 ? 1 : 0;
    insecure += after.status() == Status.SECURE ? 0 : 1;
    switchedOff += after.switchedOff().any() ? 1 : 0;
    if (!fits(before)) {
      addUnpaired(place, after.time(), Unpaired.OTHER_CASE);
      return;
    }
    double hours = weights().of(after.time(), place);
    if (hours > 0) {
      live.add(before, hours);
      replayed.add(after, hours);
      double changesMw = 0;
      for (int unit = 0; unit < after.generationMw().length; unit++) {
        changesMw += Math.abs(after.generationMw()[unit] - before.generationMw()[unit]);
      }
      differences.add(after.time(), hours, after.cost() - before.cost(), changesMw / 2);
    }
    if (before.status() != after.status()) {
      statusChanges.add(new Both(before, after));
      statusChanges.sort(Comparator.comparing(it -> it.live().time()));
      statusChanges
          .subList(Math.min(MOST_CHANGES, statusChanges.size()), statusChanges.size())
          .clear();
    }
  }

  /** Adds a row that has a result on one side only. */
  public void addUnpaired(long place, Instant time, Unpaired why) {
    unpaired.merge(why, new Share(1, weights().of(time, place)), Share::plus);
  }

  private boolean fits(Dispatched result) {
    return result.generationMw().length == grid.generators().size()
        && Stream.concat(result.binding().stream(), result.overloads().stream())
            .allMatch(this::fits);
  }

  private boolean fits(LimitFlow flow) {
    return Stream.concat(Stream.of(flow.branch()), flow.contingency().branches().stream())
            .allMatch(row -> row <= grid.branches().size())
        && flow.contingency().generators().stream()
            .allMatch(row -> row <= grid.generators().size());
  }

  public Grid grid() {
    return grid;
  }

  public LossDraws lossDraws() {
    return lossDraws;
  }

  public RunTotals live() {
    return live;
  }

  public RunTotals replayed() {
    return replayed;
  }

  public SettingChanges settings() {
    return settings;
  }

  /** Returns what neither total covers, though one side answered it. */
  public Map<Unpaired, Share> unpaired() {
    return unpaired;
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

  /** Returns how many of the compared snapshots have something switched off in the replay. */
  public long switchedOff() {
    return switchedOff;
  }

  /** Returns how many of the compared snapshots are not secure in the replay. */
  public long insecure() {
    return insecure;
  }
}
