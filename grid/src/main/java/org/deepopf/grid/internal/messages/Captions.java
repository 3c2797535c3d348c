package org.deepopf.grid.internal.messages;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.Security;

/** What a person is told of a piece of equipment: its number, and what the case calls it. */
public final class Captions {
  private static final Pattern LABEL = Pattern.compile("(branch|generator) (\\d{1,9})");

  private static final int MOST_TRIPPED = 3;

  private final Grid grid;
  private final GridNames names;

  public Captions(Grid grid) {
    this.grid = grid;
    this.names = grid.names();
  }

  /** Returns "bus 101 (ABEL)", or "bus 101". */
  public String bus(int number) {
    return beside("bus " + number, names.of(GridNames.Kind.BUS, number));
  }

  /** Returns "generator 3 (101_STEAM_3)", or "generator 3". */
  public String generator(int row) {
    return beside("generator " + row, generatorName(row));
  }

  /** Returns "generator 3 (101_STEAM_3)", or else "generator 3 (bus 101)". */
  public String generatorOrBus(int row) {
    return beside("generator " + row, generatorNameOrBus(row));
  }

  private String generatorNameOrBus(int row) {
    String name = generatorName(row);
    return name.isEmpty() ? "bus " + grid.generators().get(row - 1).bus() : name;
  }

  /** Returns a branch's name, or else those of its buses with its circuit. It may be empty. */
  public String branchName(int row) {
    Branch branch = grid.branches().get(row - 1);
    String own = names.of(GridNames.Kind.BRANCH, row);
    String circuit = names.of(GridNames.Kind.CIRCUIT_ID, row);
    String from = names.of(GridNames.Kind.BUS, branch.fromBus());
    String to = names.of(GridNames.Kind.BUS, branch.toBus());
    String ends = from.isEmpty() || to.isEmpty() ? "" : from + " to " + to;
    return Stream.of(
            own.isEmpty() ? ends : own,
            circuit.isEmpty() ? "" : branch.fromBus() + "-" + branch.toBus() + "-" + circuit)
        .filter(it -> !it.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Returns a branch's name, or else "bus 3 to 4". */
  public String branchNameOrBuses(int row) {
    Branch branch = grid.branches().get(row - 1);
    String name = branchName(row);
    return name.isEmpty() ? "bus " + branch.fromBus() + " to " + branch.toBus() : name;
  }

  /** Returns a branch's row with its buses, as in "7 (bus 3 to 4, ABEL to ADAMS)". */
  public String branchAndBuses(int row) {
    Branch branch = grid.branches().get(row - 1);
    String name = branchName(row);
    return "%d (bus %d to %d%s)"
        .formatted(row, branch.fromBus(), branch.toBus(), name.isEmpty() ? "" : ", " + name);
  }

  /** Returns a unit's name, or else its bus and machine id. It may be empty. */
  public String generatorName(int row) {
    String own = names.of(GridNames.Kind.GENERATOR, row);
    String id = names.of(GridNames.Kind.MACHINE_ID, row);
    return own.isEmpty() && !id.isEmpty() ? grid.generators().get(row - 1).bus() + "_" + id : own;
  }

  /**
   * Returns a contingency's label with what it trips, as in "branch 7 (bus 3 to 4)" or "Storm
   * (branch 7, bus 3 to 4; generator 2, bus 1)".
   */
  public String contingency(Contingency contingency) {
    return beside(contingency.label(), tripped(contingency));
  }

  /**
   * Returns what a contingency trips, without a row that its label gives. It is empty for the base
   * case.
   */
  public String tripped(Contingency contingency) {
    int count = contingency.branches().size() + contingency.generators().size();
    Stream<String> branches =
        contingency.branches().stream()
            .map(it -> unlessLabel(contingency, "branch " + it) + branchNameOrBuses(it));
    Stream<String> units =
        contingency.generators().stream()
            .map(it -> unlessLabel(contingency, "generator " + it) + generatorNameOrBus(it));
    return Stream.concat(branches, units).limit(MOST_TRIPPED).collect(Collectors.joining("; "))
        + (count > MOST_TRIPPED ? "; and " + (count - MOST_TRIPPED) + " more" : "");
  }

  /**
   * Returns what words a contingency that is known only by its label. Of one that a security does
   * not list, no more is known than a row in the label.
   */
  public UnaryOperator<String> byLabel(Security security) {
    Map<String, Contingency> listed = listed(security);
    return label -> contingency(listed.getOrDefault(label, unlisted(label)));
  }

  /**
   * Returns a security's contingencies by their labels. Of several with one label, it is the first.
   */
  public static Map<String, Contingency> listed(Security security) {
    Map<String, Contingency> listed = new HashMap<>();
    Stream.of(security.contingencies(), security.standby(), security.skipped())
        .flatMap(List::stream)
        .forEach(it -> listed.putIfAbsent(it.label(), it));
    return listed;
  }

  private Contingency unlisted(String label) {
    Matcher matcher = LABEL.matcher(label);
    int row = matcher.matches() ? Integer.parseInt(matcher.group(2)) : 0;
    boolean branch = label.startsWith("branch");
    List<Integer> rows =
        row >= 1 && row <= (branch ? grid.branches() : grid.generators()).size()
            ? List.of(row)
            : List.of();
    return new Contingency(label, branch ? rows : List.of(), branch ? List.of() : rows);
  }

  private static String unlessLabel(Contingency contingency, String row) {
    return contingency.label().equals(row) ? "" : row + ", ";
  }

  private static String beside(String subject, String name) {
    return name.isEmpty() ? subject : subject + " (" + name + ")";
  }
}
