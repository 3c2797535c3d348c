package org.deepopf.grid.internal.cases;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;

/**
 * Finds equipment as PSS/E does: by its buses and an id. In a case that has no ids, the units at a
 * bus count from 1, and so do the branches between two.
 */
public final class BusAndId {
  private final Grid grid;
  private final Map<String, List<Integer>> units = new HashMap<>();
  private final Map<Integer, List<Integer>> unitsAt = new HashMap<>();
  private final Map<Integer, List<Integer>> branchesAt = new HashMap<>();
  private final Map<String, List<Integer>> circuits = new HashMap<>();

  public BusAndId(Grid grid) {
    this.grid = grid;
    for (int row = 1; row <= grid.generators().size(); row++) {
      int bus = grid.generators().get(row - 1).bus();
      int position = add(unitsAt, bus, row);
      add(units, bus + " " + id(grid.names().of(GridNames.Kind.MACHINE_ID, row), position), row);
    }
    Map<String, List<Integer>> parallel = new HashMap<>();
    for (int row = 1; row <= grid.branches().size(); row++) {
      Branch branch = grid.branches().get(row - 1);
      String ends = ends(branch.fromBus(), branch.toBus());
      add(
          circuits,
          ends + id(grid.names().of(GridNames.Kind.CIRCUIT_ID, row), add(parallel, ends, row)),
          row);
      add(branchesAt, branch.fromBus(), row);
      add(branchesAt, branch.toBus(), row);
    }
  }

  private static <K> int add(Map<K, List<Integer>> rows, K key, int row) {
    List<Integer> list = rows.computeIfAbsent(key, unused -> new ArrayList<>());
    list.add(row);
    return list.size();
  }

  private static String ends(int one, int other) {
    return Math.min(one, other) + " " + Math.max(one, other) + " ";
  }

  private static String id(String given, int position) {
    String id =
        given
            .replace("'", "")
            .strip()
            .replaceFirst("(?<=\\d)[.,]0++$", "")
            .toUpperCase(Locale.ROOT);
    return id.isEmpty() ? Integer.toString(position) : id;
  }

  /** Returns the rows of the units with this bus and id. An empty id is 1. */
  public List<Integer> units(int bus, String id) {
    return units.getOrDefault(bus + " " + id(id, 1), List.of());
  }

  public List<Integer> unitsAt(int bus) {
    return unitsAt.getOrDefault(bus, List.of());
  }

  /** Returns the rows of the branches with these ends, in either order, and this circuit. */
  public List<Integer> branches(int one, int other, String circuit) {
    return circuits.getOrDefault(ends(one, other) + id(circuit, 1), List.of());
  }

  public List<Integer> branchesAt(int bus) {
    return branchesAt.getOrDefault(bus, List.of());
  }

  /** Returns the rows of a three-winding transformer, in the order of the given buses, or none. */
  public List<Integer> windings(List<Integer> buses, String circuit) {
    for (int row : branchesAt(buses.get(0))) {
      int star = grid.branches().get(row - 1).toBus();
      List<Integer> rows =
          buses.stream().flatMap(bus -> branches(bus, star, circuit).stream()).distinct().toList();
      if (rows.size() == 3 && branchesAt(star).size() == 3) {
        return rows;
      }
    }
    return List.of();
  }
}
