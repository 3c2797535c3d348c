package org.deepopf.engine.internal.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine takes from a bundle.
 *
 * <p>The network maps {@code load_mw}, float [batch, inputs], to {@code alpha}, float [batch,
 * outputs], and a unit's output is min + α · (max − min) over its range in the case, clamped to its
 * limits. An island's imbalance is then shared among its units in proportion to their headroom. If
 * the outputs leave out one of its dispatchable units, that slack unit takes all of it instead.
 *
 * <p>A network of prices keeps the contract of {@link PriceModel} instead. It has no output
 * generators, and the input buses only name the loads of its range.
 *
 * @param inputBuses the bus number of each input
 * @param outputGenerators the generator row of each output
 * @param knownLimits the limits that bound or came close in training, which solvers try first
 * @param prices null for a network of outputs
 * @param bypass where a gap is to be proven and the solver is faster without the network
 */
public record Model(
    Grid grid,
    Security security,
    byte[] onnx,
    int[] inputBuses,
    int[] outputGenerators,
    TrainedRange range,
    List<KnownLimit> knownLimits,
    @Nullable PriceModel prices,
    Set<Bypass> bypass) {
  public static final String INPUT = "load_mw";
  public static final String OUTPUT = "alpha";

  /** The snapshots that go straight to the solver. */
  public enum Bypass {
    /** Those that differ from the case in their loads alone. */
    LOADS_ONLY,
    /** All others. */
    CHANGED,
    /** All, if the result must be exact. */
    EXACT
  }

  /** A network of outputs that runs for every snapshot. */
  public Model(
      Grid grid,
      Security security,
      byte[] onnx,
      int[] inputBuses,
      int[] outputGenerators,
      TrainedRange range,
      List<KnownLimit> knownLimits) {
    this(grid, security, onnx, inputBuses, outputGenerators, range, knownLimits, null, Set.of());
  }

  /** Returns the same network, with other limits for the solver and another use. */
  public Model with(List<KnownLimit> limits, Set<Bypass> bypassed) {
    return new Model(
        grid, security, onnx, inputBuses, outputGenerators, range, limits, prices, bypassed);
  }

  /** Returns the number of zones whose reserves are enforced. */
  public int zones() {
    return zones(grid, security);
  }

  public static int zones(Grid grid, Security security) {
    return security.enforced().contains(CaseLimit.RESERVES) ? grid.reserveZones().size() : 0;
  }

  /** Returns the case's own loads, with the given ones at the inputs. */
  public Snapshot loadsWith(double[] inputMw) {
    Snapshot own = grid.ownLoads();
    Map<Integer, Double> byBus = new LinkedHashMap<>();
    for (int i = 0; i < own.busIds().length; i++) {
      byBus.put(own.busIds()[i], own.loadMw()[i]);
    }
    for (int i = 0; i < inputBuses.length; i++) {
      byBus.put(inputBuses[i], inputMw[i]);
    }
    return Snapshot.of(
        byBus.keySet().stream().mapToInt(bus -> bus).toArray(),
        byBus.values().stream().mapToDouble(mw -> mw).toArray());
  }

  /** The loads that training covered: for each input, and for their sum. */
  public record TrainedRange(
      double[] minMw, double[] maxMw, double minTotalMw, double maxTotalMw) {}

  /**
   * One side of a branch's limit.
   *
   * @param branch the branch's row. The grid's interfaces count on from the last.
   * @param contingency an index into {@link Security#contingencies()} and then its standby ones, or
   *     −1 for the intact grid
   * @param forward whether the flow runs from the branch's first bus to its second
   */
  public record KnownLimit(int branch, int contingency, boolean forward) {

    /** Returns the limit that a flow is beside, given its contingency's index. */
    public static KnownLimit of(LimitFlow flow, Grid grid, int contingency) {
      return new KnownLimit(rowOf(flow, grid), contingency, flow.direction() > 0);
    }

    /** Returns 1 for a forward flow, and −1 for a backward one. */
    public int sign() {
      return forward ? 1 : -1;
    }

    /** Returns whether a grid has its branch or enforced interface, and its contingency. */
    public boolean existsIn(Grid grid, Security security) {
      int interfaces =
          security.enforced().contains(CaseLimit.INTERFACES) ? grid.interfaces().size() : 0;
      return branch >= 1
          && branch <= grid.branches().size() + interfaces
          && contingency >= -1
          && contingency < security.contingencies().size() + security.standby().size();
    }

    /** Returns the number that stands for a flow's branch or interface. */
    public static int rowOf(LimitFlow flow, Grid grid) {
      return flow.branch() > 0
          ? flow.branch()
          : grid.branches().size()
              + 1
              + grid.interfaces().stream()
                  .map(FlowInterface::id)
                  .toList()
                  .indexOf(flow.interfaceId());
    }
  }
}
