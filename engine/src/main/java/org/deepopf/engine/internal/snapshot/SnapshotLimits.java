package org.deepopf.engine.internal.snapshot;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.InputException;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.rules.SnapshotRules;

/**
 * Checks a snapshot's ratings, limits on interfaces and controls, and lays them over the case's.
 */
public final class SnapshotLimits {

  private SnapshotLimits() {}

  /**
   * Returns the topology's model under the snapshot's limits, which is the very same if it gives
   * none.
   */
  public static TopologyModel under(Snapshot snapshot, TopologyModel usual) {
    Wiring wiring = usual.network().wiring();
    if (!snapshot.branchRatings().isEmpty()) {
      checkRatings(snapshot.branchRatings(), wiring);
    }
    if (!snapshot.interfaceLimits().isEmpty()) {
      checkInterfaces(snapshot.interfaceLimits(), wiring);
    }
    if (!snapshot.branchControls().isEmpty()) {
      checkControls(snapshot.branchControls(), wiring);
    }
    if (!snapshot.constraints().isEmpty()) {
      checkConstraints(snapshot.constraints(), wiring);
    }
    return usual
        .under(snapshot.branchRatings(), snapshot.interfaceLimits())
        .under(snapshot.branchControls(), snapshot.contingenciesOff(), snapshot.constraints());
  }

  private static void checkControls(List<BranchControl> controls, Wiring wiring) {
    RowCheck check = new RowCheck("branchControls", "branch", wiring.branchCount());
    for (BranchControl control : controls) {
      check.once(control.branch(), "control");
      check.refuse(control.branch(), SnapshotRules.faultOf(control));
    }
  }

  private static void checkConstraints(List<NamedConstraint> constraints, Wiring wiring) {
    if (constraints.size() > SnapshotRules.MOST_CONSTRAINTS) {
      throw new InputException(
          "The snapshot has %d constraints. Give %d at most."
              .formatted(constraints.size(), SnapshotRules.MOST_CONSTRAINTS));
    }
    Set<String> seen = new HashSet<>();
    for (NamedConstraint it : constraints) {
      String fault = SnapshotRules.faultOf(it, wiring.branchCount(), wiring.unitCount());
      if (fault != null) {
        throw new InputException(
            "constraints gives %s %s".formatted(Messages.quote(it.name()), fault));
      }
      if (!seen.add(it.name())) {
        throw new InputException(
            "constraints lists %s twice. Give each a name of its own."
                .formatted(Messages.quote(it.name())));
      }
    }
  }

  private static void checkRatings(List<BranchRating> ratings, Wiring wiring) {
    RowCheck check = new RowCheck("branchRatings", "branch", wiring.branchCount());
    for (BranchRating rating : ratings) {
      check.once(rating.branch(), "rating");
      requireRating(check, rating.branch(), "a normalMw", rating.normalMw());
      Double emergencyMw = rating.emergencyMw();
      if (emergencyMw != null) {
        requireRating(check, rating.branch(), "an emergencyMw", emergencyMw);
      }
    }
  }

  private static void requireRating(RowCheck check, int row, String name, double mw) {
    if (!(mw > 0 && mw < Double.POSITIVE_INFINITY)) {
      throw check.fault(
          row,
          name + " of " + mw,
          "Give a finite rating above 0. To open the branch, use branchesOut.");
    }
  }

  private static void checkInterfaces(List<InterfaceLimit> limits, Wiring wiring) {
    requireEnforced("interfaceLimits", CaseLimit.INTERFACES, wiring);
    Set<Integer> seen = new HashSet<>();
    for (InterfaceLimit limit : limits) {
      int id = limit.interfaceId();
      if (wiring.interfaceAt(id) < 0) {
        throw new InputException(
            "interfaceLimits names interface "
                + id
                + ", which the case lacks. Correct it, or check the grid id.");
      }
      if (!seen.add(id)) {
        throw new InputException(
            "interfaceLimits lists interface " + id + " twice. Give it one range.");
      }
      if (!(Double.isFinite(limit.minMw())
          && Double.isFinite(limit.maxMw())
          && limit.minMw() <= limit.maxMw()
          && limit.minMw() <= Loads.LARGEST_MW
          && limit.maxMw() >= -Loads.LARGEST_MW)) {
        throw new InputException(
            "interfaceLimits gives interface %d the range %s to %s MW. Give finite numbers, with minMw no greater than maxMw, that allow some flow within ±1e8."
                .formatted(id, limit.minMw(), limit.maxMw()));
      }
    }
  }

  static void requireEnforced(String field, CaseLimit kind, Wiring wiring) {
    if (!wiring.enforces(kind)) {
      throw new InputException(
          "The snapshot has %s, but %s are not enforced. Remove that field, or enforce them with the case or in training."
              .formatted(field, kind.id()));
    }
  }
}
