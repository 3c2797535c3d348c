package org.deepopf.engine.internal.network;

import java.util.List;

/** The intact grid of one topology, factorized. */
public record Network(Wiring wiring, boolean[] closed, Islands islands, PowerFlow powerFlow) {

  /** Returns the grid without the branches in the given rows. */
  public static Network of(Wiring wiring, List<Integer> branchesOut) {
    boolean[] closed = wiring.closedBranches(branchesOut);
    Islands islands = new Islands(wiring, closed);
    return new Network(wiring, closed, islands, new PowerFlow(wiring, closed, islands));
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
