package org.deepopf.engine.internal.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * All that the engine takes from a bundle.
 *
 * <p>The network maps {@code load_mw}, float [batch, inputs], to {@code alpha}, float [batch,
 * outputs], and a unit's output is min + α · (max − min) over its range in the case, clamped to its
 * limits. An island's imbalance is then shared among its units in proportion to their headroom. If
 * the outputs leave out one of its dispatchable units, that slack unit takes all of it instead.
 *
 * @param inputBuses the bus number of each input
 * @param outputGenerators the generator row of each output
 * @param knownLimits the limits that bound or came close in training, which solvers try first
 */
public record Model(
    Grid grid,
    Security security,
    byte[] onnx,
    int[] inputBuses,
    int[] outputGenerators,
    TrainedRange range,
    List<KnownLimit> knownLimits) {
  public static final String INPUT = "load_mw";
  public static final String OUTPUT = "alpha";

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
   * @param contingency an index into {@link Security#contingencies()}, or −1 for the intact grid
   * @param forward whether the flow runs from the branch's first bus to its second
   */
  public record KnownLimit(int branch, int contingency, boolean forward) {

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
