package org.deepopf.engine.internal.horizon;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Shedding;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.program.Coupling;
import org.deepopf.engine.internal.program.Pieces;
import org.deepopf.engine.internal.program.Program;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.rows.Entries;
import org.deepopf.engine.internal.rows.KnownRows;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.deepopf.engine.internal.solve.Multipliers;
import org.jspecify.annotations.Nullable;

/** The limits that one stage holds so far, each as a coupling with its group's overload. */
public final class StageLimits implements KnownRows {
  private final Program program;
  private final int stage;
  private final double weight;
  private final double farMw;

  /** By island: the variable of its shortage. The first stage has none. */
  private final int[] shortage;

  private final Map<RowKey, Held> held = new LinkedHashMap<>();
  private final Map<Integer, Integer> overloadByGroup = new HashMap<>();

  /** By group: the overload that it may have. It is null while any is allowed. */
  private @Nullable Map<Integer, Double> allowedMw;

  /** Whether even a group that is always soft may have no more. */
  private boolean closed;

  private Anchor origin;
  private double @Nullable [] shedFlowsMw;

  /** A limit, and the number of its coupling. */
  public record Held(Row row, int coupling) {}

  /** A dispatch and its flows, from which those of any other follow. */
  record Anchor(IntervalProblem problem, double[] valuesMw, Flows flows) {}

  StageLimits(
      Program program, int stage, double weight, double farMw, int[] shortage, Anchor origin) {
    this.program = program;
    this.stage = stage;
    this.weight = weight;
    this.farMw = farMw;
    this.shortage = shortage;
    this.origin = origin;
  }

  @Override
  public int count() {
    return held.size();
  }

  @Override
  public boolean has(RowKey key) {
    return held.containsKey(key);
  }

  @Override
  public void add(Row row) {
    double[] dense;
    if (row.entries() instanceof Entries.Dense it && it.first() == 0) {
      dense = it.values();
    } else {
      dense = new double[program.slots];
      row.entries().addTo(dense, 1);
    }
    double roomMw =
        4
            * (farMw * Math.max(1, Vectors.largest(dense, dense.length))
                + Math.abs(row.excessMw(origin.valuesMw, origin.flows)));
    int group = row.key().group();
    int overload =
        overloadByGroup.computeIfAbsent(
            group, it -> program.add(stage, Program.NONE, overload(row, roomMw)));
    double[] byIsland = shedding(row);
    int[] islands = IntStream.range(0, byIsland.length).filter(i -> byIsland[i] != 0).toArray();
    int[] of = new int[islands.length + 1];
    double[] times = new double[of.length];
    Arrays.setAll(of, e -> e == 0 ? overload : shortage[islands[e - 1]]);
    Arrays.setAll(times, e -> e == 0 ? -1 : byIsland[islands[e - 1]]);
    var limit = new Held(row, program.couple(stage, dense, of, times, roomMw));
    held.put(row.key(), limit);
    bound(limit);
  }

  /** Returns the limits, in the order of their adding. */
  public List<Held> all() {
    return List.copyOf(held.values());
  }

  /**
   * Adds a limit of another interval, unless it is here already. Returns its coupling, or −1 if
   * this interval has no such limit.
   */
  public int adopt(StageLimits source, Row other) {
    FlowRow own =
        other instanceof FlowRow it
            ? origin.problem.topologyModel().rowLike(source.origin.problem.topologyModel(), it)
            : null;
    if (own == null || !origin.problem.enforces(own.limit().monitored())) {
      return -1;
    }
    if (!has(own.key())) {
      add(own);
    }
    return Objects.requireNonNull(held.get(own.key())).coupling;
  }

  private Pieces overload(Row row, double roomMw) {
    double mostMw =
        allowedMw == null || (row.isSoft() && !closed)
            ? roomMw
            : allowedMw.getOrDefault(row.key().group(), 0.0);
    return Pieces.straight(0, mostMw, weight * row.penalty());
  }

  /** Returns what a megawatt of each island's shortage adds to a row's excess. */
  private double[] shedding(Row row) {
    double[] byIsland = new double[shortage.length];
    if (shortage.length > 0) {
      double[] flowsMw = shedFlowsMw == null ? Shedding.flowsMw(origin.problem) : shedFlowsMw;
      shedFlowsMw = flowsMw;
      Network network = origin.problem.network();
      SortedMap<Integer, Double> byBranch = new TreeMap<>();
      row.addToBusPrices(1, flowsMw.length, byBranch);
      byBranch.forEach(
          (l, times) -> {
            if (network.closed()[l]) {
              byIsland[network.islands().ofBranch(l)] += times * flowsMw[l];
            }
          });
    }
    return byIsland;
  }

  /** A limit in an island that losses have left short is moved out of reach. */
  private void bound(Held limit) {
    double[] dense = program.couplings().get(limit.coupling).dense();
    boolean counts =
        !(limit.row instanceof FlowRow it) || origin.problem.enforces(it.limit().monitored());
    program.setBound(
        limit.coupling,
        Vectors.dot(dense, origin.valuesMw, dense.length)
            - limit.row.excessMw(origin.valuesMw, origin.flows)
            + (counts ? 0 : 2 * farMw));
  }

  Anchor origin() {
    return origin;
  }

  /** Bounds the limits anew, for other loads. */
  void moveTo(Anchor other) {
    origin = other;
    held.values().forEach(this::bound);
  }

  /** Does the same for a problem whose limits have other heights. */
  void ease(Anchor other) {
    TopologyModel eased = other.problem.topologyModel();
    held.replaceAll(
        (key, it) -> it.row instanceof FlowRow row ? new Held(eased.own(row), it.coupling) : it);
    moveTo(other);
  }

  /**
   * Allows no group more overload than a check has found, or any for null. One that is always soft
   * may have any.
   */
  void allow(@Nullable Check most) {
    closed = false;
    allowedMw = most == null ? null : overloadsMw(most);
    held.values().forEach(this::limitOverload);
  }

  /**
   * Allows no overload to the groups that are yet to come. Given a check, it allows the others no
   * more than that has found, unless they are always soft.
   */
  void close(@Nullable Check most) {
    closed = true;
    allowedMw = most == null ? Map.of() : overloadsMw(most);
    held.values().stream()
        .filter(it -> most != null && !it.row.isSoft())
        .forEach(this::limitOverload);
  }

  private static Map<Integer, Double> overloadsMw(Check check) {
    Map<Integer, Double> byGroup = new HashMap<>();
    check.near().forEach(it -> byGroup.put(it.key().group(), Math.max(0, it.excessMw())));
    return byGroup;
  }

  private void limitOverload(Held limit) {
    Coupling row = program.couplings().get(limit.coupling);
    program.setCurve(row.of()[0], overload(limit.row, program.curve(row.slack()).most()));
  }

  /** Returns the limits with their prices, for each hour of this stage. */
  Multipliers priced(double[] rowPrices) {
    var prices = new Multipliers.Builder();
    held.values().forEach(it -> prices.add(it.row, rowPrices[it.coupling] / weight));
    return prices.build(origin.problem.topologyModel(), Enforcement.HARD);
  }
}
