package org.deepopf.engine;

import java.util.List;
import org.deepopf.grid.CaseLimit;
import org.jspecify.annotations.Nullable;

/**
 * What a result's status rests on, and what it leaves open. Later releases add components at the
 * end.
 *
 * @param uncheckedOutages how many contingencies were left out on this snapshot's topology: those
 *     that split an island unless such are checked, those skipped or switched off, and the bad
 *     entries of a list
 * @param uncheckedMw the most load, or generation, that one of those would cut off
 * @param uncheckedWorst the label of that one, or null if there is none whose equipment is known
 * @param uncovered the checked contingencies after which the load cannot be met, the worst first.
 *     With any, the status is not {@code SECURE}.
 * @param lostLoadMw the most load that one checked contingency cuts off
 * @param pickupExcessMw the most by which the shares of one pick-up exceed the units' headroom
 * @param notEnforced the kinds of limit that the case holds and the dispatch ignores
 * @param unratedBranches how many branches in service have no limit, before or after an outage
 * @param disconnectedLoadMw the load that the snapshot gives at buses which are out of service in
 *     the case, and that no unit supplies
 * @param unmonitoredBranches how many branches in service the snapshot has freed of their limits
 * @param outagesOff how many of the unchecked contingencies would be checked, if the snapshot had
 *     not switched them off
 */
public record Coverage(
    int uncheckedOutages,
    double uncheckedMw,
    @Nullable String uncheckedWorst,
    List<Uncovered> uncovered,
    double lostLoadMw,
    double pickupExcessMw,
    List<CaseLimit> notEnforced,
    int unratedBranches,
    double disconnectedLoadMw,
    int unmonitoredBranches,
    int outagesOff) {
  /** That of a snapshot which switches nothing off. */
  public Coverage(
      int uncheckedOutages,
      double uncheckedMw,
      @Nullable String uncheckedWorst,
      List<Uncovered> uncovered,
      double lostLoadMw,
      double pickupExcessMw,
      List<CaseLimit> notEnforced,
      int unratedBranches,
      double disconnectedLoadMw) {
    this(
        uncheckedOutages,
        uncheckedMw,
        uncheckedWorst,
        uncovered,
        lostLoadMw,
        pickupExcessMw,
        notEnforced,
        unratedBranches,
        disconnectedLoadMw,
        0,
        0);
  }

  /**
   * A contingency after which the units that are left cannot meet the load. No choice of outputs
   * changes that, though other transfers over the DC lines might.
   *
   * @param shortMw by how much the maxima of the units that are left fall short of the load
   */
  public record Uncovered(Contingency contingency, double shortMw) {}
}
