package org.deepopf.engine;

import java.util.List;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;

/**
 * A grid under one snapshot's loads and outages, for questions beyond its dispatch. One instance
 * serves one thread, and only the engine implements this interface.
 *
 * <p>{@code generationMw} has an output for each row of the grid's generators, as {@link
 * Result#generationMw()} does. Where it does not meet an island's load, the reference bus takes up
 * the difference. Only the shortage or surplus that makes a snapshot {@link Status#UNBALANCED} is
 * shared by the island's loads, as in its result. Flows hold the biases of measured flows and,
 * where they count, the losses of those outputs.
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
   * Returns the limits that are passed with nothing tripped, the worst first. {@link
   * Result#overloads()} names only each branch's worst case, which is often after an outage.
   */
  default List<LimitFlow> intactOverloads(double[] generationMw) {
    throw new UnsupportedOperationException();
  }

  /**
   * Returns, for each unit, the MW by which a flow moves towards its limit when that unit gives one
   * more MW and its island's reference bus takes it. A unit that does not run has its factor too.
   *
   * @throws InputException if the grid has no such limit, or its contingency is not checked
   */
  default double[] shiftFactors(LimitFlow limit) {
    throw new UnsupportedOperationException();
  }

  /** Returns what each of the grid's generators may give. */
  default List<UnitRange> unitRanges() {
    throw new UnsupportedOperationException();
  }

  /**
   * Returns why a bus has its price in a result of this snapshot, which may have been read back
   * from its events.
   *
   * @throws InputException if the grid has no such bus, or the result has no prices or does not fit
   *     the snapshot
   */
  default PriceExplanation explainPrice(int bus, Result result) {
    throw new UnsupportedOperationException();
  }

  /**
   * Returns why the unit in a row has its set-point in such a result, with or without prices.
   *
   * @throws InputException if the grid has no such unit, or the result does not fit the snapshot
   */
  default SetPointExplanation explainSetPoint(int generator, Result result) {
    throw new UnsupportedOperationException();
  }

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
   * What a unit may give under the snapshot. For one that does not run, all four are 0.
   *
   * @param minMw its minimum
   * @param maxMw its maximum
   * @param lowMw the least set-point that it can ramp to. In an island that cannot be balanced,
   *     this and {@code highMw} are both the one at which it is held.
   * @param highMw the greatest
   */
  record UnitRange(boolean running, double minMw, double maxMw, double lowMw, double highMw) {
    /** Returns what keeps the unit at a set-point, given the reserve that it holds. */
    public Bound boundAt(double mw, double reserveMw) {
      if (!running) {
        return Bound.OFF;
      }
      if (isAt(mw, maxMw)) {
        return minMw == maxMw ? Bound.FIXED : Bound.MAXIMUM;
      }
      if (isAt(mw, minMw)) {
        return Bound.MINIMUM;
      }
      if (isAt(mw, lowMw) || isAt(mw, highMw)) {
        return Bound.RAMP;
      }
      return isAt(mw + reserveMw, maxMw) ? Bound.RESERVE : Bound.NONE;
    }

    private static boolean isAt(double mw, double boundMw) {
      return Math.abs(mw - boundMw) <= Security.TOLERANCE_MW;
    }
  }

  /** What keeps a unit from another set-point. */
  enum Bound {
    OFF,
    /** Its minimum and its maximum are the same. */
    FIXED,
    MAXIMUM,
    MINIMUM,
    /** It has moved from its measured output as far as it can. */
    RAMP,
    /** Its reserve takes up the rest of its range. */
    RESERVE,
    /** It could move both ways, and its cost sets it. */
    NONE
  }

  /**
   * The grid at one moment, in the order of its lists.
   *
   * @param generationMw each unit's output, once lost units have been picked up
   * @param anglesDeg each bus's voltage angle
   * @param flowsMw each branch's flow, which like the angles is 0 in a part that has been cut off
   */
  record State(double[] generationMw, double[] anglesDeg, double[] flowsMw) {}
}
