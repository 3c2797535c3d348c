package org.deepopf.engine.internal.bundle;

import static org.deepopf.engine.internal.bundle.Json.flag;
import static org.deepopf.engine.internal.bundle.Json.integer;
import static org.deepopf.engine.internal.bundle.Json.list;
import static org.deepopf.engine.internal.bundle.Json.number;
import static org.deepopf.engine.internal.bundle.Json.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.deepopf.engine.internal.grid.Branch;
import org.deepopf.engine.internal.grid.Bus;
import org.deepopf.engine.internal.grid.Cost;
import org.deepopf.engine.internal.grid.Generator;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Transfer;

/** The stored grid, version 1: four tables, each a list of column names and a list of rows. */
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
    for (Transfer line : grid.transfers()) {
      ArrayNode row = transfers.addArray().add(line.fromBus()).add(line.toBus());
      row.add(line.sentMw()).add(line.receivedMw());
    }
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

  static Grid read(byte[] bytes) {
    JsonNode root = Json.parse(bytes, BundleFolder.GRID);
    List<Bus> buses = rows(root, "buses", GridJson::bus);
    Set<Integer> numbers = new HashSet<>();
    buses.forEach(bus -> require(numbers.add(bus.number()), "a bus is listed twice"));
    return new Grid(
        number(root.path("baseMva")),
        buses,
        rows(root, "generators", row -> generator(row, numbers)),
        rows(root, "branches", row -> branch(row, numbers)),
        rows(root, "transfers", row -> transfer(row, numbers)));
  }

  private static <T> List<T> rows(JsonNode root, String table, Function<JsonNode, T> reader) {
    return list(root.path(table).path("rows")).stream().map(reader).toList();
  }

  private static Bus bus(JsonNode row) {
    return new Bus(
        integer(row.path(0)),
        flag(row.path(1)),
        flag(row.path(2)),
        number(row.path(3)),
        number(row.path(4)));
  }

  private static Generator generator(JsonNode row, Set<Integer> buses) {
    return new Generator(
        busNumber(row.path(0), buses),
        flag(row.path(1)),
        number(row.path(2)),
        number(row.path(3)),
        cost(row.path(4)));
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

  private static Branch branch(JsonNode row, Set<Integer> buses) {
    return new Branch(
        busNumber(row.path(0), buses),
        busNumber(row.path(1), buses),
        flag(row.path(2)),
        number(row.path(3)),
        number(row.path(4)),
        ratingMw(row.path(5)),
        ratingMw(row.path(6)),
        ratingMw(row.path(7)));
  }

  private static Transfer transfer(JsonNode row, Set<Integer> buses) {
    return new Transfer(
        busNumber(row.path(0), buses),
        busNumber(row.path(1), buses),
        number(row.path(2)),
        number(row.path(3)));
  }

  private static double ratingMw(JsonNode node) {
    return node.isNull() ? Double.POSITIVE_INFINITY : number(node);
  }

  private static int busNumber(JsonNode node, Set<Integer> buses) {
    require(buses.contains(integer(node)), "equipment stands at a bus that is not in the grid");
    return node.intValue();
  }
}
