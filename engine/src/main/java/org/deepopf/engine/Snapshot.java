package org.deepopf.engine;

import java.util.List;

/**
 * The state of a grid at one moment. The arrays are read, and neither copied nor changed.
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
}
