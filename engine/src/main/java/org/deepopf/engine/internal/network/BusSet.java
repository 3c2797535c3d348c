package org.deepopf.engine.internal.network;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Some buses, as runs of positions in a {@link BusOrder}.
 *
 * @param runs for each run its first position, and the one after its last
 */
record BusSet(BusOrder order, int[] runs) {

  static BusSet union(BusOrder order, List<BusSet> disjoint) {
    return new BusSet(order, disjoint.stream().flatMapToInt(it -> IntStream.of(it.runs)).toArray());
  }

  boolean isEmpty() {
    return runs.length == 0;
  }

  int size() {
    return IntStream.range(0, runs.length / 2).map(run -> runs[2 * run + 1] - runs[2 * run]).sum();
  }

  /** Returns one bus of a set that is not empty. */
  int anyBus() {
    return order.busAt[runs[0]];
  }

  boolean containsAll(BusSet other) {
    int shared = 0;
    for (int i = 0; i < runs.length; i += 2) {
      for (int j = 0; j < other.runs.length; j += 2) {
        shared +=
            Math.max(
                0, Math.min(runs[i + 1], other.runs[j + 1]) - Math.max(runs[i], other.runs[j]));
      }
    }
    return shared == other.size();
  }

  boolean contains(int bus) {
    int position = order.position[bus];
    for (int i = 0; i < runs.length; i += 2) {
      if (position >= runs[i] && position < runs[i + 1]) {
        return true;
      }
    }
    return false;
  }

  /** Returns the total of a quantity, given its running sums. */
  double total(double[] sums) {
    double total = 0;
    for (int i = 0; i < runs.length; i += 2) {
      total += sums[runs[i + 1]] - sums[runs[i]];
    }
    return total;
  }

  IntStream buses() {
    return IntStream.range(0, runs.length / 2)
        .flatMap(run -> IntStream.range(runs[2 * run], runs[2 * run + 1]))
        .map(position -> order.busAt[position]);
  }
}
