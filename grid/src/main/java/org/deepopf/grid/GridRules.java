package org.deepopf.grid;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.deepopf.engine.InputException;

/**
 * What every grid obeys, however it was made. A NaN rating would pass every check of a dispatch, so
 * nothing of the kind gets as far as the engine.
 */
final class GridRules {
  /** The limit on a power, beyond which arithmetic loses the megawatt. */
  private static final double LARGEST_MW = 1e12;

  private final Set<Integer> busNumbers = new HashSet<>();

  private GridRules() {}

  static void check(Grid grid) {
    if (!(grid.baseMva() > 0 && Double.isFinite(grid.baseMva()))) {
      throw fault(
          "The grid", "has a base of " + grid.baseMva() + " MVA. Give one above 0, such as 100.");
    }
    if (grid.buses().isEmpty()) {
      throw fault("The grid", "has no buses. Add them.");
    }
    var rules = new GridRules();
    grid.buses().forEach(rules::checkBus);
    eachRow("Generator", grid.generators(), rules::checkGenerator);
    eachRow("Branch", grid.branches(), rules::checkBranch);
    eachRow("DC line", grid.dcLineRows(), rules::checkDcLine);
    eachRow("Reserve zone", grid.reserveZones(), (name, zone) -> checkZone(name, zone, grid));
    Set<Integer> ids = new HashSet<>();
    for (FlowInterface it : grid.interfaces()) {
      if (!ids.add(it.id())) {
        throw fault("Interface " + it.id(), "is listed twice. Give each a number of its own.");
      }
      checkInterface("Interface " + it.id(), it, grid);
    }
  }

  static void checkNames(GridNames names, Grid grid) {
    for (var kind :
        List.of(GridNames.Kind.GENERATOR, GridNames.Kind.MACHINE_ID, GridNames.Kind.FUEL)) {
      names
          .all(kind)
          .keySet()
          .forEach(row -> requireRow("A table of names", "generator", row, grid.generators()));
    }
    for (var kind : List.of(GridNames.Kind.BRANCH, GridNames.Kind.CIRCUIT_ID)) {
      names
          .all(kind)
          .keySet()
          .forEach(row -> requireRow("A table of names", "branch", row, grid.branches()));
    }
  }

  private static <T> void eachRow(String noun, List<T> rows, BiConsumer<String, T> rule) {
    for (int row = 1; row <= rows.size(); row++) {
      rule.accept(noun + " " + row, rows.get(row - 1));
    }
  }

  private void checkBus(Bus bus) {
    String subject = "Bus " + bus.number();
    if (!busNumbers.add(bus.number())) {
      throw fault(subject, "is listed twice. Give each bus a number of its own.");
    }
    requirePower(subject, "load", bus.loadMw());
    requirePower(subject, "shunt", bus.shuntMw());
  }

  private void checkGenerator(String subject, Generator unit) {
    requireBus(subject, unit.bus());
    requirePower(subject, "minimum", unit.minMw());
    requirePower(subject, "maximum", unit.maxMw());
    if (unit.minMw() > unit.maxMw()) {
      throw fault(
          subject,
          "has a minimum of %s MW, above its maximum of %s MW. Correct them."
              .formatted(unit.minMw(), unit.maxMw()));
    }
    if (!(unit.rampMwPerMin().orElse(1) > 0)) {
      throw fault(subject, "has a ramp that is not above 0. Give infinity for no limit.");
    }
    requireFinite(subject, "price of reserve", unit.reservePrice());
    requireOrder(subject, "reserve", 0, unit.maxReserveMw());
    checkCost(subject, unit.cost());
  }

  private static void checkCost(String subject, Cost cost) {
    if (cost instanceof Cost.Polynomial curve) {
      requireFinite(
          subject, "cost coefficient", curve.quadratic(), curve.linear(), curve.constant());
      if (curve.quadratic() < 0) {
        throw fault(
            subject, "has a cost that is not convex. Give a quadratic coefficient of 0 or more.");
      }
    } else if (cost instanceof Cost.PiecewiseLinear curve) {
      if (curve.lines().isEmpty()) {
        throw fault(subject, "has a piecewise-linear cost with no lines. Give at least one.");
      }
      curve
          .lines()
          .forEach(it -> requireFinite(subject, "cost coefficient", it.slope(), it.intercept()));
    }
  }

