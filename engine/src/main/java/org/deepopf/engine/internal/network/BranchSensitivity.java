package org.deepopf.engine.internal.network;

/**
 * How the flow on one branch answers to the rest of the grid.
 *
 * @param perShift MW for each radian of phase shift on each branch
 * @param busPtdf MW for each MW injected at each bus, and taken out at the reference bus
 */
record BranchSensitivity(double[] perShift, double[] busPtdf) {

  static BranchSensitivity of(Network network, int branch) {
    Wiring wiring = network.wiring();
    double[] shiftsRad = new double[wiring.branchCount()];
    shiftsRad[branch] = 1;
    double[] busPtdf = new double[wiring.busCount()];
    double[] perShift = new double[wiring.branchCount()];
    network.powerFlow().respond(shiftsRad, busPtdf, perShift);
    return new BranchSensitivity(perShift, busPtdf);
  }
}
