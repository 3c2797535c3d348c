package org.deepopf.engine.internal.grid;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;

/**
 * What a secure dispatch must withstand.
 *
 * @param contingencies those asked for; each topology keeps the ones that do not split an island
 * @param overloadPenalty $/MWh on each branch's worst overload, where no dispatch is secure
 */
public record Security(
    List<Contingency> contingencies, EmergencyRating emergencyRating, double overloadPenalty) {
  public static final double DEFAULT_PENALTY = 5000;

  /** A limit holds if it is exceeded by no more than this. */
  public static final double TOLERANCE_MW = 1e-4;

  public Security {
    contingencies = List.copyOf(contingencies);
  }

  /** Returns the default: the outage of each branch, at normal ratings. */
  public static Security singleOutages(Grid grid) {
    return new Security(branchOutages(grid, Set.of()), EmergencyRating.NORMAL, DEFAULT_PENALTY);
  }

  /** Returns the outage of each branch in service, but for the skipped rows. */
  public static List<Contingency> branchOutages(Grid grid, Set<Integer> skippedRows) {
    return IntStream.rangeClosed(1, grid.branches().size())
        .filter(row -> grid.branches().get(row - 1).inService() && !skippedRows.contains(row))
        .mapToObj(Contingency::ofBranch)
        .toList();
  }
}
