package org.deepopf.grid.internal.cases;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.text.CsvNumbers;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.NameIndex;
import org.deepopf.grid.internal.text.TextInput;

/**
 * Costs as a table: {@code bus,id,c2,c1,c0}, or with {@code generator} in place of the first two.
 */
public final class CostCsv {
  private static final List<String> BUS = List.of("bus", "busnumber", "busid", "busnum", "busno");
  private static final List<String> ID = List.of("id", "genid", "machineid", "unitid");
  private static final List<String> UNIT = List.of("generator", "unit", "gen", "row", "name");
  private static final List<List<String>> TERMS =
      List.of(List.of("c2", "quadratic"), List.of("c1", "linear"), List.of("c0", "constant"));

  /** A term under another heading would be lost. */
  private static final Pattern NEARLY_A_TERM =
      Pattern.compile("c\\d.*|[abc]|.*(?:cost|price|quadr|linear|const|cubic).*");

  private CostCsv() {}

  /** Returns the grid with the file's costs. */
  public static Grid read(TextInput input, Grid grid) {
    CsvTable table =
        CsvTable.open(
            input,
            cells ->
                CsvTable.has(cells, TERMS.get(1))
                    && (CsvTable.has(cells, BUS) || CsvTable.has(cells, UNIT)),
            "bus,id,c2,c1,c0");
    int[] terms = TERMS.stream().mapToInt(table::column).toArray();
    for (int column = 0; column < table.headings().size(); column++) {
      String key = CsvTable.key(table.headings().get(column));
      if (NEARLY_A_TERM.matcher(key).matches()
          && TERMS.stream().noneMatch(it -> it.contains(key))) {
        throw table.headingError(
            column, "a cost has the terms c2, c1 and c0. Rename or remove this column.");
      }
    }
    int bus = table.column(BUS);
    int id = table.column(ID);
    int named = bus < 0 ? table.column(UNIT) : -1;
    var numbers = new CsvNumbers(table, terms, null, null);
    table.skipRowOfUnits();
    var names = new NameIndex(grid);
    var costs = new UnitCosts(input.name(), grid);
    for (CsvRow next = table.next(); next != null; next = table.next()) {
      CsvRow row = next;
      table.checkComplete(row);
      Function<String, InputException> error = problem -> table.rowError(row, problem);
      int unit =
          bus < 0
              ? names.require(GridNames.Kind.GENERATOR, row.cell(named), error)
              : costs.row(
                  names.require(GridNames.Kind.BUS, row.cell(bus), error), row.cell(id), error);
      double[] values =
          IntStream.of(terms)
              .mapToDouble(column -> column < 0 ? 0 : numbers.number(row, column))
              .toArray();
      if (DoubleStream.of(values).anyMatch(it -> Math.abs(it) > 1e12)) {
        throw error.apply("a term is beyond ±1e12. Correct it.");
      }
      costs.put(
          unit,
          CostCurves.quadratic(
              values[0], values[1], values[2], it -> error.apply("the cost " + it)),
          error);
    }
    return costs.grid();
  }
}
