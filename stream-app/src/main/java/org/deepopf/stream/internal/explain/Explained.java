package org.deepopf.stream.internal.explain;

import java.util.function.Function;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.table.NameIndex;

/**
 * The bus whose price, or the unit whose set-point, is to be explained.
 *
 * @param number the bus's, or the unit's row
 */
public record Explained(boolean isBus, int number) {
  /** Finds a bus by its number or its name. */
  public static Explained bus(Grid grid, String text, Function<String, InputException> error) {
    int number = new NameIndex(grid).require(GridNames.Kind.BUS, text.strip(), error);
    if (grid.buses().stream().noneMatch(it -> it.number() == number)) {
      throw error.apply(
          "The case has no bus %d. Write the number or the name of one that it has."
              .formatted(number));
    }
    return new Explained(true, number);
  }

  /** Finds a unit by its row or its name. */
  public static Explained unit(Grid grid, String text, Function<String, InputException> error) {
    int row = new NameIndex(grid).require(GridNames.Kind.GENERATOR, text.strip(), error);
    if (row > grid.generators().size()) {
      throw error.apply(
          "The case has no generator %d. Write a row from 1 to %d, or a name."
              .formatted(row, grid.generators().size()));
    }
    return new Explained(false, row);
  }
}
