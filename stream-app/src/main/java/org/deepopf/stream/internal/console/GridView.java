package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.text.Captions;
import org.deepopf.schemas.GeneratorRange;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.jspecify.annotations.Nullable;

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
    List<Integer> branchesOut,
    List<Integer> branchesIn) {
  private static final int MOST_LOADED = 8;

  record Unit(
      int row,
      String name,
      int bus,
      boolean inService,
      double minMw,
      double maxMw,
      double mw,
      double reserveMw,
      @Nullable Double measuredMw) {}

  /** A branch, or with the kind {@code interface} an interface, which has no buses. */
  record Line(
      String kind,
      int id,
      String name,
      int fromBus,
      int toBus,
      String contingency,
      double flowMw,
      double limitMw,
      int direction,
      double loading) {}

  record Price(int bus, String name, double lmp) {}

  /** Looks at every contingency, so it belongs on no stream thread. */
  static GridView of(Answered answered) {
    Grid grid = answered.model().grid();
    double[] lmp = answered.result().lmp();
    List<Price> prices = new ArrayList<>();
    for (int row = 0; lmp != null && row < grid.buses().size(); row++) {
      if (grid.buses().get(row).inService()) {
        prices.add(
            new Price(
                grid.buses().get(row).number(),
                grid.names().of(GridNames.Kind.BUS, grid.buses().get(row).number()),
                lmp[row]));
      }
    }
    return new GridView(
        answered.snapshot().getTime().toEpochMilli(),
        units(grid, answered.snapshot(), answered.result()),
        mostLoaded(answered.model(), answered.snapshot(), answered.result()),
        prices,
        answered.snapshot().getBranchesOut(),
        answered.snapshot().getBranchesIn());
  }

  private static List<Unit> units(Grid grid, LoadSnapshot snapshot, Result result) {
    double[] generationMw = result.generationMw();
    double[] reserveMw = result.reserveMw();
    Map<Integer, GeneratorRange> ranges = new HashMap<>();
    snapshot.getGeneratorLimits().forEach(it -> ranges.put(it.getGenerator(), it));
    Map<Integer, Double> measuredMw = new HashMap<>();
    snapshot.getGeneratorOutputs().forEach(it -> measuredMw.put(it.getGenerator(), it.getMw()));
    Set<Integer> in = Set.copyOf(snapshot.getGeneratorsIn());
    Set<Integer> out = Set.copyOf(snapshot.getGeneratorsOut());
    var captions = new Captions(grid);
    List<Unit> units = new ArrayList<>();
    for (int row = 1; row <= grid.generators().size(); row++) {
      Generator unit = grid.generators().get(row - 1);
      GeneratorRange range =
          ranges.getOrDefault(row, new GeneratorRange(row, unit.minMw(), unit.maxMw()));
      boolean noPower = unit.minMw() == 0 && unit.maxMw() == 0 && !ranges.containsKey(row);
      if (noPower || !(unit.inService() || in.contains(row))) {
        continue;
      }
      double mw = generationMw[row - 1];
      // A unit in a dead island stands still below its minimum. One that ramps up to it does not.
      boolean dead = mw == 0 && range.getMinMw() > 0;
      units.add(
          new Unit(
              row,
              captions.generatorName(row),
              unit.bus(),
              !out.contains(row) && !dead,
              range.getMinMw(),
              range.getMaxMw(),
              mw,
              reserveMw.length == 0 ? 0 : reserveMw[row - 1],
              measuredMw.get(row)));
    }
    return units;
  }

  private static Line line(Grid grid, LimitFlow it) {
    Branch branch =
        it.kind() == LimitFlow.Kind.INTERFACE ? null : grid.branches().get(it.branch() - 1);
    return new Line(
        it.kind().id(),
        branch == null ? it.interfaceId() : it.branch(),
        branch == null ? "" : new Captions(grid).branchName(it.branch()),
        branch == null ? 0 : branch.fromBus(),
        branch == null ? 0 : branch.toBus(),
        new Captions(grid).contingency(it.contingency().label()),
        it.flowMw(),
        it.limitMw(),
        it.direction(),
        it.loading());
  }

  /** Returns none if the model has been replaced since. */
  private static List<Line> mostLoaded(ServedModel model, LoadSnapshot snapshot, Result result) {
    if (!model.hold()) {
      return List.of();
    }
    try {
      // Branches at their limits differ by rounding alone, and would swap places every second.
      return model
          .dispatcher()
          .analyse(Snapshots.toEngine(snapshot), result)
          .mostLoaded(result.generationMw(), 8 * MOST_LOADED)
          .stream()
          .map(it -> line(model.grid(), it))
          .sorted(
              Comparator.comparingLong((Line it) -> -Math.round(1e6 * it.loading()))
                  .thenComparingInt(Line::id))
          .limit(MOST_LOADED)
          .toList();
    } finally {
      model.release();
    }
  }
}
