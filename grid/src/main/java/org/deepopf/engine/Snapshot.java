package org.deepopf.engine;

import java.util.List;

/**
 * The state of a grid at one moment. The arrays are read, and neither copied nor changed.
 *
 * <p>Make one with {@link #of} and the {@code with} methods. Later releases add components, which
 * those methods carry over, and which this constructor leaves empty.
 *
 * @param busIds bus numbers, in any order
 * @param loadMw the load at each of those buses
 * @param branchesOut rows of branches that are out of service for this snapshot
 * @param generatorsOut rows of units that are out of service for this snapshot
 * @param generatorLimits ranges that hold for this snapshot
 */
public record Snapshot(
    int[] busIds,
    double[] loadMw,
    List<Integer> branchesOut,
    List<Integer> generatorsOut,
    List<GeneratorLimit> generatorLimits) {

  /** Returns a snapshot of loads alone, on the grid as the case has it. */
  public static Snapshot of(int[] busIds, double[] loadMw) {
    return new Snapshot(busIds, loadMw, List.of(), List.of(), List.of());
  }

  /** Returns the same snapshot, with the branches in these rows out of service. */
  public Snapshot withBranchesOut(List<Integer> rows) {
    return new Snapshot(busIds, loadMw, rows, generatorsOut, generatorLimits);
  }

  /** Returns the same snapshot, with the units in these rows out of service. */
  public Snapshot withGeneratorsOut(List<Integer> rows) {
    return new Snapshot(busIds, loadMw, branchesOut, rows, generatorLimits);
  }

  /** Returns the same snapshot, with these ranges in place of the case's. */
  public Snapshot withGeneratorLimits(List<GeneratorLimit> limits) {
    return new Snapshot(busIds, loadMw, branchesOut, generatorsOut, limits);
  }
}
