package org.deepopf.engine;

import java.util.List;

/**
 * Equipment that trips together.
 *
 * @param label its name in audits
 * @param branches rows of the branches that trip
 * @param generators rows of the units that trip
 */
public record Contingency(String label, List<Integer> branches, List<Integer> generators) {
  /** Nothing trips. */
  public static final Contingency INTACT = new Contingency("intact", List.of(), List.of());

  /** Copies the lists. */
  public Contingency {
    branches = List.copyOf(branches);
    generators = List.copyOf(generators);
  }

  /** Returns the outage of one branch. */
  public static Contingency ofBranch(int row) {
    return new Contingency("branch " + row, List.of(row), List.of());
  }

  /** Returns the trip of one unit. */
  public static Contingency ofGenerator(int row) {
    return new Contingency("generator " + row, List.of(), List.of(row));
  }
}
