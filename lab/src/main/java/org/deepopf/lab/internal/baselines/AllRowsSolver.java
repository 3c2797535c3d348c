package org.deepopf.lab.internal.baselines;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Segments;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.screening.Topology;
import org.deepopf.engine.internal.solve.HighsProgram;
import org.deepopf.engine.internal.solve.HighsSolver;
import org.deepopf.engine.internal.solve.Solution;

/**
 * The paper's baseline: HiGHS from nothing, handed every limit of every contingency at once. It is
 * spared the angles, and the rows are computed only once.
 */
public final class AllRowsSolver {
  /** A model with more entries than this would need gigabytes. */
  private static final long MOST_ENTRIES = 30_000_000;

  private static final double FAR = Double.POSITIVE_INFINITY;

  private final TopologyModel topologyModel;
  private final List<FlowRow> rows = new ArrayList<>();
  private final Scratch scratch;

  /** Computes the rows of a problem that {@link #fits}, for snapshots with nothing but loads. */
  public AllRowsSolver(TopologyModel topologyModel) {
    this.topologyModel = topologyModel;
    scratch = new Scratch(topologyModel.network().wiring());
    Topology topology = topologyModel.topology();
    for (int branch = 0; branch < topologyModel.network().wiring().limitCount(); branch++) {
      for (int outage = Outages.INTACT; outage < topology.outages().count(); outage++) {
        if (Double.isFinite(
            Math.min(topology.limitMw(branch, outage, 1), topology.limitMw(branch, outage, -1)))) {
          rows.add(topologyModel.row(branch, outage, 1));
        }
      }
    }
  }

  /** Returns whether all of a problem's rows fit in memory. */
  public static boolean fits(TopologyModel topologyModel) {
    long rows =
        (topologyModel.topology().outages().count() + 1L)
            * topologyModel.network().wiring().branchCount();
    return rows * (topologyModel.offers().segments().count() + 20) <= MOST_ENTRIES;
  }

  /** Returns the least cost, with the penalty if nothing is secure, or NaN if HiGHS gave up. */
  public double solve(IntervalProblem problem) {
    double secure = solve(problem, false);
    double objective = secure == FAR ? solve(problem, true) : secure;
    return Double.isNaN(objective) ? solveAfterStall(problem) : objective;
  }

  /**
   * The QP solver can cycle among so many rows, and its optimum may run a DC line both ways. It
   * then starts again, and adds the rows as needed.
   */
  private double solveAfterStall(IntervalProblem problem) {
    Solution solution =
        WarmSolver.oneWay(problem, false, it -> HighsSolver.solve(it, EXACT_GAP, false, scratch));
    return solution == null ? Double.NaN : WarmSolver.objective(solution);
  }

  private double solve(IntervalProblem problem, boolean soft) {
    Offers offers = problem.offers();

    try (Highs highs = Highs.borrow()) {
      RowBatch batch = new RowBatch();
      HighsProgram.addSegments(problem, true, highs, batch);
      int overloads = soft ? topologyModel.network().wiring().limitCount() : 0;
      int first = highs.addColumns(overloads, topologyModel.overloadPenalty(), 0, FAR);
      Flows atMinimum = problem.flows(offers.minMw(), scratch);
      for (FlowRow row : rows) {
        if (problem.enforces(row.limit().monitored())) {
          add(batch, offers.segments(), row, row.limit().flowMw(atMinimum), soft ? first : -1);
        }
      }
      highs.addRows(batch);
      Highs.ModelStatus outcome = highs.run();
      if (outcome != Highs.ModelStatus.OPTIMAL) {
        return outcome == Highs.ModelStatus.INFEASIBLE ? FAR : Double.NaN;
      }
      double[] values = highs.answer().columnValues();
      double[] valuesMw = offers.valuesMw(values);
      if (!problem.dcLines().runOneWay(valuesMw)) {
        return Double.NaN;
      }
      double overloadMw = Arrays.stream(values, first, first + overloads).sum();
      if (!problem.balanced()) {
        // A result also counts the overloads of an island that cannot be balanced.
        overloadMw = problem.evaluateSolved(valuesMw, scratch).all().overloadMw();
      }
      return offers.cost(valuesMw)
          + offers.reserves().lackCost(valuesMw)
          + topologyModel.overloadPenalty() * overloadMw;
    }
  }

  /** Takes the first column of the overloads, or −1 if there may be none. */
  private void add(
      RowBatch batch, Segments segments, FlowRow row, double flowMw, int firstOverload) {
    boolean soft = firstOverload >= 0;
    double leastMw =
        -topologyModel.topology().limitMw(row.limit().monitored(), row.limit().outage(), -1)
            - flowMw;
    double mostMw = row.limit().limitMw() - flowMw;
    int overload = firstOverload + row.limit().monitored();
    batch.row(soft ? -FAR : leastMw, mostMw);
    HighsProgram.addEntries(row, segments, batch);
    if (soft) {
      batch.entry(overload, -1);
      batch.row(leastMw, FAR);
      HighsProgram.addEntries(row, segments, batch);
      batch.entry(overload, 1);
    }
  }
}
