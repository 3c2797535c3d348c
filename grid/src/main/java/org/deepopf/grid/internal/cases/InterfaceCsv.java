package org.deepopf.grid.internal.cases;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.cases.MemberTable.Column;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.text.TextInput;

/** Interfaces as a table, with a row for each branch of each interface. */
public final class InterfaceCsv {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;
  private static final Column INTERFACE =
      new Column("interface", true, null, List.of("interfaceid", "interfacenumber", "id"));
  private static final Column LEAST =
      new Column("minMw", false, Quantity.POWER, List.of("minimum", "lower", "lowerlimit"));
  private static final Column MOST =
      new Column("maxMw", false, Quantity.POWER, List.of("maximum", "upper", "upperlimit"));
  private static final Column BRANCH =
      new Column("branch", true, null, List.of("line", "branchname"));
  private static final Column DIRECTION =
      new Column("direction", false, null, List.of("dir", "sign"));

  private static final Pattern MINUS = Pattern.compile("^[-−–]\\s*+");
  private static final Pattern FORWARD = Pattern.compile("(?i)\\+?(?:1(?:[.,]0++)?)?|forward");
  private static final Pattern REVERSE =
      Pattern.compile("(?i)[-−–](?:1(?:[.,]0++)?)?|\\(1(?:[.,]0++)?\\)|1-|reverse");

  private final MemberTable table;
  private final Grid grid;

  /** For each interface, the sign of each of its branches. */
  private final Map<Integer, Map<Integer, Integer>> members = new TreeMap<>();

  private InterfaceCsv(MemberTable table, Grid grid) {
    this.table = table;
    this.grid = grid;
  }

  /** Returns a case with the file's interfaces, in place of any that it had. */
  public static ReadCase read(TextInput input, ReadCase read) {
    var ignored = new ArrayList<>(read.ignored());
    Grid grid = read.without(CaseLimit.INTERFACES, input.name(), ignored::add);
    var table =
        new MemberTable(
            input, grid, List.of(INTERFACE, LEAST, MOST, BRANCH, DIRECTION), ignored::add);
    var reader = new InterfaceCsv(table, grid);
    table.forEachRow(reader::add);
    List<FlowInterface> interfaces =
        reader.members.entrySet().stream()
            .map(it -> reader.of(it.getKey(), it.getValue()))
            .toList();
    List<Integer> free =
        interfaces.stream()
            .filter(it -> it.minMw() == -UNLIMITED && it.maxMw() == UNLIMITED)
            .map(FlowInterface::id)
            .toList();
    if (!free.isEmpty()) {
      ignored.add(
          "interface %s of %s, for want of limits, unless a snapshot gives them"
              .formatted(Messages.list(free), input.name()));
    }
    return read.with(grid.withInterfaces(interfaces), ignored);
  }

  private void add(CsvRow row) {
    int id = table.group(row, INTERFACE);
    table.keep(row, LEAST, INTERFACE, id, -UNLIMITED);
    table.keep(row, MOST, INTERFACE, id, -UNLIMITED);
    Map<Integer, Integer> signs = members.computeIfAbsent(id, unused -> new LinkedHashMap<>());
    String given = table.cell(row, BRANCH);
    if (given.isEmpty() && table.cell(row, DIRECTION).isEmpty()) {
      return;
    }
    String name = MINUS.matcher(given).replaceFirst("");
    int branch = table.member(row, BRANCH, name, GridNames.Kind.BRANCH, grid.branches().size());
    int sign = direction(row, !name.equals(given)) * (isFromItsFarEnd(name, branch) ? -1 : 1);
    if (signs.put(branch, sign) != null) {
      throw table.error(
          row, BRANCH, "interface %d has branch %d already. Remove one row.".formatted(id, branch));
    }
  }

  private int direction(CsvRow row, boolean negative) {
    String text = table.cell(row, DIRECTION);
    if (negative && !text.isEmpty()) {
      throw table.error(row, BRANCH, "it has both a minus sign and a direction. Remove one.");
    }
    if (negative || REVERSE.matcher(text).matches()) {
      return -1;
    }
    if (!FORWARD.matcher(text).matches()) {
      throw table.error(
          row,
          DIRECTION,
          Messages.quote(text)
              + " is no direction. Write 1 for the flow from the branch's first bus, or -1 for the"
              + " reverse.");
    }
    return 1;
  }

  /** As in PSS/E, "102-101-1" is the flow from bus 102, whichever end the case gives first. */
  private boolean isFromItsFarEnd(String name, int row) {
    Branch branch = grid.branches().get(row - 1);
    String circuit = grid.names().of(GridNames.Kind.CIRCUIT_ID, row);
    return !circuit.isEmpty()
        && NameIndex.key(name)
            .equals(NameIndex.key(branch.toBus() + " " + branch.fromBus() + " " + circuit));
  }

  private FlowInterface of(int id, Map<Integer, Integer> signs) {
    double minMw = table.figure(LEAST, id, -UNLIMITED);
    double maxMw = table.figure(MOST, id, UNLIMITED);
    if (signs.isEmpty()) {
      throw table.error("interface %d has no branch. Add a row for each.".formatted(id));
    }
    if (minMw > maxMw) {
      throw table.error(
          "interface %d has a minMw of %s above its maxMw of %s. A limit on the reverse flow is negative."
              .formatted(id, Messages.number(minMw), Messages.number(maxMw)));
    }
    return new FlowInterface(
        id,
        signs.entrySet().stream().map(it -> it.getKey() * it.getValue()).toList(),
        minMw,
        maxMw);
  }
}
