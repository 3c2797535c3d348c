package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.NEARLY_EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.PERTURBATION;
import static org.deepopf.engine.internal.numerics.Tolerances.PROOF_ROUNDING;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.Counts.Event;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.rows.KnownRows;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.solve.Solver.Budget;
import org.deepopf.engine.internal.solve.Solver.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The generation of limits. Each round finds the optimum for the limits known so far, checks it in
 * full and adds the limits that it breaks, until the gap is proven.
 */
final class LimitRounds {

  private final Scratch scratch;
  private final Budget budget;
  private final DualActiveSet method;
  private final WorkingSet set;
  private final Constraints rows;

  LimitRounds(DualActiveSet method, Scratch scratch, Budget budget) {
    this.method = method;
    this.scratch = scratch;
    this.budget = budget;
    set = method.set;
    rows = set.rows;
  }

  void startAt(
      IntervalProblem problem,
      double[] balancePrices,
      List<? extends Row> limits,
      IntToDoubleFunction price) {
    rows.reset(problem.topologyModel());
    System.arraycopy(balancePrices, 0, rows.price, 0, rows.balances);
    for (int i = 0; i < limits.size(); i++) {
      rows.add(limits.get(i));
      rows.price[rows.count - 1] = price.applyAsDouble(i);
    }
    start(problem);
  }

  private void start(IntervalProblem problem) {
    set.start(problem, PERTURBATION, false);
    long curved = set.supply.curvedCount;
    scratch.counts.add(Event.CURVATURE_ADDED, curved);
    scratch.counts.add(Event.ENTRY_VISITED, curved * rows.count);
    scratch.counts.add(Event.DIRECTION_ENTRY_BENT, curved * set.size() * set.size());
  }

  /** Counts so many passes over all segments and rows. */
  void countPasses(long passes) {
    scratch.counts.add(Event.SEGMENT_VISITED, passes * set.supply.count);
    scratch.counts.add(Event.ROW_VISITED, passes * rows.count);
  }

  /** Starts with no price on any limit, and knows only the limits that training has found. */
  void startCold(IntervalProblem problem) {
    TopologyModel topologyModel = problem.topologyModel();
    rows.reset(topologyModel);
    for (int r = 0; r < rows.balances; r++) {
      rows.price[r] = topologyModel.typicalPrice(r);
    }
    for (FlowRow row : topologyModel.knownRows()) {
      if (problem.enforces(row.limit().monitored()) && !rows.has(row.key())) {
        rows.add(row);
      }
    }
    start(problem);
    measure(problem);
  }

  /** Starts at the prices of the same topology under other limits, and knows those that remain. */
  void startLike(IntervalProblem problem, Constraints other) {
    TopologyModel topologyModel = problem.topologyModel();
    rows.reset(topologyModel);
    System.arraycopy(other.price, 0, rows.price, 0, rows.balances);
    for (int r = other.balances; r < other.count; r++) {
      if (other.limit(r) instanceof FlowRow it && topologyModel.limits(it)) {
        FlowRow own = topologyModel.own(it);
        rows.add(own);
        rows.price[rows.count - 1] = own.isSoft() ? 0 : other.price[r];
      }
    }
    start(problem);
    measure(problem);
  }

  void measure(IntervalProblem problem) {
    countPasses(1);
    double[] valuesMw = set.supply.valuesMw(problem.offers());
    if (rows.count == rows.balances) {
      rows.measureBalances(problem, valuesMw);
    } else {
      rows.measure(problem, valuesMw, problem.flows(valuesMw, scratch));
    }
  }

  /** Goes on from the present prices until the gap is proven, or it gives up. */
  Outcome run(IntervalProblem problem, Enforcement limits, double maxGap) {
    int idleRounds = 0;
    Solution nearest = null;
    double gapAtRestart = Double.POSITIVE_INFINITY;
    for (int round = 0; round < budget.rounds(); round++) {
      Termination termination = optimise(problem, limits);
      if (termination != Termination.OPTIMAL) {
        return end(termination, null);
      }

      double[] valuesMw = set.supply.valuesMw(problem.offers());
      if (round == 0 && limits == Enforcement.SOFT && Windows.payAt(problem, valuesMw)) {
        searchWithinWindows(problem);
        continue;
      }
      IntervalProblem.Draft draft = problem.draft(valuesMw, idleRounds > 0, scratch);
      boolean grown = addBroken(problem, draft.enforced(), draft.valuesMw(), draft.flows());

      if (!grown || mayBeClose(maxGap)) {
        OperatingPoint point = problem.complete(draft, scratch);
        grown |=
            !draft.all().complete()
                && addBroken(problem, point.enforced(), draft.valuesMw(), draft.flows());
        Solution solution = candidate(problem, point, grown, limits, maxGap);
        if (solution != null && solution.gap() <= maxGap) {
          return end(Termination.OPTIMAL, solution);
        }
        nearest = grown ? nearest : nearer(nearest, solution);
      }
      // Only rounding keeps the gap open now. Measure more precisely, and then start afresh.
      if (!grown && ++idleRounds > 2) {
        boolean last = idleRounds > 2 + budget.restarts();
        double gap = nearest == null ? Double.POSITIVE_INFINITY : nearest.gap();
        if ((last || gap > gapAtRestart / 2) && isRounding(nearest, problem, maxGap)) {
          return end(Termination.OPTIMAL, nearest);
        }
        if (last) {
          return end(Termination.INACCURATE, null);
        }
        gapAtRestart = gap;
        set.start(problem, PERTURBATION * Math.pow(0.03, idleRounds - 2), false);
        measure(problem);
      }
    }
    return end(Termination.ROUND_LIMIT, null);
  }

