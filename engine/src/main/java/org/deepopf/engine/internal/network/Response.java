package org.deepopf.engine.internal.network;

import java.util.Arrays;

/**
 * How the flow on one branch answers to the rest of the grid.
 *
 * @param perShift MW for each radian of phase shift on each branch
 * @param perUnit MW for each MW from each unit, taken out at the reference bus
 * @param perCapacity Σ perUnit · capacity, over the units that can pick up a lost one
 */
record Response(int island, double[] perShift, double[] perUnit, double perCapacity) {

  static Response of(Network network, int branch) {
    Wiring wiring = network.wiring();
    double[] shiftsRad = new double[wiring.branchCount()];
    shiftsRad[branch] = 1;
    double[] perInjection = new double[wiring.busCount()];
    double[] perShift = new double[wiring.branchCount()];
    network.powerFlow().respond(shiftsRad, perInjection, perShift);
    double[] perUnit = new double[wiring.unitCount()];
    Arrays.setAll(perUnit, unit -> perInjection[wiring.unitBus[unit]]);
    double perCapacity = 0;
    for (int unit = 0; unit < perUnit.length; unit++) {
      perCapacity += perUnit[unit] * network.capacityMw()[unit];
    }
    return new Response(network.islands().ofBranch(branch), perShift, perUnit, perCapacity);
  }
}
