package org.deepopf.engine;

import java.util.List;
import java.util.Map;
import org.deepopf.grid.CaseLimit;
import org.jspecify.annotations.Nullable;

/**
 * A dispatch and its audit. Arrays have an entry for every row of the case, in file order, with 0
 * for rows that take no part, and belong to the caller. Only the engine implements this interface.
 * Later releases add methods, each with a default.
 */
public interface Result {
  /** Returns what the dispatch achieves. */
  Status status();

  /** Returns each unit's output. */
  double[] generationMw();

  /** Returns each bus's voltage angle, with each island's reference bus at 0. */
  double[] anglesDeg();

  /** Returns each branch's flow in the intact grid, positive from its first bus to its second. */
  double[] flowsMw();

  /** Returns the cost of energy, reserves and DC lines in $/h, without any penalty. */
  double cost();

  /** Returns each bus's price in $/MWh, or null unless the dispatch is exactly optimal. */
  double @Nullable [] lmp();

  /**
   * Returns load and losses minus generation, over all islands. A shortage and a surplus can cancel
   * in it, so see {@link #unservedMw()} and {@link #surplusMw()}.
   */
  double imbalanceMw();

  /** Returns the balance of each island. */
  List<IslandBalance> islands();

  /** Returns the last step that set the outputs. */
  DispatchPath path();

  /**
   * Returns whether the dispatch that follows from the network's prediction kept every limit as it
   * came.
   */
  boolean predictionFeasible();

  /** Returns the prediction's worst violations: at most ten, one for a branch, the worst first. */
  List<LimitFlow> violations();

  /** Returns the ℓ1 distance by which the projection moved the prediction, or 0 if none ran. */
  double projectionDistanceMw();

  /** Returns the greatest flow as a fraction of its limit, over all branches and contingencies. */
  double worstLoading();

  /** Returns the sum over branches, interfaces and constraints of each one's worst overload. */
  double overloadMw();

  /** Returns each overloaded branch's worst overload, the worst first. */
  List<LimitFlow> overloads();

  /** Returns the limits that hold the dispatch back, with shadow prices where there are prices. */
  List<LimitFlow> binding();

  /** Returns a proven bound on how far the cost lies above the optimum, as a fraction, or null. */
  @Nullable Double gapBound();

  /** Returns whether the snapshot lies outside what the network was trained on. */
  boolean outOfRange();

  /** Returns the number of contingencies that were checked on this snapshot's topology. */
  int contingenciesChecked();

  /** Returns what the status rests on, and what it leaves open. */
  default Coverage coverage() {
    return new Coverage(0, 0, null, List.of(), 0, 0, List.of(CaseLimit.UNKNOWN), 0, 0);
  }

  /** Returns the load that cannot be met, summed over the islands that are short. */
  default double unservedMw() {
    double sumMw = 0;
    for (IslandBalance island : islands()) {
      sumMw += Math.max(0, island.imbalanceMw());
    }
    return sumMw;
  }

  /** Returns the generation beyond the load, summed over the islands that have too much. */
  default double surplusMw() {
    double sumMw = 0;
    for (IslandBalance island : islands()) {
      sumMw += Math.max(0, -island.imbalanceMw());
    }
    return sumMw;
  }

  /** Returns what refined the dispatch. */
  default SolvedBy solver() {
    return SolvedBy.NONE;
  }

  /** Returns the steps that DeepOPF's own solver took, whether or not it then gave up. */
  default int iterations() {
    return 0;
  }

  /** Returns each unit's reserve. It is empty unless reserves are enforced. */
  default double[] reserveMw() {
    return new double[0];
  }

  /** Returns the reserve that each zone lacks. It is empty unless reserves are enforced. */
  default double[] reserveShortMw() {
    return new double[0];
  }

  /** Returns the penalty for the reserve that the zones lack, in $/h. */
  default double reserveShortCost() {
    return 0;
  }

  /** Returns each zone's price of reserve in $/MWh. It is empty where {@link #lmp()} is null. */
  default double[] reservePrices() {
    return new double[0];
  }

  /**
   * Returns what each unit's reserve earns in $/MWh, which is the sum of its zones' prices. It is
   * empty where those are.
   */
  default double[] generatorReservePrices() {
    return new double[0];
  }

  /** Returns what each DC line sends. It is empty unless DC lines are enforced. */
  default double[] dcLinesMw() {
    return new double[0];
  }

  /**
   * Returns what each bus draws for its load, shunt and DC lines, less its share of any imbalance.
   * It holds no losses of branches, and is empty where {@link #lmp()} is null.
   */
  default double[] withdrawalsMw() {
    return new double[0];
  }

  /** Returns what keeps each unit from another set-point. */
  default List<HeldBy> heldBy() {
    return List.of();
  }

  /** Returns what the branches lose. It is 0 unless the settings count losses. */
  default double lossesMw() {
    return 0;
  }

  /**
   * Returns the part of each bus's price that losses cause, in $/MWh: what would remain of its
   * difference from the island's price of energy if no limit had a shadow price. It is empty unless
   * there are prices, and the settings count losses.
   */
  default double[] lossPrices() {
    return new double[0];
  }

  /** Returns the units that have not reached their targets, by row. */
  default List<MissedTarget> missedTargets() {
    return List.of();
  }

  /** Returns the largest bias of a measured flow, or null if no measurement was used. */
  default @Nullable FlowBias worstFlowBias() {
    return null;
  }

  /** Returns the measured flows that were left out, by row. */
  default List<IgnoredFlow> ignoredFlows() {
    return List.of();
  }

  /** Returns the row of each store's unit, in the order of the snapshot's storage. */
  default int[] storageGenerators() {
    return new int[0];
  }

  /** Returns what each of those stores holds at the end of the interval. */
  default double[] storageMwh() {
    return new double[0];
  }

  /** Returns the plan for each of the snapshot's later intervals. */
  default List<PlannedInterval> ahead() {
    return List.of();
  }

  /**
   * Returns what is minimised, in $: the cost and every penalty over the hours of all intervals,
   * less the worth of the energy that is left. It is null only in a result of a release that had
   * none.
   */
  default @Nullable Double horizonCost() {
    return null;
  }

  /**
   * Returns whether the prices may hold a later interval's penalty: one is paid, and a ramp or a
   * store ties this interval to the next.
   */
  default boolean penaltyAhead() {
    return false;
  }

  /** Returns whether the prices come from a pricing run, in which what is broken has been eased. */
  default boolean pricingRun() {
    return false;
  }

  /**
   * Returns the price of each of the settings' hubs in $/MWh, by its name. It is empty where {@link
   * #lmp()} is null.
   */
  default Map<String, Double> hubPrices() {
    return Map.of();
  }

  /** Returns the penalty for the overloads in $/h, each at its limit's own price if it has one. */
  default double overloadCost() {
    return 0;
  }

  /** Returns the time from prediction to certificate. */
  double computeMicros();
}
