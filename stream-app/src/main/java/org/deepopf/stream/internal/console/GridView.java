package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.GeneratorRange;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.topology.Step.Answered;

/**
 * The equipment under one dispatch, as the page draws it.
 *
 * @param time the snapshot's, in milliseconds
 * @param prices of the buses in service, or none
 */
record GridView(
    long time,
    List<Unit> units,
    List<Line> branches,
    List<Price> prices,
    List<Integer> branchesOut) {
  private static final int MOST_LOADED = 8;

  record Unit(int row, int bus, boolean inService, double minMw, double maxMw, double mw) {}

  record Line(int row, int fromBus, int toBus, String contingency, double flowMw, double limitMw) {}

  record Price(int bus, double lmp) {}

  /** Looks at every contingency, so it belongs on no stream thread. */
  static GridView of(Answered answered) {
    Grid grid = answered.model().grid();
    Dispatch dispatch = answered.answer().dispatch();
    double[] generationMw = PrimitiveLists.doubles(dispatch.getGenerationMw());
    List<Price> prices = new ArrayList<>();
    for (int row = 0; dispatch.getLmp() != null && row < grid.buses().size(); row++) {
      if (grid.buses().get(row).inService()) {
        prices.add(new Price(grid.buses().get(row).number(), dispatch.getLmp().get(row)));
      }
    }
    return new GridView(
        dispatch.getTime().toEpochMilli(),
        units(grid, answered.snapshot(), generationMw),
        mostLoaded(answered.model(), answered.snapshot(), generationMw),
        prices,
        answered.snapshot().getBranchesOut());
  }

  private static List<Unit> units(Grid grid, LoadSnapshot snapshot, double[] generationMw) {
    List<Unit> units = new ArrayList<>();
    for (int row = 1; row <= generationMw.length; row++) {
      Generator unit = grid.generators().get(row - 1);
      double minMw = unit.minMw();
      double maxMw = unit.maxMw();
      if (!unit.inService() || (minMw == 0 && maxMw == 0)) {
        continue;
      }
      for (GeneratorRange range : snapshot.getGeneratorLimits()) {
        if (range.getGenerator() == row) {
          minMw = range.getMinMw();
          maxMw = range.getMaxMw();
        }
      }
      // A unit in a dead island stands still below its minimum.
      boolean inService =
          !snapshot.getGeneratorsOut().contains(row) && generationMw[row - 1] >= minMw;
      units.add(new Unit(row, unit.bus(), inService, minMw, maxMw, generationMw[row - 1]));
    }
    return units;
  }

  /** Returns none if the model has been replaced since. */
  private static List<Line> mostLoaded(
      ServedModel model, LoadSnapshot snapshot, double[] generationMw) {
    if (!model.hold()) {
      return List.of();
    }
    try {
      List<Line> lines = new ArrayList<>();
      for (LimitFlow it :
          model
              .dispatcher()
              .analyse(Snapshots.toEngine(snapshot))
              .mostLoaded(generationMw, 8 * MOST_LOADED)) {
        Branch branch = model.grid().branches().get(it.branch() - 1);
        lines.add(
            new Line(
                it.branch(),
                branch.fromBus(),
                branch.toBus(),
                it.contingency().label(),
                it.flowMw(),
                it.limitMw()));
      }
      // Branches at their limits differ by rounding alone, and would swap places every second.
      return lines.stream()
          .sorted(
              Comparator.comparingLong(
                      (Line it) -> -Math.round(1e6 * Math.abs(it.flowMw()) / it.limitMw()))
                  .thenComparingInt(Line::row))
          .limit(MOST_LOADED)
          .toList();
    } finally {
      model.release();
    }
  }
}
