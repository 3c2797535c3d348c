package org.deepopf.grid.internal.matpower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.cases.CostCurves;
import org.deepopf.grid.internal.cases.DcLoss;
import org.deepopf.grid.internal.cases.OddBranches;
import org.deepopf.grid.internal.cases.ReadCase;
import org.deepopf.grid.internal.messages.Messages;
import org.jspecify.annotations.Nullable;

/**
 * Gives MATPOWER's columns their meaning. A row that is out of service takes no part, so only its
 * buses have to be valid.
 */
final class GridBuilder {
  private static final int BUS_I = 1;
  private static final int BUS_TYPE = 2;
  static final int PD = 3;
  private static final int GS = 5;
  private static final int GEN_BUS = 1;
  static final int GEN_STATUS = 8;
  static final int PMAX = 9;
  static final int PMIN = 10;
  private static final int RAMP_AGC = 17;
  static final int RAMP_10 = 18;
  private static final int RAMP_30 = 19;
  private static final int F_BUS = 1;
  private static final int T_BUS = 2;
  private static final int BR_R = 3;
  private static final int BR_X = 4;
  static final int RATE_A = 6;
  private static final int RATE_B = 7;
  private static final int RATE_C = 8;
  private static final int TAP = 9;
  private static final int SHIFT = 10;
  static final int BR_STATUS = 11;

  private static final int DC_STATUS = 3;
  private static final int DC_PF = 4;
  private static final int DC_LOSS0 = 16;
  static final int DC_LOSS1 = 17;
  private static final int REFERENCE_BUS = 3;
  private static final int ISOLATED_BUS = 4;
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final CaseTables tables;
  private final Map<Integer, Bus> buses = new LinkedHashMap<>();

  /** What stands in for an infinite limit of a unit: far more than the rest of the grid can use. */
  private final double farMw;

  GridBuilder(CaseTables tables) {
    this.tables = tables;
    tables.buses.forEach(this::addBus);
    double sizeMw =
        DoubleStream.concat(
                buses.values().stream().mapToDouble(Bus::loadMw),
                tables.generators.stream()
                    .flatMapToDouble(it -> DoubleStream.of(it.raw(PMIN), it.raw(PMAX))))
            .filter(Double::isFinite)
            .map(Math::abs)
            .sum();
    farMw = Math.min(TableRow.MAX_MAGNITUDE, Math.max(1e5, 10 * sizeMw));
  }

  ReadCase read() {
    var generators = new ArrayList<Generator>();
    for (int i = 0; i < tables.generators.size(); i++) {
      generators.add(
          generator(tables.generators.get(i), tables.costs.isEmpty() ? null : tables.costs.get(i)));
    }
    List<String> ignored = ignored();
    Grid plain =
        Grid.of(
                tables.baseMva,
                List.copyOf(buses.values()),
                generators,
                OddBranches.settle(tables.branches.stream().map(this::branch).toList(), ignored))
            .withDcLines(tables.dcLines.stream().map(this::dcLine).toList());
    Grid grid = LimitTables.addTo(plain, tables).withNames(CaseNames.read(tables, ignored));
    return new ReadCase(
        grid,
        ignored,
        !tables.costs.isEmpty() || generators.isEmpty(),
        reserveReach(tables.generators));
  }

  /** Holds on to the units' rows, and to no other table. */
  private static IntToDoubleFunction reserveReach(List<TableRow> units) {
    return row -> LimitTables.reserveReachMw(units.get(row - 1));
  }

  /** Returns what the file holds that the grid does not. */
  private List<String> ignored() {
    var ignored = new ArrayList<String>();
    ignored.add("charging, reactive power and voltages: the DC model has none");

    long withStarts =
        tables.costs.stream()
            .limit(tables.generators.size())
            .filter(row -> row.raw(CostRows.STARTUP) != 0 || row.raw(CostRows.SHUTDOWN) != 0)
            .count();
    if (withStarts > 0) {
      ignored.add("start-up and shut-down costs (generators: %d)".formatted(withStarts));
    }
    if (tables.costs.size() > tables.generators.size()) {
      ignored.add("costs of reactive power, the second half of " + tables.name("gencost"));
    }

    if (!tables.unread().isEmpty()) {
      ignored.add(Messages.list(tables.unread()));
    }
    return ignored;
  }

  private void addBus(TableRow row) {
    int number = row.whole(BUS_I, "BUS_I", 0, Integer.MAX_VALUE);
    int type = row.whole(BUS_TYPE, "BUS_TYPE", 0, ISOLATED_BUS);
    var bus =
        Bus.of(number, row.finite(PD, "PD"))
            .withInService(type != ISOLATED_BUS)
            .withReference(type == REFERENCE_BUS)
            .withShuntMw(row.finite(GS, "GS"));
    if (buses.put(number, bus) != null) {
      throw row.error("repeats bus " + number + ". Give each bus a number of its own.");
    }
  }

