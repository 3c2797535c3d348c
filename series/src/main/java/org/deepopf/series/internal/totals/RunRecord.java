package org.deepopf.series.internal.totals;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.results.RowResult;
import org.jspecify.annotations.Nullable;

/** All that is kept of a file's results for its summary. It takes them in the file's order. */
public final class RunRecord implements Consumer<RowResult> {
  /** A run of up to so many snapshots is kept whole. */
  public static final int SHORT_RUN = 24;

  private static final int MOST_REASONS = 5;

  private final ResultReader reader;
  private final IntervalLengths lengths;
  private final RunTotals totals;
  private final Curtailment curtailment;
  private final List<Dispatched> earliest = new ArrayList<>();
  private final List<Dispatched> gravest = new ArrayList<>();
  private final List<String> reasons = new ArrayList<>();
  private @Nullable Whole first;
  private long rejected;
  private int fewestChecked = Integer.MAX_VALUE;
  private long outOfRange;
  private long unbalancedWithoutPrices;

  /** One snapshot's result in full. */
  public record Whole(Dispatched dispatched, Result result, Snapshot snapshot) {}

  /** Starts a record of a dispatcher's results. */
  public RunRecord(Dispatcher dispatcher) {
    reader = new ResultReader(dispatcher);
    lengths = new IntervalLengths(dispatcher.settings().interval());
    totals = new RunTotals(dispatcher.grid());
    curtailment = new Curtailment(totals.fuels(), dispatcher.grid().generators().size());
  }

  @Override
  public void accept(RowResult row) {
    if (row instanceof RowResult.Answered answered) {
      add(answered);
    } else {
      add(((RowResult.Rejected) row).row());
    }
  }

  private void add(RowResult.Answered answered) {
    Result result = answered.result();
    Dispatched dispatched = reader.read(answered);
    UnitStates units = reader.units(answered.row().snapshot());
    lengths.add(
        dispatched.time(),
        hours -> {
          totals.add(dispatched, hours);
          curtailment.add(dispatched, units, hours);
        });
    first = first == null ? new Whole(dispatched, result, answered.row().snapshot()) : first;
    fewestChecked = Math.min(fewestChecked, result.contingenciesChecked());
    outOfRange += result.outOfRange() ? 1 : 0;
    if (result.status() == Status.UNBALANCED && dispatched.prices() == null) {
      unbalancedWithoutPrices++;
    }
    if (earliest.size() < SHORT_RUN) {
      earliest.add(dispatched);
    }
    if (result.status() != Status.SECURE) {
      gravest.add(dispatched);
      gravest.sort(Dispatched.GRAVEST_FIRST);
      gravest.subList(Math.min(gravest.size(), SHORT_RUN), gravest.size()).clear();
    }
  }

  /** A rejected row keeps its hours from the snapshot before it, and adds them to no total. */
  private void add(LoadRow.Rejected row) {
    if (++rejected <= MOST_REASONS) {
      reasons.add(row.reason());
    }
    Instant time = row.time();
    if (time == null) {
      lengths.addUntimed();
    } else {
      lengths.add(time, hours -> {});
    }
  }

  /** Adds the last results to the totals. Call it before they are read. */
  public void finish() {
    lengths.finish();
  }

  public RunTotals totals() {
    return totals;
  }

  public Curtailment curtailment() {
    return curtailment;
  }

  public IntervalLengths lengths() {
    return lengths;
  }

  /** Returns the run's one result, or null if it has none or several. */
  public @Nullable Whole only() {
    return totals.snapshots() == 1 ? first : null;
  }

  /** Returns the position in the case of a bus's number. */
  public int busAt(int number) {
    return reader.busAt(number);
  }

  /** Returns the first results, which in a short run are all. */
  public List<Dispatched> earliest() {
    return earliest;
  }

  /** Returns the gravest of the results that are not secure. */
  public List<Dispatched> gravest() {
    return gravest;
  }

  public long rejected() {
    return rejected;
  }

  /** Returns why the first few rows were rejected. */
  public List<String> reasons() {
    return reasons;
  }

  /** Returns the fewest contingencies that any result was checked against. */
  public int fewestChecked() {
    return fewestChecked;
  }

  /** Returns how many snapshots lie outside what the network was trained on. */
  public long outOfRange() {
    return outOfRange;
  }

  public long unbalancedWithoutPrices() {
    return unbalancedWithoutPrices;
  }
}
