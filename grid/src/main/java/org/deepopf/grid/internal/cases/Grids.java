package org.deepopf.grid.internal.cases;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/** Copies of a grid with one part changed. */
final class Grids {
  private Grids() {}

  static Grid withGenerators(Grid grid, List<Generator> units) {
    return Grid.of(grid.baseMva(), grid.buses(), units, grid.branches())
        .withDcLines(grid.dcLineRows())
        .withReserveZones(grid.reserveZones())
        .withInterfaces(grid.interfaces())
        .withUnenforcedLimits(Set.copyOf(grid.unenforcedLimits()))
        .withFaults(faults(grid))
        .withNames(grid.names())
        .withNotModelled(grid.notModelled());
  }

  /** Drops one kind of limit, and any fault in its tables. */
  static Grid without(Grid grid, CaseLimit kind) {
    Set<CaseLimit> held = new HashSet<>(grid.unenforcedLimits());
    Map<CaseLimit, String> faults = faults(grid);
    held.remove(kind);
    faults.remove(kind);
    return grid.withUnenforcedLimits(held).withFaults(faults);
  }

  private static Map<CaseLimit, String> faults(Grid grid) {
    Map<CaseLimit, String> faults = new EnumMap<>(CaseLimit.class);
    for (CaseLimit kind : CaseLimit.values()) {
      grid.fault(kind).ifPresent(it -> faults.put(kind, it));
    }
    return faults;
  }
}
