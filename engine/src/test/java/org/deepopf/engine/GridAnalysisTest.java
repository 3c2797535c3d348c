package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.engine.GridAnalysis.UnitRange;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.RandomGrids;
import org.deepopf.grid.testing.RandomMarkets;
import org.junit.jupiter.api.Test;

/** What an analysis says of limits and units, against power flows that are solved again. */
class GridAnalysisTest {
  private static final int GRIDS = 200;

  @Test
  void shiftFactorsAreWhatOneMoreMegawattDoesToTheFlow() {
    int afterOutages = 0;
    int ofInterfaces = 0;
    for (long seed = 0; seed < GRIDS; seed++) {
      Grid grid = RandomMarkets.grid(seed);
      Snapshot snapshot = RandomMarkets.snapshot(grid, new SplittableRandom(seed));
      try (var dispatcher =
          Dispatcher.forGrid(grid, RandomMarkets.security(grid, seed), Settings.defaults())) {
        Result result = dispatcher.dispatch(snapshot);
        GridAnalysis analysis = dispatcher.analyseWithTransfers(snapshot, result.dcLinesMw());
        for (LimitFlow limit : analysis.mostLoaded(result.generationMw(), 4)) {
          double[] factors = analysis.shiftFactors(limit);
          double flowMw = flowMw(grid, analysis, limit, result.generationMw());
          for (int unit = 0; unit < factors.length; unit++) {
            double[] more = result.generationMw().clone();
            more[unit]++;
            assertThat(factors[unit])
                .as("seed %d, %s, unit %d", seed, limit, unit + 1)
                .isCloseTo(
                    limit.direction() * (flowMw(grid, analysis, limit, more) - flowMw),
                    within(1e-6));
          }
          afterOutages += limit.contingency().equals(Contingency.INTACT) ? 0 : 1;
          ofInterfaces += limit.kind() == LimitFlow.Kind.INTERFACE ? 1 : 0;
        }
      }
    }
    assertThat(List.of(afterOutages, ofInterfaces)).allMatch(count -> count > 3);
  }

  private static double flowMw(Grid grid, GridAnalysis analysis, LimitFlow limit, double[] mw) {
    double[] flowsMw = analysis.after(limit.contingency(), mw).flowsMw();
    List<Integer> rows =
        grid.interfaces().stream()
            .filter(it -> limit.branch() == 0 && it.id() == limit.interfaceId())
            .findFirst()
            .map(it -> it.branches())
            .orElse(List.of(limit.branch()));
    return rows.stream().mapToDouble(row -> Integer.signum(row) * flowsMw[Math.abs(row) - 1]).sum();
  }

  @Test
  void anOverloadNowIsFoundThoughTheResultNamesOnlyAWorseOne() {
    int hidden = 0;
    for (long seed = 0; seed < GRIDS; seed++) {
      Grid grid = RandomGrids.plain(seed);
      Snapshot snapshot = RandomGrids.loads(grid, new SplittableRandom(seed), 1.2, 1.8);
      try (var dispatcher =
          Dispatcher.forGrid(grid, Security.singleOutages(grid), Settings.defaults())) {
        Result result = dispatcher.dispatch(snapshot);
        Map<Integer, Double> expected = new HashMap<>();
        for (int l = 0; l < grid.branches().size(); l++) {
          double excessMw = Math.abs(result.flowsMw()[l]) - grid.branches().get(l).ratingMw();
          if (excessMw > Security.TOLERANCE_MW) {
            expected.put(l + 1, excessMw);
          }
        }
        List<LimitFlow> now = dispatcher.analyse(snapshot).intactOverloads(result.generationMw());
        assertThat(now).extracting(LimitFlow::branch).hasSameElementsAs(expected.keySet());
        for (LimitFlow it : now) {
          assertThat(it.excessMw()).isCloseTo(expected.get(it.branch()), within(1e-6));
          assertThat(it.contingency()).isEqualTo(Contingency.INTACT);
          hidden += result.overloads().stream().anyMatch(worst -> isAfterOutage(worst, it)) ? 1 : 0;
        }
      }
    }
    assertThat(hidden).isGreaterThan(3);
  }

  private static boolean isAfterOutage(LimitFlow worst, LimitFlow now) {
    return worst.branch() == now.branch() && !worst.contingency().equals(Contingency.INTACT);
  }

  @Test
  void rangesFollowTheSnapshotAndAForeignLimitIsRefused() {
    Grid grid = Inputs.grid("overloaded.m");
    Snapshot snapshot =
        grid.ownLoads()
            .withGeneratorsOut(List.of(3))
            .withGeneratorLimits(List.of(new GeneratorLimit(1, 5, 250)))
            .withGeneratorOutputs(List.of(new GeneratorOutput(2, 100, 2.0, 4.0)));
    try (var dispatcher =
        Dispatcher.forGrid(grid, Security.singleOutages(grid), Settings.defaults())) {
      GridAnalysis analysis = dispatcher.analyse(snapshot);
      assertThat(analysis.unitRanges())
          .containsExactly(
              new UnitRange(true, 5, 250, 5, 250),
              new UnitRange(true, 10, 150, 80, 110),
              new UnitRange(false, 0, 0, 0, 0));
      for (LimitFlow foreign :
          List.of(
              new LimitFlow(7, Contingency.INTACT, 1, 1, 0),
              new LimitFlow(1, Contingency.ofBranch(6), 1, 1, 0))) {
        assertThatThrownBy(() -> analysis.shiftFactors(foreign)).isInstanceOf(InputException.class);
      }
    }
  }
}
