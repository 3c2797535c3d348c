package org.deepopf.series.internal.loads;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvQuantities;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.grid.internal.table.DecimalMark;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.table.UnitPhrases;
import org.deepopf.grid.internal.table.UnitPlaces;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.series.internal.tables.Subjects;
import org.jspecify.annotations.Nullable;

/**
 * One name's rows in a table of {@code name,bus,share}.
 *
 * @param name as its first row spells it
 * @param byBus by the bus's number, in the order of the file
 */
public record BusWeights(String name, Map<Integer, Double> byBus) {
  private static final int MAX_ROWS = 250_000;
  private static final int MAX_HUBS = 10_000;
  private static final List<String> SHARE = List.of("share", "fraction", "factor", "weight");
  private static final List<String> HUB =
      Stream.concat(Stream.of("hub", "hubname"), Subjects.REGION_HEADINGS.stream()).toList();

  /** Reads such a table as hubs. */
  public static List<Hub> hubs(TextInput input, Grid grid) {
    List<BusWeights> all = read(input, HUB, grid, null, null);
    if (all.size() > MAX_HUBS) {
      throw Messages.inFile(
          input.name(), "it names %d hubs. Give at most %d.".formatted(all.size(), MAX_HUBS));
    }
    try {
      return all.stream().map(it -> new Hub(it.name, it.byBus)).toList();
    } catch (InputException e) {
      throw new InputException(input.name() + ": " + e.getMessage(), e);
    }
  }

  /**
   * Reads a table. Any bad row refuses it.
   *
   * @param markOption the option by which a user gives the decimal mark, if there is one
   */
  static List<BusWeights> read(
      TextInput input,
      List<String> nameHeadings,
      @Nullable Grid grid,
      @Nullable DecimalMark mark,
      @Nullable String markOption) {
    CsvTable table =
        CsvTable.open(
            input,
            cells ->
                CsvTable.has(cells, nameHeadings)
                    && CsvTable.has(cells, BusLoads.HEADINGS)
                    && cells.stream().map(UnitPhrases::key).anyMatch(SHARE::contains),
            "name,bus,share");
    int name = table.column(nameHeadings);
    int bus = table.column(BusLoads.HEADINGS);
    int share = table.column(SHARE, UnitPhrases::key);
    var numbers =
        new CsvQuantities(
            table,
            Map.of(share, Quantity.SHARE),
            UnitPlaces.of(table, it -> false),
            mark,
            markOption);
    var index = new NameIndex(grid);
    Set<Integer> known =
        grid == null
            ? Set.of()
            : grid.buses().stream().map(Bus::number).collect(Collectors.toSet());
    Map<String, BusWeights> byKey = new LinkedHashMap<>();
    int rows = 0;
    for (CsvRow next = table.next(); next != null; next = table.next()) {
      CsvRow row = next;
      table.checkComplete(row);
      if (++rows > MAX_ROWS) {
        throw table.rowError(row, "a table of shares has at most " + MAX_ROWS + " rows.");
      }
      int number =
          index.require(GridNames.Kind.BUS, row.cell(bus), it -> table.cellError(row, bus, it));
      if (grid != null && !known.contains(number)) {
        throw table.cellError(row, bus, "the case has no bus " + number + ". Correct it.");
      }
      String key = NameIndex.key(row.cell(name));
      if (key.isEmpty()) {
        throw table.cellError(
            row, name, "a name has 1 to 200 characters. Write it in each of its rows.");
      }
      BusWeights weights =
          byKey.computeIfAbsent(
              key, unused -> new BusWeights(row.cell(name), new LinkedHashMap<>()));
      if (weights.byBus.put(number, numbers.number(row, share)) != null) {
        throw table.rowError(
            row, "this name already has a share at bus " + number + ". Remove one.");
      }
    }
    if (byKey.isEmpty()) {
      throw Messages.inFile(input.name(), "it lists no shares. Add a row for each name and bus.");
    }
    return List.copyOf(byKey.values());
  }
}
