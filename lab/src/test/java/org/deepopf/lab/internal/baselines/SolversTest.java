package org.deepopf.lab.internal.baselines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.result.DispatchResult;
import org.deepopf.engine.testing.RandomControls;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.RandomGrids;
import org.deepopf.grid.testing.RandomMarkets;
import org.deepopf.grid.testing.SharedData;
import org.deepopf.grid.testing.Slow;
import org.deepopf.grid.testing.SmallGrids;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solvers against each other, where many limits bind and overload at once. */
class SolversTest {

  @Test
  void ourSolverAndBothBaselinesAgreeOnACongestedMesh() {
    Grid grid = SmallGrids.lattice(6, 3);
    SplittableRandom random = new SplittableRandom(4);
    Set<Status> seen = new HashSet<>();
    try (Engine engine =
        Engines.withoutModel(grid, Security.singleOutages(grid), Settings.defaults())) {
      TopologyModel topologyModel = engine.problem(grid.ownLoads()).topologyModel();
      AllRowsSolver allRows = new AllRowsSolver(topologyModel);
      try (WarmSolver quadratic = new WarmSolver(new Formulation(0, 0, 6, 8, 0, true), 0, false);
          WarmSolver secants = new WarmSolver(Formulation.USUAL, 0, false)) {
        for (int i = 0; i < 30; i++) {
          Snapshot snapshot = RandomGrids.loads(grid, random, 0.5, 1.2 + i % 3 * 1.5);
          IntervalProblem problem = engine.problem(snapshot);
          DispatchResult result = (DispatchResult) engine.dispatch(snapshot);
          seen.add(result.status());
          assertThat(result.solver()).isEqualTo(SolvedBy.OWN);
          double objective = result.cost() + Security.DEFAULT_PENALTY * result.overloadMw();
          assertThat(quadratic.solve(problem)).isCloseTo(objective, within(2e-6 * objective));
          assertThat(secants.solve(problem)).isCloseTo(objective, within(2e-6 * objective));
          if (i < 6) {
            assertThat(allRows.solve(problem)).isCloseTo(objective, within(2e-6 * objective));
          }
        }
      }
    }
    assertThat(seen).contains(Status.SECURE, Status.OVERLOADED);
  }

  @Test
  void everySolverCountsTheOverloadsOfAnUnbalancedGrid() {
    Grid grid = SmallGrids.lattice(6, 3);
    Snapshot snapshot = RandomGrids.loads(grid, new SplittableRandom(1), 50, 51);
    try (Engine engine =
            Engines.withoutModel(grid, Security.singleOutages(grid), Settings.defaults());
        WarmSolver warm = new WarmSolver(Formulation.USUAL, 0, false)) {
      Result result = engine.dispatch(snapshot);
      assertThat(result.status()).isEqualTo(Status.UNBALANCED);
      assertThat(result.overloadMw()).isPositive();
      double objective = result.cost() + Security.DEFAULT_PENALTY * result.overloadMw();
      IntervalProblem problem = engine.problem(snapshot);
      assertThat(warm.solve(problem)).isCloseTo(objective, within(1e-9 * objective));
      assertThat(new AllRowsSolver(problem.topologyModel()).solve(problem))
          .isCloseTo(objective, within(1e-9 * objective));
    }
  }

  /** HiGHS's QP solver cycles on some of these hours. */
  @Test
  @Slow
  void highsAnswersAYearOfDegenerateHours() {
    Grid grid = CaseFile.read(SharedData.file("cases/matpower/case_ACTIVSg200.m")).grid();
    double totalCost = 0;
    try (Engine engine =
            Engines.withoutModel(grid, Security.singleOutages(grid), Settings.defaults());
        LoadFile year = LoadFile.read(SharedData.file("reference/ACTIVSg200-2017.csv"))) {
      for (LoadRow row : year) {
        Result result = engine.solveWithHighs(((LoadRow.Read) row).snapshot());
        totalCost += result.status() == Status.SECURE ? result.cost() : 0;
      }
    }
    assertThat(totalCost).isCloseTo(229_806_512, within(5.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-3})
  void theWarmSolverKeepsItsGapWhileUnitsAndBranchesChange(double maxGap) {
    for (long seed = 0; seed < 12; seed++) {
      Grid grid = seed < 4 ? SmallGrids.lattice(6, seed) : RandomGrids.withSpurs(seed);
      Security security = seed % 2 == 0 ? Security.singleOutages(grid) : Security.allOutages(grid);
      SplittableRandom random = new SplittableRandom(seed);
      try (Engine engine = Engines.withoutModel(grid, security, Settings.defaults());
          WarmSolver warm =
              new WarmSolver(
                  seed % 3 == 0 ? Formulation.USUAL.withSecants(4, 0.06) : Formulation.USUAL,
                  maxGap,
                  false)) {
        for (int i = 0; i < 24; i++) {
          Snapshot snapshot =
              i % 4 == 0
                  ? RandomGrids.loads(grid, random, 0.5, 1.2)
                  : RandomGrids.changed(grid, random);
          Result result = engine.dispatch(snapshot);
          double objective = result.cost() + Security.DEFAULT_PENALTY * result.overloadMw();
          double scale = Math.max(1, Math.abs(objective));
          assertThat(warm.solve(engine.problem(snapshot)))
              .as("seed %d, snapshot %d", seed, i)
              .isBetween(objective - 1e-6 * scale, objective + (1e-6 + 1.01 * maxGap) * scale);
        }
        assertThat(warm.restarts()).as("seed %d", seed).isLessThan(3);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theWarmSolverClearsMarketsAsWeDo(boolean soft) {
    int restarts = 0;
    for (long seed = 0; seed < SharedData.cases("deepopf.markets", 30, 60); seed++) {
      Grid grid = RandomMarkets.grid(seed);
      Security security = RandomMarkets.security(grid, seed);
      SplittableRandom random = new SplittableRandom(seed);
      try (Engine engine =
              Engines.withoutModel(grid, security, Settings.defaults().withSoftLimits(soft));
          WarmSolver warm = new WarmSolver(Formulation.USUAL, 0, soft)) {
        var controls = new RandomControls(grid, security, random);
        Snapshot market = null;
        for (int i = 0; i < 18; i++) {
          // Each market is followed by itself under two sets of controls.
          market = i % 3 == 0 ? RandomMarkets.snapshot(grid, random) : market;
          Snapshot snapshot = i % 3 == 0 ? market : controls.addTo(market, engine.dispatch(market));
          Result result = engine.dispatch(snapshot);
          double objective = result.cost() + result.reserveShortCost() + result.overloadCost();
          double found = warm.solve(engine.problem(snapshot));
          if (result.status() != Status.UNBALANCED) {
            assertThat(found)
                .as("seed %d, snapshot %d", seed, i)
                .isCloseTo(objective, within(1e-6 * Math.max(1, Math.abs(objective))));
          }
        }
        restarts += warm.restarts();
      }
    }
    assertThat(restarts).isLessThan(10);
  }
}
