package org.deepopf.grid.internal.matpower;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.internal.messages.Messages;

/**
 * Reads the limits that a dispatch keeps only on request. A fault in one kind is noted in the grid,
 * and refuses only a run that enforces that kind.
 */
final class LimitTables {

  private static final int ANGMIN = 12;
  private static final int ANGMAX = 13;
  private static final int DC_PMIN = 10;
  private static final int DC_PMAX = 11;

  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final CaseTables tables;
  private final Map<CaseLimit, String> faults = new EnumMap<>(CaseLimit.class);
  private List<Generator> generators;
  private List<Branch> branches;
  private List<DcLine> dcLines;
  private List<ReserveZone> zones = List.of();
  private List<FlowInterface> interfaces = List.of();

  private LimitTables(CaseTables tables, Grid plain) {
    this.tables = tables;
    generators = plain.generators();
    branches = plain.branches();
    dcLines = plain.dcLineRows();
  }

  /**
   * Returns a case's grid with its reserves, interfaces, limits on angles and ranges of DC lines.
   */
  static Grid addTo(Grid plain, CaseTables tables) {
    var read = new LimitTables(tables, plain);
    read.attempt(CaseLimit.ANGLES, read::readAngles);
    read.attempt(CaseLimit.INTERFACES, read::readInterfaces);
    read.attempt(CaseLimit.RESERVES, read::readReserves);
    read.attempt(CaseLimit.DCLINES, read::readDcLines);
    Grid grid =
        Grid.of(plain.baseMva(), plain.buses(), read.generators, read.branches)
            .withDcLines(read.dcLines)
            .withReserveZones(read.zones)
            .withInterfaces(read.interfaces);
    Set<CaseLimit> held = new HashSet<>(grid.unenforcedLimits());
    held.addAll(read.faults.keySet());
    return grid.withUnenforcedLimits(held).withFaults(read.faults);
  }

  private void attempt(CaseLimit kind, Runnable reading) {
    try {
      reading.run();
    } catch (InputException e) {
      faults.put(kind, String.valueOf(e.getMessage()));
    }
  }

  /** As in MATPOWER, 0 for both ends of the range is no limit, but 0 for one of them is one. */
  private void readAngles() {
    var limited = new ArrayList<Branch>();
    for (TableRow row : tables.branches) {
      Branch branch = branches.get(limited.size());
      double least = row.raw(ANGMIN);
      double most = row.width() < ANGMAX ? 360 : row.raw(ANGMAX);
      if (row.width() < ANGMIN || (least == 0 && most == 0)) {
        limited.add(branch);
      } else if (least <= most && least < 360 && most > -360) {
        limited.add(
            branch.withAngleLimitsDeg(
                least > -360 ? least : -UNLIMITED, most < 360 ? most : UNLIMITED));
      } else if (branch.inService()) {
        throw outOfOrder(row, "ANGMIN", least, "ANGMAX", most);
      } else {
        limited.add(branch.withUsable(false));
      }
    }
    branches = limited;
  }

  private void readInterfaces() {
    Map<Integer, List<Integer>> members = new TreeMap<>();
    for (TableRow row : tables.optional("if.map", 2)) {
      int branch = row.whole(2, "the branch", -branches.size(), branches.size());
      if (branch == 0) {
        throw row.invalid(2, "the branch", "Give its row from 1, negative to count it in reverse.");
      }
      members.computeIfAbsent(id(row), unused -> new ArrayList<>()).add(branch);
    }
    Map<Integer, FlowInterface> byId = new TreeMap<>();
    for (TableRow row : tables.optional("if.lims", 3)) {
      int id = id(row);
      List<Integer> rows = members.get(id);
      if (rows == null) {
        throw row.error(
            "limits interface %d, which has no branch in %s. Add them."
                .formatted(id, tables.name("if.map")));
      }
      double minMw =
          row.raw(2) < -TableRow.MAX_MAGNITUDE ? -UNLIMITED : row.finite(2, "the lower limit");
      double maxMw =
          row.raw(3) > TableRow.MAX_MAGNITUDE ? UNLIMITED : row.finite(3, "the upper limit");
      if (minMw > maxMw) {
        throw outOfOrder(row, "the lower limit", minMw, "the upper limit", maxMw);
      }
      if (byId.put(id, new FlowInterface(id, rows, minMw, maxMw)) != null) {
        throw row.error("repeats interface " + id + ". Give it one row.");
      }
    }
    members.forEach(
        (id, rows) -> byId.putIfAbsent(id, new FlowInterface(id, rows, -UNLIMITED, UNLIMITED)));
    interfaces = List.copyOf(byId.values());
  }

