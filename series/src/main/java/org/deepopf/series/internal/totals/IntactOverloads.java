package org.deepopf.series.internal.totals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * Finds the overloads of the intact grid that a result does not list. It gives only each branch's
 * worst, so a larger one after an outage would hide that the branch is overloaded already.
 *
 * @param angles whether the limits on angles are enforced
 * @param busAt gives the position of a bus's number
 */
record IntactOverloads(Grid grid, boolean angles, IntUnaryOperator busAt) {

  /** Returns a result's overloads, and those that they hide. */
  List<LimitFlow> addedTo(Result result, Snapshot snapshot) {
    if (result.overloads().isEmpty()) {
      return List.of();
    }
    Map<Integer, Double> ratingsMw = new HashMap<>();
    snapshot.branchRatings().forEach(it -> ratingsMw.put(it.branch(), it.normalMw()));
    List<LimitFlow> all = new ArrayList<>(result.overloads());
    for (LimitFlow listed : result.overloads()) {
      if (!Dispatched.isNow(listed)) {
        int row = listed.branch();
        double ratingMw = ratingsMw.getOrDefault(row, grid.branches().get(row - 1).ratingMw());
        all.add(new LimitFlow(row, Contingency.INTACT, result.flowsMw()[row - 1], ratingMw, 0));
        if (angles) {
          addAngle(row, result, all);
        }
      }
    }
    all.removeIf(it -> it.excessMw() <= Security.TOLERANCE_MW);
    return all;
  }

  /** An angle limit allows the flow base · (limit − shift) / x. */
  private void addAngle(int row, Result result, List<LimitFlow> all) {
    Branch branch = grid.branches().get(row - 1);
    double angleDeg =
        result.anglesDeg()[busAt.applyAsInt(branch.fromBus())]
            - result.anglesDeg()[busAt.applyAsInt(branch.toBus())];
    double allowedDeg = Math.max(branch.minAngleDeg(), Math.min(branch.maxAngleDeg(), angleDeg));
    if (allowedDeg != angleDeg && branch.reactancePu() != 0) {
      double flowMw = result.flowsMw()[row - 1];
      double allowedMw =
          grid.baseMva() * Math.toRadians(allowedDeg - branch.shiftDeg()) / branch.reactancePu();
      int direction = flowMw > allowedMw ? 1 : -1;
      all.add(
          new LimitFlow(
              row,
              Contingency.INTACT,
              flowMw,
              direction * allowedMw,
              0,
              LimitFlow.Kind.ANGLE,
              0,
              direction));
    }
  }
}
