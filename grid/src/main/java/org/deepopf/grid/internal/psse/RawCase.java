package org.deepopf.grid.internal.psse;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.cases.OddBranches;
import org.deepopf.grid.internal.cases.ReadCase;

/** A grid as it grows while a RAW file is read, with what is left out of it. */
final class RawCase {
  final double baseMva;
  final int version;
  final List<Generator> generators = new ArrayList<>();
  final List<Branch> branches = new ArrayList<>();
  final List<DcLine> dcLines = new ArrayList<>();

  private final Map<Integer, Bus> buses = new LinkedHashMap<>();
  private final Map<Integer, Double> baseKv = new HashMap<>();
  private final Map<Integer, Integer> areas = new HashMap<>();
  private final Map<Integer, Integer> zones = new HashMap<>();
  private final Map<GridNames.Kind, Map<Integer, String>> names =
      new EnumMap<>(GridNames.Kind.class);
  private final Omissions notModelled = new Omissions();
  private final Omissions ignored = new Omissions();
  private int highestBus;

  RawCase(double baseMva, int version) {
    this.baseMva = baseMva;
    this.version = version;
  }

  void addBus(RawRecord record, Bus bus, double kv, int area, int zone) {
    if (buses.put(bus.number(), bus) != null) {
      throw record.error(
          "bus " + bus.number() + " is repeated. Give each bus a number of its own.");
    }
    if (buses.size() > ReadCase.MAX_BUSES) {
      throw record.error("the case has more than the limit of " + ReadCase.MAX_BUSES + " buses.");
    }
    baseKv.put(bus.number(), kv);
    areas.put(bus.number(), area);
    zones.put(bus.number(), zone);
    highestBus = Math.max(highestBus, bus.number());
  }

  /** Adds the point where three windings meet, in the area and zone of the first. */
  Bus addStar(RawRecord record, Bus first, String name) {
    if (highestBus == Integer.MAX_VALUE) {
      throw record.error(
          "no number is left for the transformer's star bus. Give the buses lower ones.");
    }
    Bus star = Bus.of(highestBus + 1, 0);
    addBus(
        record,
        star,
        0,
        areas.getOrDefault(first.number(), 1),
        zones.getOrDefault(first.number(), 1));
    name(GridNames.Kind.BUS, star.number(), (name.isEmpty() ? busName(first) : name) + " star");
    return star;
  }

  Bus bus(RawRecord record, int field) {
    Bus bus = record.isNumber(field) ? buses.get(record.key(field, "a bus", 0)) : null;
    if (bus == null) {
      throw record.invalid(field, "a bus", "Give the number of a bus that is in the bus data.");
    }
    return bus;
  }

  double baseKv(Bus bus) {
    return baseKv.getOrDefault(bus.number(), 0.0);
  }

  String busName(Bus bus) {
    return names.getOrDefault(GridNames.Kind.BUS, Map.of()).getOrDefault(bus.number(), "");
  }

  void addDemand(Bus bus, double loadMw, double shuntMw) {
    buses.put(
        bus.number(),
        Bus.of(bus.number(), bus.loadMw() + loadMw)
            .withInService(bus.inService())
            .withReference(bus.reference())
            .withShuntMw(bus.shuntMw() + shuntMw));
  }

  /**
   * Adds a branch, which is out of service if one of its buses is.
   *
   * @param ratings the record that has the three ratings, from the given field on
   */
  void addBranch(
      Bus from, Bus to, double reactancePu, boolean closed, RawRecord ratings, int field) {
    branches.add(
        Branch.of(from.number(), to.number(), reactancePu, ratingMw(ratings, field))
            .withEmergencyRatingsMw(ratingMw(ratings, field + 1), ratingMw(ratings, field + 2))
            .withInService(closed && from.inService() && to.inService()));
  }

  void nameLastBranch(String circuit, String name) {
    name(GridNames.Kind.CIRCUIT_ID, branches.size(), circuit);
    name(GridNames.Kind.BRANCH, branches.size(), name);
  }

  private static double ratingMw(RawRecord record, int field) {
    double mw = record.number(field, "a rating", 0);
    if (mw < 0) {
      throw record.invalid(field, "a rating", "Give a positive rating, or 0 for no limit.");
    }
    return mw == 0 ? Double.POSITIVE_INFINITY : mw;
  }

  void name(GridNames.Kind kind, int number, String name) {
    names.computeIfAbsent(kind, unused -> new HashMap<>()).put(number, name);
  }

  /** Notes something that would change a DC dispatch. */
  void notModelled(String what, RawRecord record) {
    notModelled.add(what, record);
  }

  /** Notes something that a DC model has no place for. */
  void ignored(String what, RawRecord record) {
    ignored.add(what, record);
  }

  ReadCase finish(String file) {
    var notes =
        new ArrayList<>(
            List.of(
                "resistance, charging, losses, reactive power and voltages: the DC model has"
                    + " none"));
    notes.addAll(ignored.lines());
    GridNames all = GridNames.NONE.withRegions(areas, zones);
    for (var kind : names.entrySet()) {
      all = all.with(kind.getKey(), kind.getValue());
    }
    try {
      Grid grid =
          Grid.of(
                  baseMva,
                  List.copyOf(buses.values()),
                  generators,
                  OddBranches.settle(branches, notes))
              .withDcLines(dcLines);
      return new ReadCase(
          grid.withNames(all).withNotModelled(notModelled.lines()), notes, generators.isEmpty());
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }
}