  private static int id(TableRow row) {
    return row.whole(1, "the interface", 1, Integer.MAX_VALUE);
  }

  private void readReserves() {
    List<TableRow> required = tables.vector("reserves.req");
    if (required.isEmpty()) {
      return;
    }
    List<TableRow> masks = tables.optional("reserves.zones", 1);
    if ((masks.isEmpty() && required.size() > 1)
        || (!masks.isEmpty()
            && (masks.size() != required.size() || masks.get(0).width() != generators.size()))) {
      throw tables.error(
          "reserves.zones",
          "needs a row for each of the %d requirements, with a 0 or a 1 for each of the %d generators. Correct it."
              .formatted(required.size(), generators.size()));
    }
    var read = new ArrayList<ReserveZone>();
    Set<Integer> offering = new TreeSet<>();
    for (TableRow need : required) {
      List<Integer> rows =
          IntStream.rangeClosed(1, generators.size())
              .filter(
                  row ->
                      masks.isEmpty()
                          || masks.get(read.size()).whole(row, "a generator", 0, 1) == 1)
              .boxed()
              .toList();
      need.finite(1, "a requirement");
      read.add(new ReserveZone(notNegative(need, 1, "a requirement"), rows));
      offering.addAll(rows);
    }
    generators = withReserveOffers(List.copyOf(offering));
    zones = read;
  }

  private List<Generator> withReserveOffers(List<Integer> rows) {
    List<TableRow> prices = byOfferingUnit("reserves.cost", rows);
    List<TableRow> quantities =
        tables.holds("reserves.qty") ? byOfferingUnit("reserves.qty", rows) : List.of();
    var offering = new ArrayList<>(generators);
    for (int i = 0; i < rows.size(); i++) {
      int unit = rows.get(i) - 1;
      double mostMw =
          quantities.isEmpty() ? UNLIMITED : notNegative(quantities.get(i), 1, "a quantity");
      double reachMw = reserveReachMw(tables.generators.get(unit));
      offering.set(
          unit,
          generators
              .get(unit)
              .withReserve(prices.get(i).finite(1, "a price"), Math.min(mostMw, reachMw)));
    }
    return offering;
  }

  /** A unit holds no more than its RAMP_10, unless that is 0. */
  static double reserveReachMw(TableRow unit) {
    double rampMw = notNegative(unit, GridBuilder.RAMP_10, "RAMP_10");
    return rampMw == 0 ? UNLIMITED : rampMw;
  }

  /** MATPOWER takes an entry for each unit, or for each that is in a zone. */
  private List<TableRow> byOfferingUnit(String field, List<Integer> rows) {
    List<TableRow> entries = tables.vector(field);
    if (entries.size() == generators.size()) {
      return rows.stream().map(row -> entries.get(row - 1)).toList();
    }
    if (entries.size() != rows.size()) {
      throw tables.error(
          field,
          "has %d entries. Give one for each of the %d generators, or for each of the %d in a zone."
              .formatted(entries.size(), generators.size(), rows.size()));
    }
    return entries;
  }

  private void readDcLines() {
    List<TableRow> costs = tables.dcLineCosts();
    if (!costs.isEmpty() && costs.size() != dcLines.size()) {
      throw tables.error(
          "dclinecost",
          "has %d rows for %d DC lines. Give one row for each."
              .formatted(costs.size(), dcLines.size()));
    }
    var ranged = new ArrayList<>(dcLines);
    for (int k = 0; k < ranged.size(); k++) {
      if (ranged.get(k).inService()) {
        DcLine line = withRange(ranged.get(k), tables.dcLines.get(k));
        ranged.set(k, costs.isEmpty() ? line : line.withCost(CostRows.read(costs.get(k))));
      }
    }
    dcLines = ranged;
  }

  private static DcLine withRange(DcLine line, TableRow row) {
    double minMw = row.finite(DC_PMIN, "PMIN");
    double maxMw = row.finite(DC_PMAX, "PMAX");
    if (minMw > maxMw) {
      throw outOfOrder(row, "PMIN", minMw, "PMAX", maxMw);
    }
    return line.withRange(minMw, maxMw, row.raw(GridBuilder.DC_LOSS1));
  }

  private static double notNegative(TableRow row, int column, String heading) {
    if (!(row.raw(column) >= 0)) {
      throw row.invalid(column, heading, "Give 0 or more.");
    }
    return row.raw(column);
  }

  private static InputException outOfOrder(
      TableRow row, String lower, double least, String upper, double most) {
    return row.error(
        "has %s = %s and %s = %s, which nothing lies between. Correct them."
            .formatted(lower, Messages.number(least), upper, Messages.number(most)));
  }
}
