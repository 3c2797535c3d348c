package org.deepopf.engine;

import java.util.List;
import org.deepopf.grid.LeftOut;

/**
 * A grid under one snapshot's loads and outages, for questions beyond its dispatch. One instance
 * serves one thread, and only the engine implements this interface.
 *
 * <p>{@code generationMw} has an output for each row of the grid's generators, as {@link
 * Result#generationMw()} does. Where it does not meet an island's load, the reference bus takes up
 * the difference.
 */
public interface GridAnalysis {

  /** Returns the islands, in the order of {@link Result#islands()}. */
  List<IslandContents> islands();

  /** Returns the contingencies that are checked. */
  List<Contingency> contingencies();

  /** Returns the contingencies that were asked for and are not checked. */
  List<LeftOut> leftOut();

  /** Returns every pair of a branch and a contingency loaded above a fraction of its limit. */
  List<LimitFlow> limitsAbove(double[] generationMw, double loading);

  /** Returns the most loaded branches, each with its worst contingency, the worst first. */
  List<LimitFlow> mostLoaded(double[] generationMw, int count);

  /**
   * Returns the state after a contingency: one that is checked, any outage of branches, or {@link
   * Contingency#INTACT}.
   *
   * @throws InputException if it is not checked, and splits an island or trips a unit
   */
  State after(Contingency contingency, double[] generationMw);

  /**
   * Buses that balance together.
   *
   * @param referenceBus the number of the bus at angle 0
   * @param buses the numbers of its buses
   * @param generators the rows of its units that run. In an island that nothing draws from, none
   *     does.
   * @param demandMw what those units must supply: loads, shunts and DC lines
   */
  record IslandContents(
      int referenceBus, List<Integer> buses, List<Integer> generators, double demandMw) {}

  /**
   * The grid at one moment, in the order of its lists.
   *
   * @param generationMw each unit's output, once lost units have been picked up
   * @param anglesDeg each bus's voltage angle
   * @param flowsMw each branch's flow, which like the angles is 0 in a part that has been cut off
   */
  record State(double[] generationMw, double[] anglesDeg, double[] flowsMw) {}
}
