package org.deepopf.reports.internal.results;

import java.time.Instant;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.series.internal.fields.BottomlessUnits;
import org.deepopf.series.internal.loads.Follower;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.loads.Reasons;
import org.deepopf.series.internal.loads.RolledRows;
import org.deepopf.series.internal.loads.Rolling;
import org.jspecify.annotations.Nullable;

/** Answers the rows of a load file from any number of threads, and counts the results. */
public final class RowAnswerer {

  private final Dispatcher dispatcher;
  private final String gridId;
  private final boolean anyGridId;
  private final @Nullable Contingency afterOutage;
  private @Nullable Follower follower;
  private @Nullable Rolling rolling;
  private final BottomlessUnits bottomless;
  private final RunSummary summary;

  /**
   * Answers with a dispatcher.
   *
   * @param gridId the id for rows that name no grid
   * @param anyGridId whether to answer rows that name another, since a case has no id of its own
   * @param afterOutage the contingency after which to give angles and flows, if any
   */
  public RowAnswerer(
      Dispatcher dispatcher, String gridId, boolean anyGridId, @Nullable Contingency afterOutage) {
    this.dispatcher = dispatcher;
    this.gridId = gridId;
    this.anyGridId = anyGridId;
    this.afterOutage = afterOutage;
    summary = new RunSummary(dispatcher.grid(), dispatcher.security());
    bottomless = new BottomlessUnits(dispatcher.grid());
    summary.include(bottomless::warnings);
    if (afterOutage != null) {
      // An outage that can never be shown stops the run, where later ones would reject every row.
      after(
          afterOutage,
          dispatcher.analyse(dispatcher.caseLoads()),
          new double[grid().generators().size()]);
    }
  }

  /**
   * Lets each row ramp from the result of the one before. Rows must then be answered one at a time,
   * in order.
   */
  public void follow() {
    follower = new Follower();
  }

  /** Does the same, and gives each row its length, its stores and its later intervals. */
  public void roll(Rolling how) {
    follow();
    rolling = how;
  }

  /** Returns the loads that the case itself lists, as a series of one row. */
  public List<LoadRow> ownLoads() {
    return List.of(
        new LoadRow.Read("1", Instant.EPOCH, null, grid().ownLoads(), "the case's loads"));
  }

  /** Returns a series' rows as they are to be answered. */
  Iterable<LoadRow> prepared(Iterable<LoadRow> rows) {
    if (rolling == null) {
      return rows;
    }
    RolledRows windows = rolling.over(rows, grid(), dispatcher.settings(), this::check);
    summary.include(windows::caveats);
    return windows;
  }

  private void check(LoadRow.Read row) {
    gridIdOf(row);
    dispatcher.analyse(row.snapshot());
  }

  private String gridIdOf(LoadRow.Read row) {
    String named = row.gridId() == null ? gridId : row.gridId();
    if (!anyGridId && !named.equals(gridId)) {
      throw new InputException(
          "the grid %s is unknown; the bundle is for %s. Correct gridId, or give that grid's bundle."
              .formatted(Messages.quote(named), Messages.quote(gridId)));
    }
    return named;
  }

  boolean follows() {
    return follower != null;
  }

  Grid grid() {
    return dispatcher.grid();
  }

  RowResult answer(LoadRow row) {
    RowResult result =
        row instanceof LoadRow.Read read
            ? answerOrReject(read)
            : new RowResult.Rejected((LoadRow.Rejected) row);
    summary.add(result);
    return result;
  }

  /** Returns what has been answered so far. */
  public RunSummary summary() {
    return summary;
  }

  private RowResult answerOrReject(LoadRow.Read row) {
    try {
      String named = gridIdOf(row);
      Snapshot snapshot = follower == null ? row.snapshot() : follower.follow(row);
      List<GeneratorOutput> measured = row.snapshot().generatorOutputs();
      Result result = dispatcher.dispatch(snapshot, measured);
      if (follower != null) {
        follower.answered(row, result);
      }
      bottomless.newIn(snapshot);
      return new RowResult.Answered(
          named,
          row,
          snapshot,
          result,
          afterOutage == null
              ? null
              : after(
                  afterOutage,
                  dispatcher.analyse(snapshot, measured, result),
                  result.generationMw()));
    } catch (InputException e) {
      return new RowResult.Rejected(
          new LoadRow.Rejected(Reasons.of(row, e), row.snapshotId(), row.time()));
    }
  }

  private RowResult.AfterOutage after(
      Contingency contingency, GridAnalysis analysis, double[] generationMw) {
    try {
      GridAnalysis.State state = analysis.after(contingency, generationMw);
      return new RowResult.AfterOutage(contingency, state.anglesDeg(), state.flowsMw());
    } catch (InputException e) {
      throw new InputException(
          "--after-outage: " + e.getMessage() + " Run inspect to see those left out.", e);
    }
  }
}
