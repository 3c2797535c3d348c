package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.schemas.OperatorConstraint;
import org.deepopf.stream.internal.situation.Published;
import org.jspecify.annotations.Nullable;

/**
 * What the page draws of a grid: all of a small one, and of a large one the neighbourhood of a
 * chosen limit. The page lays it out.
 *
 * @param choices the limits that can be chosen, the gravest first
 * @param chosen null if the grid has no limits, or the one that was asked for is not listed
 * @param unlisted that one, if so
 * @param busCount those of the whole grid that are in service
 * @param priceTime that of the prices' snapshot, or null if there are none
 * @param pricingRun whether they come from a pricing run
 */
record Picture(
    List<Constraint> choices,
    @Nullable Constraint chosen,
    @Nullable Unlisted unlisted,
    List<Relief> relief,
    List<Node> buses,
    List<Edge> branches,
    int busCount,
    @Nullable Long priceTime,
    boolean pricingRun) {
  private static final int DRAWN_WHOLE = 300;
  private static final int MOST_CHOICES = 200;

  /** A bus. It is marked if the chosen limit's outage trips a unit there. */
  record Node(int bus, String name, @Nullable Double lmp, boolean generates, boolean trips) {}

  /**
   * A branch.
   *
   * @param constraint its gravest, if that is exceeded, binds or may bind
   * @param outage the label of that one's contingency, or empty
   * @param way for a branch of the chosen limit, 1 or −1 as the flow that is limited runs; else 0
   * @param trips whether it is part of the chosen limit's outage
   * @param causes whether it is part of that of another branch in the picture
   */
  record Edge(
      int row,
      String name,
      int from,
      int to,
      boolean open,
      boolean unmonitored,
      @Nullable Constraint constraint,
      String outage,
      int way,
      boolean trips,
      boolean causes) {}

  /** Returns the picture for a limit, or for the gravest if none is named. */
  static Picture of(GridView view, String limitId) {
    List<Constraint> all = view.constraints();
    Constraint chosen =
        all.stream()
            .filter(it -> limitId.isEmpty() || it.id().equals(limitId))
            .findFirst()
            .orElse(null);
    Unlisted unlisted =
        chosen != null || limitId.isEmpty()
            ? null
            : Unlisted.of(limitId, view.grid(), view.words());
    String holder = unlisted == null ? "" : unlisted.holder();
    LimitFlow limit = chosen == null ? null : view.limit(chosen);
    List<Relief> relief = limit == null ? List.of() : Relief.of(view, limit);
    Grid grid = view.grid();
    Set<Integer> live =
        grid.buses().stream().filter(Bus::inService).map(Bus::number).collect(Collectors.toSet());
    Set<Integer> broughtIn = Set.copyOf(view.snapshot().getBranchesIn());
    List<Integer> rows =
        IntStream.rangeClosed(1, grid.branches().size())
            .filter(row -> branch(grid, row).inService() || broughtIn.contains(row))
            .boxed()
            .toList();
    Set<Integer> drawn =
        live.size() <= DRAWN_WHOLE
            ? live
            : near(view, rows, limit, relief, unlisted == null ? 0 : unlisted.branch());
    Published priced = view.priced();
    return new Picture(
        Stream.of(
                all.stream().filter(it -> Constraint.holder(view.limit(it)).equals(holder)),
                all.stream().limit(MOST_CHOICES),
                Stream.ofNullable(chosen))
            .flatMap(it -> it)
            .distinct()
            .toList(),
        chosen,
        unlisted,
        relief,
        nodes(view, drawn, limit),
        edges(
            view,
            rows.stream().filter(row -> ends(grid, row).allMatch(drawn::contains)).toList(),
            limit),
        live.size(),
        priced == null ? null : Long.valueOf(priced.timeMillis()),
        priced != null && priced.audit().getPricingRun());
  }

  private static Set<Integer> near(
      GridView view,
      List<Integer> rows,
      @Nullable LimitFlow limit,
      List<Relief> relief,
      int unlistedRow) {
    Grid grid = view.grid();
    List<Branch> branches = rows.stream().map(row -> branch(grid, row)).toList();
    if (limit == null) {
      Stream<Integer> centre = unlistedRow > 0 ? Stream.of(unlistedRow) : rows.stream().limit(1);
      return Neighbourhood.around(
          branches, centre.flatMap(row -> ends(grid, row)).toList(), List.of());
    }
    List<Integer> centres =
        Stream.concat(
                members(view, limit).keySet().stream().flatMap(row -> ends(grid, row)),
                named(view, limit)
                    .flatMap(it -> it.getGenerators().stream())
                    .map(row -> grid.generators().get(row - 1).bus()))
            .toList();
    List<Integer> landmarks = new ArrayList<>(centres);
    limit.contingency().branches().forEach(row -> ends(grid, row).forEach(landmarks::add));
    landmarks.addAll(trippedUnitBuses(grid, limit));
    relief.forEach(it -> landmarks.add(it.bus()));
    return Neighbourhood.around(branches, centres, landmarks);
  }

  private static List<Node> nodes(GridView view, Set<Integer> drawn, @Nullable LimitFlow limit) {
    Grid grid = view.grid();
    double[] lmp = view.lmp();
    Set<Integer> generating =
        IntStream.range(0, grid.generators().size())
            .filter(unit -> view.ranges().get(unit).running())
            .mapToObj(unit -> grid.generators().get(unit).bus())
            .collect(Collectors.toSet());
    List<Integer> tripping = limit == null ? List.of() : trippedUnitBuses(grid, limit);
    List<Node> nodes = new ArrayList<>();
    for (int row = 0; row < grid.buses().size(); row++) {
      int bus = grid.buses().get(row).number();
      if (drawn.contains(bus)) {
        nodes.add(
            new Node(
                bus,
                grid.names().of(GridNames.Kind.BUS, bus),
                lmp.length == 0 ? null : Double.valueOf(lmp[row]),
                generating.contains(bus),
                tripping.contains(bus)));
      }
    }
    return nodes;
  }

  private static List<Edge> edges(GridView view, List<Integer> rows, @Nullable LimitFlow limit) {
    Grid grid = view.grid();
    Map<Integer, Constraint> gravest = new HashMap<>();
    var leastMarked =
        view.result().hasPrices() ? Constraint.State.BINDING : Constraint.State.NEAR_LIMIT;
    for (Constraint it : view.constraints()) {
      if (it.state().compareTo(leastMarked) <= 0) {
        members(view, view.limit(it)).keySet().forEach(row -> gravest.putIfAbsent(row, it));
      }
    }
    Map<Integer, Integer> ways = limit == null ? Map.of() : members(view, limit);
    Set<Integer> open = Set.copyOf(view.snapshot().getBranchesOut());
    Set<Integer> causes =
        rows.stream()
            .flatMap(row -> Stream.ofNullable(gravest.get(row)))
            .flatMap(it -> view.limit(it).contingency().branches().stream())
            .collect(Collectors.toSet());
    Set<Integer> unmonitored =
        view.snapshot().getBranchControls().stream()
            .filter(it -> Boolean.FALSE.equals(it.getMonitored()))
            .map(it -> it.getBranch())
            .collect(Collectors.toSet());
    return rows.stream()
        .map(
            row -> {
              Constraint worst = gravest.get(row);
              return new Edge(
                  row,
                  view.words().branch(row),
                  branch(grid, row).fromBus(),
                  branch(grid, row).toBus(),
                  open.contains(row),
                  unmonitored.contains(row),
                  worst,
                  worst == null || worst.outage().isEmpty()
                      ? ""
                      : view.limit(worst).contingency().label(),
                  ways.getOrDefault(row, 0),
                  limit != null && limit.contingency().branches().contains(row),
                  causes.contains(row));
            })
        .toList();
  }

  /** Returns the rows of a limit's branches, each with the way in which its flow counts. */
  private static Map<Integer, Integer> members(GridView view, LimitFlow limit) {
    if (limit.kind() != LimitFlow.Kind.INTERFACE) {
      return Map.of(limit.branch(), limit.direction());
    }
    Map<Integer, Integer> ways = new HashMap<>();
    if (limit.constraint() != null) {
      named(view, limit)
          .forEach(
              it -> {
                for (int i = 0; i < it.getBranches().size(); i++) {
                  ways.put(it.getBranches().get(i), it.getBranchFactors().get(i) < 0 ? -1 : 1);
                }
              });
      return ways;
    }
    view.grid().interfaces().stream()
        .filter(it -> it.id() == limit.interfaceId())
        .flatMap(it -> it.branches().stream())
        .forEach(row -> ways.put(Math.abs(row), Integer.signum(row) * limit.direction()));
    return ways;
  }

  /** Returns the snapshot's constraint that a limit is, if it is one. */
  private static Stream<OperatorConstraint> named(GridView view, LimitFlow limit) {
    return view.snapshot().getConstraints().stream()
        .filter(it -> it.getName().equals(limit.constraint()));
  }

  private static List<Integer> trippedUnitBuses(Grid grid, LimitFlow limit) {
    return limit.contingency().generators().stream()
        .map(row -> grid.generators().get(row - 1).bus())
        .toList();
  }

  private static Stream<Integer> ends(Grid grid, int row) {
    return Stream.of(branch(grid, row).fromBus(), branch(grid, row).toBus());
  }

  private static Branch branch(Grid grid, int row) {
    return grid.branches().get(row - 1);
  }
}
