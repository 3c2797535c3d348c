package org.deepopf.engine.internal.analysis;

import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;

/**
 * A grid under one snapshot's loads and outages. Arrays run over the rows of the case, in file
 * order. One instance serves one thread.
 */
public interface GridAnalysis {
  /** Returns the islands. */
  List<Island> islands();

  /** Returns the contingencies that are checked. */
  List<Contingency> contingencies();

  /** Returns the contingencies that were asked for and cannot be checked. */
  List<LeftOut> leftOut();

  /** Returns every branch–outage pair loaded above a fraction of its limit by a dispatch. */
  List<LimitFlow> limitsAbove(double[] generationMw, double loading);

  /** Returns the most loaded branches, each with its worst contingency, the worst first. */
  List<LimitFlow> mostLoaded(double[] generationMw, int count);

  /** Returns the flow on a branch after a checked contingency, or in the intact grid. */
  FlowEquation equation(int branchRow, Contingency contingency);

  /** Returns the state after a checked contingency, or of the intact grid. */
  State after(Contingency contingency, double[] generationMw);

  /**
   * Buses that balance together.
   *
   * @param buses their numbers
   * @param generators rows of its units in service
   * @param demandMw what those units must supply: loads, shunts and DC transfers
   */
  record Island(int referenceBus, List<Integer> buses, List<Integer> generators, double demandMw) {}

  /** A contingency that is not checked, and why. */
  record LeftOut(Contingency contingency, String reason) {}

  /** Flow = perGeneration · generation + perLoad · load by bus + constant. */
  record FlowEquation(
      double[] perGeneration, double[] perLoad, double constantMw, double limitMw) {}

  /** Outputs, angles and flows. */
  record State(double[] generationMw, double[] anglesDeg, double[] flowsMw) {}
}
