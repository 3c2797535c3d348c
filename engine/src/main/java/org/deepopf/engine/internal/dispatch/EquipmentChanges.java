package org.deepopf.engine.internal.dispatch;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.network.UnitRanges;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/**
 * How a snapshot's equipment differs from the case. Rows are sorted and distinct, and those that
 * are out of service in the case are dropped, so that equal grids give equal results.
 */
record EquipmentChanges(
    List<Integer> branchesOut, BitSet generatorsOut, List<GeneratorLimit> limits) {
  static final EquipmentChanges NONE = new EquipmentChanges(List.of(), new BitSet(), List.of());

  static EquipmentChanges of(Snapshot snapshot, Grid grid) {
    if (snapshot.branchesOut().isEmpty()
        && snapshot.generatorsOut().isEmpty()
        && snapshot.generatorLimits().isEmpty()) {
      return NONE;
    }
    int units = grid.generators().size();
    snapshot.branchesOut().forEach(row -> require("branchesOut", row, grid.branches().size()));
    snapshot.generatorsOut().forEach(row -> require("generatorsOut", row, units));
    boolean[] limited = new boolean[units];
    for (GeneratorLimit limit : snapshot.generatorLimits()) {
      require("generatorLimits", limit.generator(), units);
      if (limited[limit.generator() - 1]) {
        throw new InputException(
            "generatorLimits lists generator " + limit.generator() + " twice. Give it one range.");
      }
      limited[limit.generator() - 1] = true;
      boolean inOrder = limit.minMw() <= limit.maxMw();
      if (!inOrder || limit.minMw() < -Loads.LARGEST_MW || limit.maxMw() > Loads.LARGEST_MW) {
        throw new InputException(
            ("generatorLimits gives generator %d the range %s to %s MW. Give finite numbers within"
                    + " ±1e8, with minMw no greater than maxMw.")
                .formatted(limit.generator(), limit.minMw(), limit.maxMw()));
      }
    }
    return new EquipmentChanges(
        rows(snapshot.branchesOut(), row -> grid.branches().get(row - 1).inService()).stream()
            .boxed()
            .toList(),
        rows(snapshot.generatorsOut(), row -> grid.generators().get(row - 1).inService()),
        List.copyOf(snapshot.generatorLimits()));
  }

  private static BitSet rows(List<Integer> given, IntPredicate inService) {
    BitSet rows = new BitSet();
    for (int row : given) {
      rows.set(row, inService.test(row));
    }
    return rows;
  }

  private static void require(String field, int row, int rows) {
    if (row < 1 || row > rows) {
      throw new InputException(
          "%s names row %d, but the case has rows 1 to %d. Correct it, or check the grid id."
              .formatted(field, row, rows));
    }
  }

  boolean isEmpty() {
    return branchesOut.isEmpty() && generatorsOut.isEmpty() && limits.isEmpty();
  }

  /** Returns the rows of the units that are fixed in the case, and get a range here. */
  List<Integer> freedRows(Grid grid) {
    return limits.stream()
        .filter(limit -> limit.maxMw() > limit.minMw())
        .map(GeneratorLimit::generator)
        .filter(row -> isFixed(grid.generators().get(row - 1)))
        .sorted()
        .toList();
  }

  private static boolean isFixed(Generator unit) {
    return unit.maxMw() == unit.minMw();
  }

  /** Returns what the units offer. A unit that is out stays out, whatever its limits. */
  Offers offers(Problem problem) {
    Offers usual = problem.offers();
    if (generatorsOut.isEmpty() && limits.isEmpty()) {
      return usual;
    }
    UnitRanges ranges =
        usual.ranges().without(generatorsOut.stream().map(row -> row - 1).toArray());
    for (GeneratorLimit limit : limits) {
      if (ranges.running()[limit.generator() - 1]) {
        ranges.minMw()[limit.generator() - 1] = limit.minMw();
        ranges.maxMw()[limit.generator() - 1] = limit.maxMw();
      }
    }
    return problem.offersWith(ranges);
  }
}
