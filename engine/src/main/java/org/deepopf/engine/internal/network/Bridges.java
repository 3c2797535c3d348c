package org.deepopf.engine.internal.network;

import java.util.Arrays;

/** Finds the branches whose outage splits an island: those that lie on no cycle. */
final class Bridges {
  private Bridges() {}

  static boolean[] of(Wiring wiring, boolean[] closed) {
    int buses = wiring.busCount();
    // Branch ends are numbered 2·l and 2·l + 1, and chained by bus.
    int[] firstEnd = new int[buses];
    int[] nextEnd = new int[2 * closed.length];
    Arrays.fill(firstEnd, -1);
    for (int end = 0; end < nextEnd.length; end++) {
      if (closed[end / 2]) {
        nextEnd[end] = firstEnd[busAt(wiring, end)];
        firstEnd[busAt(wiring, end)] = end;
      }
    }
    // Tarjan's depth-first search, without recursion: a feeder can be thousands of buses long.
    boolean[] bridge = new boolean[closed.length];
    int[] visited = new int[buses];
    int[] lowest = new int[buses];
    int[] enteredBy = new int[buses];
    int clock = 0;
    for (int root = 0; root < buses; root++) {
      int bus = visited[root] == 0 ? root : -1;
      enteredBy[root] = -1;
      while (bus >= 0) {
        if (visited[bus] == 0) {
          visited[bus] = ++clock;
          lowest[bus] = clock;
        }
        int end = firstEnd[bus];
        if (end >= 0) {
          firstEnd[bus] = nextEnd[end];
          int other = busAt(wiring, end ^ 1);
          if (visited[other] == 0) {
            enteredBy[other] = end ^ 1;
            bus = other;
          } else if (end != enteredBy[bus]) {
            lowest[bus] = Math.min(lowest[bus], visited[other]);
          }
        } else if (bus == root) {
          bus = -1;
        } else {
          int parent = busAt(wiring, enteredBy[bus] ^ 1);
          bridge[enteredBy[bus] / 2] = lowest[bus] > visited[parent];
          lowest[parent] = Math.min(lowest[parent], lowest[bus]);
          bus = parent;
        }
      }
    }
    return bridge;
  }

  private static int busAt(Wiring wiring, int end) {
    return end % 2 == 0 ? wiring.fromBus[end / 2] : wiring.toBus[end / 2];
  }
}
