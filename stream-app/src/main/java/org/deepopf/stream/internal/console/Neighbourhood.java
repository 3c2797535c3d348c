package org.deepopf.stream.internal.console;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.deepopf.grid.Branch;

/** Chooses the buses of a large grid that are drawn around a limit. */
final class Neighbourhood {
  private static final int NEAREST = 45;
  private static final int MOST_BUSES = 160;

  private Neighbourhood() {}

  /**
   * Returns the buses nearest to some centres, and a shortest way from those to each landmark, as
   * long as the picture has room. A landmark with no way stands alone.
   */
  static Set<Integer> around(
      List<Branch> branches, Collection<Integer> centres, List<Integer> landmarks) {
    Map<Integer, List<Integer>> neighbours = new HashMap<>();
    for (Branch it : branches) {
      neighbours.computeIfAbsent(it.fromBus(), bus -> new ArrayList<>()).add(it.toBus());
      neighbours.computeIfAbsent(it.toBus(), bus -> new ArrayList<>()).add(it.fromBus());
    }
    // In the order of their distance, each with the bus from which it was reached.
    Map<Integer, Integer> reachedFrom = new LinkedHashMap<>();
    Deque<Integer> frontier = new ArrayDeque<>(centres);
    centres.forEach(it -> reachedFrom.put(it, it));
    while (!frontier.isEmpty()) {
      int bus = frontier.removeFirst();
      for (int next : neighbours.getOrDefault(bus, List.of())) {
        if (reachedFrom.putIfAbsent(next, bus) == null) {
          frontier.add(next);
        }
      }
    }
    Set<Integer> chosen = new TreeSet<>(reachedFrom.keySet().stream().limit(NEAREST).toList());
    for (int landmark : landmarks) {
      Set<Integer> way = new TreeSet<>();
      int bus = landmark;
      while (!chosen.contains(bus) && way.add(bus)) {
        bus = reachedFrom.getOrDefault(bus, bus);
      }
      chosen.addAll(chosen.size() + way.size() <= MOST_BUSES ? way : Set.of(landmark));
    }
    return chosen;
  }
}
