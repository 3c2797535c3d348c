package org.deepopf.export.internal.data;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.Grid;

/**
 * The exact answer to a sample, without its angles, flows and prices.
 *
 * @param switchedOff whether its snapshot has a branch unmonitored, or a contingency off
 */
public record Label(
    Status status,
    double cost,
    double reserveShortCost,
    double overloadMw,
    double overloadCost,
    double[] generationMw,
    List<LimitFlow> binding,
    List<LimitFlow> overloads,
    boolean switchedOff) {

  /** Solves snapshots on all cores, and returns their labels in order. */
  public static List<Label> all(
      List<Snapshot> snapshots, Function<Snapshot, Result> solver, Progress progress) {
    return IntStream.range(0, snapshots.size())
        .parallel()
        .mapToObj(
            i -> {
              Result result = solver.apply(snapshots.get(i));
              progress.step();
              return of(result);
            })
        .toList();
  }

  /** Keeps what a label needs of a result. */
  public static Label of(Result result) {
    return new Label(
        result.status(),
        result.cost(),
        result.reserveShortCost(),
        result.overloadMw(),
        result.overloadCost(),
        result.generationMw(),
        result.binding(),
        result.overloads(),
        result.coverage().unmonitoredBranches() + result.coverage().outagesOff() > 0);
  }

  /**
   * Returns how many exact solves are quick on a grid. It goes by the number of branch–outage
   * pairs, and not by the clock, so that a seed gives one bundle on any machine.
   */
  public static int affordable(Grid grid) {
    double branches = Math.max(1, grid.branches().size());
    return (int) Math.min(1e6, Math.max(200, 3e10 / (branches * branches)));
  }

  /** Returns whether some rating cannot be kept. */
  public boolean overloaded() {
    return !overloads.isEmpty();
  }

  /**
   * Returns whether another answer has this status, or differs only in passing limits at their own
   * penalties. That is a matter of cost, which a gap leaves open.
   */
  public boolean agreesWith(Label other) {
    return status == other.status
        || passesOnlyPricedLimits(other)
        || other.passesOnlyPricedLimits(this);
  }

  private boolean passesOnlyPricedLimits(Label secure) {
    return status == Status.OVERLOADED
        && secure.status == Status.SECURE
        && overloaded()
        && overloads.stream().allMatch(it -> it.penalty() != null);
  }

  /** Returns cost plus penalties, in $/h. */
  public double objective() {
    return cost + reserveShortCost + overloadCost;
  }
}
