package org.deepopf.grid.internal.matpower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.deepopf.grid.GridNames;

/** Reads the names, areas and zones of a MATPOWER case. A fault in them never refuses it. */
final class CaseNames {
  static final Set<String> FIELDS =
      Set.of("bus_name", "gen_name", "branch_name", "area_name", "zone_name", "genfuel");

  private static final int BUS_AREA = 7;
  private static final int ZONE = 11;

  /** Where RTS-GMLC has it, after the name and the type. */
  private static final int FUEL_IN_GEN_NAME = 2;

  private final CaseTables tables;
  private final List<String> ignored;
  private GridNames names = GridNames.NONE;

  private CaseNames(CaseTables tables, List<String> ignored) {
    this.tables = tables;
    this.ignored = ignored;
  }

  /** Returns the names, and adds the tables that do not fit the grid to those that are ignored. */
  static GridNames read(CaseTables tables, List<String> ignored) {
    var reader = new CaseNames(tables, ignored);
    Map<Integer, Integer> areas = reader.regions(BUS_AREA);
    Map<Integer, Integer> zones = reader.regions(ZONE);
    List<Integer> units = IntStream.rangeClosed(1, tables.generators.size()).boxed().toList();
    reader.add(
        GridNames.Kind.BUS,
        "bus_name",
        0,
        tables.buses.stream().map(it -> (int) it.raw(1)).toList());
    reader.add(GridNames.Kind.GENERATOR, "gen_name", 0, units);
    reader.add(GridNames.Kind.FUEL, "gen_name", FUEL_IN_GEN_NAME, units);
    reader.add(GridNames.Kind.FUEL, "genfuel", 0, units);
    reader.add(
        GridNames.Kind.BRANCH,
        "branch_name",
        0,
        IntStream.rangeClosed(1, tables.branches.size()).boxed().toList());
    reader.add(GridNames.Kind.AREA, "area_name", 0, List.copyOf(new TreeSet<>(areas.values())));
    reader.add(GridNames.Kind.ZONE, "zone_name", 0, List.copyOf(new TreeSet<>(zones.values())));
    return reader.names.withRegions(areas, zones);
  }

  private Map<Integer, Integer> regions(int column) {
    return tables.buses.stream()
        .filter(it -> it.raw(column) >= 0 && it.raw(column) == (int) it.raw(column))
        .collect(Collectors.toMap(it -> (int) it.raw(1), it -> (int) it.raw(column)));
  }

  private void add(GridNames.Kind kind, String field, int column, List<Integer> numbers) {
    List<List<String>> rows = tables.texts(field);
    if (rows.size() == 1 && numbers.size() > 1) {
      rows = rows.get(0).stream().map(List::of).toList();
    }
    if (rows.size() == numbers.size()) {
      Map<Integer, String> byNumber = new HashMap<>();
      for (int i = 0; i < rows.size(); i++) {
        byNumber.put(numbers.get(i), column < rows.get(i).size() ? rows.get(i).get(column) : "");
      }
      names = names.with(kind, byNumber);
    } else if (column == 0 && tables.has(field)) {
      ignored.add(
          "%s, which has %d texts for %d rows"
              .formatted(tables.name(field), rows.size(), numbers.size()));
    }
  }
}
