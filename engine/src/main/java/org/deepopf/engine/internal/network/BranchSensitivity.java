package org.deepopf.engine.internal.network;

import java.util.Arrays;

/**
 * How the flow on one branch answers to the rest of the grid.
 *
 * @param perShift MW for each radian of phase shift on each branch
 * @param ptdf MW for each MW from each unit, taken out at the reference bus
 * @param capacityWeightedPtdf Σ PTDF · capacity, over the units that can pick up a lost one
 */
record BranchSensitivity(
    int island, double[] perShift, double[] ptdf, double capacityWeightedPtdf) {

  static BranchSensitivity of(Network network, int branch) {
    Wiring wiring = network.wiring();
    double[] shiftsRad = new double[wiring.branchCount()];
    shiftsRad[branch] = 1;
    double[] busPtdf = new double[wiring.busCount()];
    double[] perShift = new double[wiring.branchCount()];
    network.powerFlow().respond(shiftsRad, busPtdf, perShift);
    double[] ptdf = new double[wiring.unitCount()];
    Arrays.setAll(ptdf, unit -> busPtdf[wiring.unitBus[unit]]);
    double capacityWeightedPtdf = 0;
    for (int unit = 0; unit < ptdf.length; unit++) {
      capacityWeightedPtdf += ptdf[unit] * network.capacityMw()[unit];
    }
    return new BranchSensitivity(
        network.islands().ofBranch(branch), perShift, ptdf, capacityWeightedPtdf);
  }
}
