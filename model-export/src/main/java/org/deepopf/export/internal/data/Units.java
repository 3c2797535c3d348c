package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/**
 * The dispatchable units, numbered from 0 in the order of their rows, and the islands they balance.
 *
 * @param fixedMw by generator row, the output of each unit in service that has no range
 * @param fixedCost the cost of those units, in $/h
 */
public record Units(
    int[] rows,
    List<Generator> generators,
    List<UnitGroup> islands,
    double[] fixedMw,
    double fixedCost) {

  /**
   * An island with at least one dispatchable unit.
   *
   * @param slack the unit that the paper leaves out of the network's outputs
   * @param inputs the network's inputs that lie in it
   * @param otherDemandMw shunts and DC transfers, less the output of fixed units
   */
  public record UnitGroup(int[] units, int slack, int[] inputs, double otherDemandMw) {
    /** Returns what the dispatchable units must supply. */
    public double demandMw(double[] loadMw) {
      double sumMw = otherDemandMw;
      for (int input : inputs) {
        sumMw += loadMw[input];
      }
      return sumMw;
    }
  }

  /** Finds the units of a grid whose loads are at the given buses. */
  public static Units of(Grid grid, int[] inputBuses, Engine engine) {
    List<GridAnalysis.IslandContents> all =
        engine.analyse(Snapshot.of(inputBuses, new double[inputBuses.length])).islands();
    double[] fixedMw = new double[grid.generators().size()];
    double fixedCost = 0;
    List<Integer> rows = new ArrayList<>();
    // With no load an island may count as dead, so the analysis does not list all of its units.
    boolean[] running = new Wiring(grid).runningUnits();
    int[] inService =
        IntStream.rangeClosed(1, running.length).filter(row -> running[row - 1]).toArray();
    for (int row : inService) {
      Generator unit = grid.generators().get(row - 1);
      if (unit.maxMw() > unit.minMw()) {
        rows.add(row);
      } else {
        fixedMw[row - 1] = unit.minMw();
        fixedCost += unit.cost().at(unit.minMw());
      }
    }
    if (rows.isEmpty()) {
      throw new InputException(
          "The grid has no dispatchable unit: none in service has a maximum above its minimum, so"
              + " there is nothing to learn. `dispatch --case` answers it without a model.");
    }
    List<Generator> generators = rows.stream().map(row -> grid.generators().get(row - 1)).toList();
    List<UnitGroup> islands = new ArrayList<>();
    for (GridAnalysis.IslandContents island : all) {
      Set<Integer> buses = new HashSet<>(island.buses());
      int[] units =
          IntStream.range(0, rows.size())
              .filter(unit -> buses.contains(generators.get(unit).bus()))
              .toArray();
      if (units.length > 0) {
        int[] inputs =
            IntStream.range(0, inputBuses.length)
                .filter(input -> buses.contains(inputBuses[input]))
                .toArray();
        double suppliedMw =
            IntStream.of(inService)
                .filter(row -> buses.contains(grid.generators().get(row - 1).bus()))
                .mapToDouble(row -> fixedMw[row - 1])
                .sum();
        int slack = slack(units, generators, island.referenceBus());
        islands.add(new UnitGroup(units, slack, inputs, island.demandMw() - suppliedMw));
      }
    }
    return new Units(
        rows.stream().mapToInt(row -> row).toArray(), generators, islands, fixedMw, fixedCost);
  }

  /** The widest unit at the reference bus, or else in the island. */
  private static int slack(int[] units, List<Generator> generators, int referenceBus) {
    return Arrays.stream(units)
        .boxed()
        .max(
            Comparator.comparing((Integer unit) -> generators.get(unit).bus() == referenceBus)
                .thenComparing(unit -> generators.get(unit).maxMw() - generators.get(unit).minMw()))
        .orElseThrow();
  }

  /** Returns the number of dispatchable units. */
  public int count() {
    return rows.length;
  }

  /** Returns each unit's least output. */
  public double[] minMw() {
    return generators.stream().mapToDouble(Generator::minMw).toArray();
  }

  /** Returns each unit's greatest output. */
  public double[] maxMw() {
    return generators.stream().mapToDouble(Generator::maxMw).toArray();
  }

  /** Returns the share of its range at which a label runs a unit. */
  public double alpha(Label label, int unit) {
    Generator generator = generators.get(unit);
    return (label.generationMw()[rows[unit] - 1] - generator.minMw())
        / (generator.maxMw() - generator.minMw());
  }

  /** Returns the units other than each island's slack. */
  public int[] withoutSlack() {
    return IntStream.range(0, count())
        .filter(unit -> islands.stream().noneMatch(island -> island.slack() == unit))
        .toArray();
  }

  /** Returns the generator rows of some units. */
  public int[] rowsOf(int[] units) {
    return Arrays.stream(units).map(unit -> rows[unit]).toArray();
  }

  /**
   * Returns what a label's outputs cost, without its reserves and DC lines, which the network does
   * not predict.
   */
  public double cost(Label label) {
    double sum = fixedCost;
    for (int unit = 0; unit < rows.length; unit++) {
      sum += generators.get(unit).cost().at(label.generationMw()[rows[unit] - 1]);
    }
    return sum;
  }
}