  private void checkBranch(String subject, Branch branch) {
    requireBus(subject, branch.fromBus());
    requireBus(subject, branch.toBus());
    if (branch.inService() && branch.fromBus() == branch.toBus()) {
      throw fault(
          subject, "starts and ends at bus " + branch.toBus() + ". Correct one of its ends.");
    }
    requireFinite(subject, "reactance", branch.reactancePu());
    requireFinite(subject, "phase shift", branch.shiftDeg());
    requireOrder(subject, "angle", branch.minAngleDeg(), branch.maxAngleDeg());
    for (double mw : new double[] {branch.ratingMw(), branch.ratingBMw(), branch.ratingCMw()}) {
      if (!(mw > 0)) {
        throw fault(
            subject, "has a rating of " + mw + " MW. Give one above 0, or infinity for no limit.");
      }
    }
  }

  private void checkDcLine(String subject, DcLine line) {
    requireBus(subject, line.fromBus());
    requireBus(subject, line.toBus());
    requireFinite(
        subject, "transfer", line.sentMw(), line.receivedMw(), line.minMw(), line.maxMw());
    requireOrder(subject, "transfer", line.minMw(), line.maxMw());
    if (!(Math.abs(line.marginalLoss()) < 1)) {
      throw fault(
          subject,
          "loses a share of " + line.marginalLoss() + ". Give one within ±1, such as 0.02.");
    }
    checkCost(subject, line.cost());
  }

  private static void checkZone(String subject, ReserveZone zone, Grid grid) {
    requirePower(subject, "requirement", zone.requiredMw());
    if (zone.requiredMw() < 0) {
      throw fault(subject, "needs " + zone.requiredMw() + " MW. Give 0 or more.");
    }
    zone.generators().forEach(row -> requireRow(subject, "generator", row, grid.generators()));
    if (Set.copyOf(zone.generators()).size() < zone.generators().size()) {
      throw fault(subject, "lists a generator twice. List each once.");
    }
  }

  private static void checkInterface(String subject, FlowInterface it, Grid grid) {
    if (it.id() < 1) {
      throw fault(subject, "has a number below 1. Give one from 1.");
    }
    it.branches().forEach(row -> requireRow(subject, "branch", Math.abs(row), grid.branches()));
    requireOrder(subject, "flow", it.minMw(), it.maxMw());
  }

  private static void requireRow(String subject, String noun, int row, List<?> rows) {
    if (row < 1 || row > rows.size()) {
      throw fault(
          subject,
          "lists %s %d, but the grid has rows 1 to %d. Correct it."
              .formatted(noun, row, rows.size()));
    }
  }

  private static void requireOrder(String subject, String quantity, double least, double most) {
    if (!(least <= most) || least == Double.POSITIVE_INFINITY || most == Double.NEGATIVE_INFINITY) {
      throw fault(
          subject,
          "limits its %s to between %s and %s, which nothing meets. Correct that."
              .formatted(quantity, least, most));
    }
  }

  private void requireBus(String subject, int number) {
    if (!busNumbers.contains(number)) {
      throw fault(
          subject, "is connected to bus " + number + ", which is not in the grid. Add the bus.");
    }
  }

  private static void requirePower(String subject, String quantity, double mw) {
    if (!(Math.abs(mw) <= LARGEST_MW)) {
      throw fault(
          subject, "has a %s of %s MW. Give a finite number within ±1e12.".formatted(quantity, mw));
    }
  }

  private static void requireFinite(String subject, String quantity, double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw fault(subject, "has a %s of %s. Give a finite number.".formatted(quantity, value));
      }
    }
  }

  private static InputException fault(String subject, String predicate) {
    return new InputException(subject + " " + predicate);
  }
}
