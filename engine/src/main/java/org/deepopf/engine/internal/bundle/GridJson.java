package org.deepopf.engine.internal.bundle;

import static org.deepopf.engine.internal.bundle.Json.flag;
import static org.deepopf.engine.internal.bundle.Json.integer;
import static org.deepopf.engine.internal.bundle.Json.list;
import static org.deepopf.engine.internal.bundle.Json.number;
import static org.deepopf.engine.internal.bundle.Json.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/** The stored grid: four tables, each a list of column names and a list of rows. */
final class GridJson {
  private GridJson() {}

  static byte[] write(Grid grid) {
    ObjectNode root = Json.object().put("baseMva", grid.baseMva());
    ArrayNode buses = table(root, "buses", "number inService reference loadMw shuntMw");
    for (Bus bus : grid.buses()) {
      ArrayNode row = buses.addArray().add(bus.number());
      row.add(bus.inService() ? 1 : 0).add(bus.reference() ? 1 : 0);
      row.add(bus.loadMw()).add(bus.shuntMw());
    }
    ArrayNode generators = table(root, "generators", "bus inService minMw maxMw cost");
    for (Generator unit : grid.generators()) {
      ArrayNode row = generators.addArray().add(unit.bus()).add(unit.inService() ? 1 : 0);
      writeCost(unit.cost(), row.add(unit.minMw()).add(unit.maxMw()).addObject());
    }
    ArrayNode branches =
        table(
            root,
            "branches",
            "fromBus toBus inService reactancePu shiftDeg ratingAMw ratingBMw ratingCMw");
    for (Branch branch : grid.branches()) {
      ArrayNode row = branches.addArray().add(branch.fromBus()).add(branch.toBus());
      row.add(branch.inService() ? 1 : 0).add(branch.reactancePu()).add(branch.shiftDeg());
      for (double mw : new double[] {branch.ratingMw(), branch.ratingBMw(), branch.ratingCMw()}) {
        row.add(Double.isInfinite(mw) ? null : Double.valueOf(mw));
      }
    }
    ArrayNode transfers = table(root, "transfers", "fromBus toBus sentMw receivedMw");
    for (DcLine line : grid.dcLines()) {
      ArrayNode row = transfers.addArray().add(line.fromBus()).add(line.toBus());
      row.add(line.sentMw()).add(line.receivedMw());
    }
    root.set(
        "notEnforced", Json.arrayOf(grid.unenforcedLimits().stream().map(CaseLimit::id).toList()));
    return Json.write(root);
  }

  private static ArrayNode table(ObjectNode root, String name, String columns) {
    ObjectNode table = root.putObject(name);
    table.set("columns", Json.arrayOf(columns.split(" ", -1)));
    return table.putArray("rows");
  }

  private static void writeCost(Cost cost, ObjectNode node) {
    if (cost instanceof Cost.Polynomial curve) {
      node.putArray("polynomial").add(curve.quadratic()).add(curve.linear()).add(curve.constant());
    } else {
      ArrayNode lines = node.putArray("lines");
      for (Cost.Line line : ((Cost.PiecewiseLinear) cost).lines()) {
        lines.addArray().add(line.slope()).add(line.intercept());
      }
    }
  }

  static Grid read(byte[] bytes, boolean versionOne) {
    JsonNode root = Json.parse(bytes, BundleFolder.GRID);
    try {
      return Grid.of(
              number(root.path("baseMva")),
              rows(root, "buses", GridJson::bus),
              rows(root, "generators", GridJson::generator),
              rows(root, "branches", GridJson::branch))
          .withDcLines(rows(root, "transfers", GridJson::dcLine))
          .withUnenforcedLimits(
              versionOne ? Set.of(CaseLimit.UNKNOWN) : limits(root.path("notEnforced")));
    } catch (InputException e) {
      throw new IllegalArgumentException(BundleFolder.GRID + " holds no valid grid", e);
    }
  }

  private static Set<CaseLimit> limits(JsonNode node) {
    return list(node).stream()
        .map(it -> CaseLimit.valueOf(Json.text(it).toUpperCase(Locale.ROOT)))
        .collect(Collectors.toSet());
  }

  private static <T> List<T> rows(JsonNode root, String table, Function<JsonNode, T> reader) {
    return list(root.path(table).path("rows")).stream().map(reader).toList();
  }

  private static Bus bus(JsonNode row) {
    return Bus.of(integer(row.path(0)), number(row.path(3)))
        .withInService(flag(row.path(1)))
        .withReference(flag(row.path(2)))
        .withShuntMw(number(row.path(4)));
  }

  private static Generator generator(JsonNode row) {
    return Generator.of(
            integer(row.path(0)), number(row.path(2)), number(row.path(3)), cost(row.path(4)))
        .withInService(flag(row.path(1)));
  }

  private static Cost cost(JsonNode node) {
    if (node.has("polynomial")) {
      JsonNode terms = node.path("polynomial");
      return new Cost.Polynomial(
          number(terms.path(0)), number(terms.path(1)), number(terms.path(2)));
    }
    require(!node.path("lines").isEmpty(), "a unit has no cost");
    return new Cost.PiecewiseLinear(
        list(node.path("lines")).stream()
            .map(line -> new Cost.Line(number(line.path(0)), number(line.path(1))))
            .toList());
  }

  private static Branch branch(JsonNode row) {
    return Branch.of(
            integer(row.path(0)), integer(row.path(1)), number(row.path(3)), ratingMw(row.path(5)))
        .withInService(flag(row.path(2)))
        .withShiftDeg(number(row.path(4)))
        .withEmergencyRatingsMw(ratingMw(row.path(6)), ratingMw(row.path(7)));
  }

  private static DcLine dcLine(JsonNode row) {
    return DcLine.of(
        integer(row.path(0)), integer(row.path(1)), number(row.path(2)), number(row.path(3)));
  }

  private static double ratingMw(JsonNode node) {
    return node.isNull() ? Double.POSITIVE_INFINITY : number(node);
  }
}
