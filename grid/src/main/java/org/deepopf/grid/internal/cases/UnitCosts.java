package org.deepopf.grid.internal.cases;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Messages;

/** The costs that a file of their own gives to a case's units. */
public final class UnitCosts {
  private final String file;
  private final Grid grid;
  private final BusAndId equipment;
  private final Map<Integer, Cost> byRow = new HashMap<>();
  private final List<Generator> generators;

  public UnitCosts(String file, Grid grid) {
    this.file = file;
    this.grid = grid;
    equipment = new BusAndId(grid);
    generators = new ArrayList<>(grid.generators());
  }

  /** Takes a unit in place of the case's, for a file that changes more than its cost. */
  public void replace(int row, Generator unit) {
    generators.set(row - 1, unit);
  }

  BusAndId equipment() {
    return equipment;
  }

  /** Returns the row of the one unit with this bus and id. */
  public int row(int bus, String id, Function<String, InputException> error) {
    List<Integer> rows = equipment.units(bus, id);
    if (rows.size() != 1) {
      throw error.apply(
          "the case has %s at bus %d with the id %s. Correct one of the two files."
              .formatted(rows.isEmpty() ? "no unit" : "several units", bus, Messages.quote(id)));
    }
    return rows.get(0);
  }

  public void put(int row, Cost cost, Function<String, InputException> error) {
    if (row > grid.generators().size()) {
      throw error.apply(
          "there is no generator %d; the case has rows 1 to %d."
              .formatted(row, grid.generators().size()));
    }
    if (byRow.put(row, cost) != null) {
      throw error.apply(caption(row) + " already has a cost. Remove one.");
    }
  }

  /**
   * Returns the grid with these costs. A unit that has none must be out of service, and stays so.
   */
  public Grid grid() {
    var units = new ArrayList<Generator>();
    var lacking = new ArrayList<String>();
    for (Generator unit : generators) {
      Cost cost = byRow.get(units.size() + 1);
      boolean noPower = unit.minMw() == 0 && unit.maxMw() == 0;
      units.add(cost == null ? unit.withUsable(unit.inService()) : unit.withCost(cost));
      if (cost == null && unit.inService() && !noPower) {
        lacking.add(caption(units.size()));
      }
    }
    if (!lacking.isEmpty()) {
      throw Messages.inFile(
          file,
          "it has no cost for "
              + Messages.printable(Messages.list(lacking))
              + ". Give one for each unit in service.");
    }
    return Grids.withGenerators(grid, units);
  }

  private String caption(int row) {
    return "generator %d at bus %d".formatted(row, grid.generators().get(row - 1).bus());
  }
}
