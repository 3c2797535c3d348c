package org.deepopf.engine.internal.network;

/**
 * What one contingency takes from one island, beside branches.
 *
 * @param cutOff the buses that are lost, with all that stands at them
 * @param units the units that trip in the part that is kept
 * @param slackBus takes up the difference if no unit can: the island's reference, or else the kept
 *     bus through which that was reached
 */
record IslandLoss(int island, BusSet cutOff, int[] units, int slackBus) {

  /** Returns what is lost of a quantity that is given by unit, and by its running sums. */
  double total(double[] byUnit, double[] sums) {
    double total = cutOff.total(sums);
    for (int unit : units) {
      total += byUnit[unit];
    }
    return total;
  }

  boolean takes(int unit, Wiring wiring) {
    for (int tripped : units) {
      if (tripped == unit) {
        return true;
      }
    }
    return cutOff.contains(wiring.unitBus[unit]);
  }
}
