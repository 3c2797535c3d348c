package org.deepopf.engine.internal.screening;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.NamedConstraint;
import org.jspecify.annotations.Nullable;

/**
 * What an operator's controls say of one topology, beside the heights of its limits.
 *
 * @param off the outages that are switched off
 * @param penalties by monitored flow, for those that have their own
 * @param constraints the names of the constraints, in the order of their numbers
 */
record Controls(BitSet off, Map<Integer, Double> penalties, List<String> constraints) {
  static final Controls NONE = new Controls(new BitSet(), Map.of(), List.of());

  /** Takes a snapshot's valid controls, and the number of its first constraint. */
  static Controls of(
      BitSet off, List<BranchControl> branches, List<NamedConstraint> constraints, int first) {
    Map<Integer, Double> penalties = new HashMap<>();
    for (BranchControl control : branches) {
      if (control.penalty() != null) {
        penalties.put(control.branch() - 1, control.penalty());
      }
    }
    for (int i = 0; i < constraints.size(); i++) {
      Double penalty = constraints.get(i).penalty();
      if (penalty != null) {
        penalties.put(first + i, penalty);
      }
    }
    return new Controls(off, penalties, constraints.stream().map(NamedConstraint::name).toList());
  }

  @Nullable Double penalty(int monitored) {
    return penalties.isEmpty() ? null : penalties.get(monitored);
  }
}