  private static @Nullable Solution nearer(@Nullable Solution one, @Nullable Solution other) {
    return one == null || (other != null && other.gap() < one.gap()) ? other : one;
  }

  /**
   * Returns whether a solution passes a gap by no more than its prices times the rounding of the
   * megawatts. No solver could then prove more.
   */
  private boolean isRounding(@Nullable Solution solution, IntervalProblem problem, double maxGap) {
    if (solution == null) {
      return false;
    }
    double prices =
        solution.multipliers().sum() + Vectors.largest(solution.balancePrices(), rows.balances);
    double size = Math.max(1, Math.abs(solution.point().objective()));
    double rounding = PROOF_ROUNDING * scaleMw(problem) * prices / size;
    return solution.gap() <= Math.max(maxGap, Math.min(NEARLY_EXACT_GAP, maxGap + rounding));
  }

  /** Finds the limits that bind within windows, and leaves the set at their prices. */
  private void searchWithinWindows(IntervalProblem problem) {
    set.start(problem, PERTURBATION, true);
    measure(problem);
    for (int round = 0; round < budget.rounds(); round++) {
      if (optimise(problem, Enforcement.SOFT) != Termination.OPTIMAL) {
        break;
      }
      // Each step follows every known row, and most of the early ones never bind again.
      if (rows.count > 1.5 * set.size() + 200) {
        set.forgetSlack(problem.topologyModel());
      }
      int known = rows.count;
      IntervalProblem.Draft draft =
          problem.draft(set.supply.valuesMw(problem.offers()), false, scratch);
      addBroken(problem, draft.enforced(), draft.valuesMw(), draft.flows());
      if (rows.count - known < KnownRows.FEW && !draft.all().complete()) {
        Check complete = problem.complete(draft, scratch).enforced();
        addBroken(problem, complete, draft.valuesMw(), draft.flows());
      }
      if (rows.count == known) {
        break;
      }
    }
    set.openWindows();
  }

  Termination optimise(IntervalProblem problem, Enforcement limits) {
    return method.optimise(limits, scaleMw(problem), budget.iterationsPerRow() * (rows.count + 10));
  }

  /** Returns the size of the numbers whose rounding shows in a dispatch. */
  private double scaleMw(IntervalProblem problem) {
    return Math.max(
        problem.largestSupplyMw(), Vectors.largest(set.supply.widthMw, set.supply.count));
  }

  /** Returns the result of a round with its gap, unless that cannot be narrow enough. */
  @Nullable Solution candidate(
      IntervalProblem problem,
      OperatingPoint point,
      boolean grown,
      Enforcement limits,
      double maxGap) {
    if (grown && (point.secure() || !mayBeClose(maxGap))) {
      return null;
    }
    return solution(problem, point, limits);
  }

  /** A secure optimum of fewer limits is the optimum. An overloaded one may only be close. */
  private boolean mayBeClose(double maxGap) {
    for (int g = 0; g < rows.groups && maxGap > EXACT_GAP; g++) {
      if (rows.capped[g]) {
        return true;
      }
    }
    return false;
  }

  /** Adds broken limits that are not known yet. Returns whether there were any. */
  boolean addBroken(IntervalProblem problem, Check check, double[] valuesMw, Flows flows) {
    scratch.counts.add(Event.ROW_MEASURED, rows.count);
    int added = rows.addBroken(check);
    scratch.counts.add(Event.ROW_ADDED, added);
    scratch.counts.add(Event.ENTRY_ADDED, (long) added * rows.variables().injections());
    rows.measure(problem, valuesMw, flows);
    return added > 0;
  }

  private Solution solution(IntervalProblem problem, OperatingPoint point, Enforcement limits) {
    TopologyModel topologyModel = problem.topologyModel();
    countPasses(1);
    double[] prices = method.truePrices(problem.offers());
    return Solution.of(
        problem,
        point,
        multipliers(topologyModel, prices, limits),
        Arrays.copyOf(prices, rows.balances),
        limits);
  }

  Multipliers multipliers(TopologyModel topologyModel, double[] priceByRow, Enforcement limits) {
    Multipliers.Builder prices = new Multipliers.Builder();
    for (int r = rows.balances; r < priceByRow.length; r++) {
      prices.add(rows.limit(r), priceByRow[r]);
    }
    return prices.build(topologyModel, limits);
  }

  Outcome end(Termination termination, @Nullable Solution solution) {
    return new Outcome(termination, solution, method.iterations);
  }
}
