package org.deepopf.grid;

import java.util.List;

/**
 * A sum of flows in the intact grid, between two limits.
 *
 * @param id the number by which snapshots and audits name it
 * @param branches the rows of its branches, negative for one whose flow counts in reverse
 * @param minMw its least flow, which may be infinite
 * @param maxMw its greatest flow, which may be infinite
 */
public record FlowInterface(int id, List<Integer> branches, double minMw, double maxMw) {

  /** Copies the list. */
  public FlowInterface {
    branches = List.copyOf(branches);
  }
}