  private Bus bus(TableRow row, int column, String relation, String noun) {
    double number = row.raw(column);
    Bus bus = number == (int) number ? buses.get((int) number) : null;
    if (bus == null) {
      throw row.error(
          "%s bus %s, which is not in %s. Add the bus or remove the %s."
              .formatted(relation, Messages.number(number), tables.name("bus"), noun));
    }
    return bus;
  }

  private Generator generator(TableRow row, @Nullable TableRow costRow) {
    Bus bus = bus(row, GEN_BUS, "is at", "generator");
    boolean inService = row.finite(GEN_STATUS, "GEN_STATUS") > 0 && bus.inService();
    try {
      boolean unlimited = row.raw(PMAX) == UNLIMITED;
      double minMw = row.raw(PMIN) == -UNLIMITED ? -farMw : row.finite(PMIN, "PMIN");
      double maxMw = unlimited ? farMw : row.finite(PMAX, "PMAX");
      if (minMw > maxMw) {
        throw row.error(
            "has PMIN = %s above PMAX = %s. Correct them, or take it out of service."
                .formatted(Messages.number(minMw), Messages.number(maxMw)));
      }
      return Generator.of(
              bus.number(),
              minMw,
              maxMw,
              costRow == null ? CostCurves.FREE : CostRows.read(costRow))
          .withUnlimited(unlimited)
          .withInService(inService)
          .withRampMwPerMin(rampMwPerMin(row));
    } catch (InputException e) {
      if (inService) {
        throw e;
      }
      return Generator.of(bus.number(), 0, 0, CostCurves.FREE)
          .withInService(false)
          .withUsable(false);
    }
  }

  /** Returns the first ramp that is not 0, or nothing if that one is negative or no number. */
  private static OptionalDouble rampMwPerMin(TableRow row) {
    double ramp =
        DoubleStream.of(row.raw(RAMP_AGC), row.raw(RAMP_10) / 10, row.raw(RAMP_30) / 30)
            .filter(it -> it != 0)
            .findFirst()
            .orElse(UNLIMITED);
    return ramp > 0 ? OptionalDouble.of(ramp) : OptionalDouble.empty();
  }

  private Branch branch(TableRow row) {
    Bus from = bus(row, F_BUS, "starts at", "branch");
    Bus to = bus(row, T_BUS, "ends at", "branch");
    boolean inService =
        row.whole(BR_STATUS, "BR_STATUS", 0, 1) == 1 && from.inService() && to.inService();
    try {
      if (from.number() == to.number() && row.raw(SHIFT) != 0) {
        throw row.error(
            "starts and ends at bus "
                + to.number()
                + ", and shifts the phase. Correct one of its ends.");
      }
      double resistancePu = row.raw(BR_R);
      double tap = row.finite(TAP, "TAP");
      return Branch.of(
              from.number(),
              to.number(),
              row.finite(BR_X, "BR_X") * (tap == 0 ? 1 : tap),
              ratingMw(row, RATE_A, "RATE_A"))
          .withResistancePu(
              Math.abs(resistancePu) <= TableRow.MAX_MAGNITUDE ? resistancePu : Double.NaN)
          .withInService(inService)
          .withShiftDeg(row.finite(SHIFT, "SHIFT"))
          .withEmergencyRatingsMw(ratingMw(row, RATE_B, "RATE_B"), ratingMw(row, RATE_C, "RATE_C"));
    } catch (InputException e) {
      if (inService) {
        throw e;
      }
      return Branch.of(from.number(), to.number(), 1, UNLIMITED)
          .withInService(false)
          .withUsable(false);
    }
  }

  private static double ratingMw(TableRow row, int column, String heading) {
    double ratingMw = row.raw(column);
    if (!(ratingMw >= 0)) {
      throw row.invalid(column, heading, "Give a positive rating, or 0 for no limit.");
    }
    return ratingMw == 0 || ratingMw > TableRow.MAX_MAGNITUDE ? UNLIMITED : ratingMw;
  }

  /**
   * As in MATPOWER, what arrives is PF − (LOSS0 + LOSS1 · PF), whatever the PT column says. In
   * reverse that formula would make power, so {@link DcLoss} holds there.
   */
  private DcLine dcLine(TableRow row) {
    Bus from = bus(row, F_BUS, "starts at", "DC line");
    Bus to = bus(row, T_BUS, "ends at", "DC line");
    if (row.whole(DC_STATUS, "BR_STATUS", 0, 1) == 1 && from.inService() && to.inService()) {
      double sentMw = row.finite(DC_PF, "PF");
      double share = row.finite(DC_LOSS1, "LOSS1");
      if (Math.abs(share) >= 1) {
        throw row.invalid(DC_LOSS1, "LOSS1", "Give the share that is lost, such as 0.02.");
      }
      double lostMw =
          row.finite(DC_LOSS0, "LOSS0") + share * sentMw + DcLoss.beyondLinearMw(share, sentMw);
      return DcLine.of(from.number(), to.number(), sentMw, sentMw - lostMw);
    }
    return DcLine.of(from.number(), to.number(), 0, 0).withInService(false);
  }
}
