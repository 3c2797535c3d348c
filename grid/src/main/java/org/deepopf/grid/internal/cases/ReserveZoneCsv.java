package org.deepopf.grid.internal.cases;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.internal.cases.MemberTable.Column;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.text.TextInput;

/** Zones of reserve as a table, with a row for each unit of each zone. */
public final class ReserveZoneCsv {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;
  private static final Column ZONE =
      new Column("zone", true, null, List.of("reservezone", "zoneid", "zonenumber"));
  private static final Column REQUIREMENT =
      new Column(
          "requirementMw", true, Quantity.POWER, List.of("required", "req", "reserverequirement"));
  private static final Column UNIT =
      new Column("generator", true, null, List.of("gen", "unit", "generatorname", "unitname"));
  private static final Column PRICE =
      new Column("price", true, Quantity.PRICE, List.of("reserveprice", "cost"));
  private static final Column MOST =
      new Column("maxMw", false, Quantity.POWER, List.of("quantity", "qty", "maxreserve"));

  private final MemberTable table;
  private final ReadCase read;
  private final SortedMap<Integer, Set<Integer>> members = new TreeMap<>();

  private ReserveZoneCsv(MemberTable table, ReadCase read) {
    this.table = table;
    this.read = read;
  }

  /** Returns a case with the file's zones and offers of reserve, in place of any that it had. */
  public static ReadCase read(TextInput input, ReadCase read) {
    var ignored = new ArrayList<>(read.ignored());
    Grid grid = read.without(CaseLimit.RESERVES, input.name(), ignored::add);
    var table =
        new MemberTable(input, grid, List.of(ZONE, REQUIREMENT, UNIT, PRICE, MOST), ignored::add);
    var reader = new ReserveZoneCsv(table, read);
    table.forEachRow(reader::add);
    return read.with(
        Grids.withGenerators(grid, reader.units()).withReserveZones(reader.zones()), ignored);
  }

  private void add(CsvRow row) {
    int zone = table.group(row, ZONE);
    table.keep(row, REQUIREMENT, ZONE, zone, 0);
    Set<Integer> units = members.computeIfAbsent(zone, unused -> new TreeSet<>());
    if (Stream.of(UNIT, PRICE, MOST).allMatch(it -> table.cell(row, it).isEmpty())) {
      return;
    }
    int unit =
        table.member(
            row,
            UNIT,
            table.cell(row, UNIT),
            GridNames.Kind.GENERATOR,
            read.grid().generators().size());
    if (!units.add(unit)) {
      throw table.error(
          row, UNIT, "zone %d has generator %d already. Remove one row.".formatted(zone, unit));
    }
    table.keep(row, PRICE, UNIT, unit, -UNLIMITED);
    table.keep(row, MOST, UNIT, unit, 0);
  }

  private List<ReserveZone> zones() {
    var zones = new ArrayList<ReserveZone>();
    members.forEach(
        (zone, units) -> {
          if (zone != zones.size() + 1) {
            throw table.error(
                "it has zone %d, but no zone %d. Number the zones from 1, with no gap."
                    .formatted(zone, zones.size() + 1));
          }
          if (units.isEmpty()) {
            throw table.error("zone %d has no generator. Add a row for each.".formatted(zone));
          }
          zones.add(new ReserveZone(table.figure(REQUIREMENT, ZONE, zone), List.copyOf(units)));
        });
    return zones;
  }

  private List<Generator> units() {
    Set<Integer> offering =
        members.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    var units = new ArrayList<Generator>();
    for (Generator unit : read.grid().generators()) {
      int row = units.size() + 1;
      units.add(
          offering.contains(row)
              ? unit.withReserve(
                  table.figure(PRICE, UNIT, row),
                  Math.min(
                      table.figure(MOST, row, UNLIMITED), read.reserveReachMw().applyAsDouble(row)))
              : unit.withReserve(0, UNLIMITED));
    }
    return units;
  }
}
