package org.deepopf.reports.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.series.internal.loads.LoadRow;
import org.junit.jupiter.api.Test;

/** A result that HiGHS gave can be told from one of our own solver. */
class FallbackTest {
  private static final Grid GRID = Inputs.grid("plain.m");

  private final RowResult.Answered own = answer(Engine::dispatch);
  private final RowResult.Answered highs = answer(Engine::solveWithHighs);

  private static RowResult.Answered answer(BiFunction<Engine, Snapshot, Result> solve) {
    var row = new LoadRow.Read("1", Instant.EPOCH, null, GRID.ownLoads(), "line 1");
    try (Engine engine =
        Engines.withoutModel(GRID, Security.singleOutages(GRID), Settings.defaults())) {
      return new RowResult.Answered(
          "g", row, row.snapshot(), solve.apply(engine, row.snapshot()), null);
    }
  }

  @Test
  void theCsvNamesTheSolverItsStepsAndTheRelease() {
    try (var dispatcher =
        Dispatcher.forGrid(GRID, Security.singleOutages(GRID), Settings.defaults())) {
      var csv = new ResultCsv(dispatcher, false, List.of());
      assertThat(new String(csv.header(), UTF_8))
          .contains(",disconnectedLoadMw,solver,iterations,release,worstBranch,");
      assertThat(new String(csv.lines(List.of(own)), UTF_8))
          .contains(",own," + own.result().iterations() + "," + Dispatcher.release() + ",");
      assertThat(new String(csv.lines(List.of(highs)), UTF_8))
          .contains(",highs,0," + Dispatcher.release() + ",");
    }
  }

  @Test
  void theSummaryCountsFallbacksIfThereAreAny() {
    var summary = new RunSummary(Inputs.grid("plain.m"), Security.of(List.of()));
    summary.add(own);
    assertThat(summary.lines()).last().isEqualTo("1 SECURE.");
    assertThat(summary.lines()).noneMatch(line -> line.contains("HiGHS"));

    summary.add(highs);
    summary.add(highs);
    assertThat(summary.lines())
        .endsWith(
            "2 snapshots fell back to HiGHS, because DeepOPF's own solver gave up.", "3 SECURE.");
  }
}
