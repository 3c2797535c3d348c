package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.List;

/**
 * The intact grid of one topology, factorized.
 *
 * @param capacityMw each running unit's greatest output in the case, if positive: its weight in
 *     picking up a unit that trips
 */
public record Network(
    Wiring wiring,
    boolean[] closed,
    boolean[] running,
    double[] capacityMw,
    Islands islands,
    PowerFlow powerFlow) {

  /** Returns the grid without the branches and units in the given rows. */
  public static Network of(Wiring wiring, List<Integer> branchesOut, List<Integer> generatorsOut) {
    boolean[] closed = wiring.closedBranches(branchesOut);
    boolean[] running = wiring.runningUnits(generatorsOut);
    double[] capacityMw = new double[running.length];
    Arrays.setAll(
        capacityMw, g -> running[g] ? Math.max(0, wiring.grid().generators().get(g).maxMw()) : 0);
    Islands islands = new Islands(wiring, closed);
    PowerFlow powerFlow = new PowerFlow(wiring, closed, islands);
    return new Network(wiring, closed, running, capacityMw, islands, powerFlow);
  }

  /** Returns the angles and flows for the given demand by bus and output by unit. */
  public Flows solve(double[] demandMw, double[] generationMw, Scratch scratch) {
    Flows flows =
        new Flows(generationMw, new double[wiring.busCount()], new double[wiring.branchCount()]);
    solveInto(demandMw, flows, scratch);
    return flows;
  }

  /** Overwrites the angles and flows with those that the outputs beside them cause. */
  public void solveInto(double[] demandMw, Flows flows, Scratch scratch) {
    powerFlow.solve(
        demandMw, flows.generationMw(), flows.anglesRad(), flows.flowsMw(), scratch.unknowns);
  }

  /** Returns the derivative of Σ weight(l) · f(l) by each bus's injection. */
  public double[] busPtdf(double[] weightByBranch) {
    double[] busPtdf = new double[wiring.busCount()];
    powerFlow.respond(weightByBranch, busPtdf, new double[wiring.branchCount()]);
    return busPtdf;
  }
}
