package org.deepopf.series.internal.results;

import org.deepopf.engine.Contingency;
import org.deepopf.engine.Result;
import org.deepopf.series.internal.loads.LoadRow;
import org.jspecify.annotations.Nullable;

/** What became of one row of a load file. */
public sealed interface RowResult {

  /**
   * A snapshot's dispatch.
   *
   * @param afterOutage the state to show in place of the intact grid's, if one was asked for
   */
  record Answered(String gridId, LoadRow.Read row, Result result, @Nullable AfterOutage afterOutage)
      implements RowResult {}

  /** A row that could not be read, or that the engine refused. */
  record Rejected(LoadRow.Rejected row) implements RowResult {}

  /** The angles and flows of a dispatch after a contingency. */
  record AfterOutage(Contingency contingency, double[] anglesDeg, double[] flowsMw) {}
}
