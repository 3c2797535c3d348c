package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Outages;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Topology;
import org.deepopf.engine.internal.network.UnitRanges;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** All that snapshots on one topology have in common. It can be shared between threads. */
public final class Problem {
  private static final long ROW_BUDGET_BYTES =
      Math.min(128L << 20, Runtime.getRuntime().maxMemory() / 32);

  private final Offers offers;
  private final Topology topology;
  private final double overloadPenalty;
  private final double[] typicalDemandMw;
  private final List<Row> knownRows = new ArrayList<>();
  private final Map<Long, Row> rows = new ConcurrentHashMap<>();

  /** The problem under the case's own ranges, if this one has another pick-up. */
  private final @Nullable Problem usual;

  private final long bytesPerRow;
  private final long mostRows;

  /**
   * Prepares a topology.
   *
   * @param typicalDemandMw the demand by bus around which the check and the solvers are fastest
   */
  public Problem(
      Network network, Security security, double[] typicalDemandMw, List<KnownLimit> knownLimits) {
    this(
        network,
        security.overloadPenalty(),
        List.of(),
        typicalDemandMw,
        knownLimits,
        offers ->
            new Topology(
                network,
                security,
                offers.ranges(),
                meritOrderFlows(network, offers, typicalDemandMw)));
  }

  /**
   * Returns the problem in which these units, fixed in the case, can move. It shares the topology.
   */
  public Problem freeing(List<Integer> rows, List<KnownLimit> knownLimits) {
    return new Problem(
        network(), overloadPenalty, rows, typicalDemandMw, knownLimits, unused -> topology);
  }

  private Problem(
      Network network,
      double overloadPenalty,
      List<Integer> freedRows,
      double[] typicalDemandMw,
      List<KnownLimit> knownLimits,
      Function<Offers, Topology> topologyFor) {
    this.typicalDemandMw = typicalDemandMw;
    this.overloadPenalty = overloadPenalty;
    List<Generator> units = network.wiring().grid().generators();
    usual = null;
    boolean[] running = network.wiring().runningUnits();
    double[] minMw = new double[running.length];
    double[] maxMw = new double[running.length];
    Arrays.setAll(minMw, unit -> running[unit] ? units.get(unit).minMw() : 0);
    Arrays.setAll(maxMw, unit -> running[unit] ? units.get(unit).maxMw() : 0);
    offers = new Offers(network, Segments.of(network, freedRows), running, minMw, maxMw);
    topology = topologyFor.apply(offers);
    bytesPerRow = 8L * offers.segments().count() + 200;
    mostRows = Math.min(ROW_BUDGET_BYTES / bytesPerRow, 16L * network.wiring().branchCount());
    for (KnownLimit known : knownLimits) {
      int outage = topology.outages().numberOfAsked(known.contingency());
      boolean checked = known.contingency() < 0 || outage != Outages.INTACT;
      if (checked && Double.isFinite(topology.limitMw(known.branch() - 1, outage))) {
        knownRows.add(row(known.branch() - 1, outage, known.forward() ? 1 : -1));
      }
    }
  }

  private Problem(Problem usual, Topology topology) {
    this.usual = usual;
    this.topology = topology;
    offers = usual.offers;
    overloadPenalty = usual.overloadPenalty;
    typicalDemandMw = usual.typicalDemandMw;
    bytesPerRow = usual.bytesPerRow;
    mostRows = usual.mostRows;
  }

  /**
   * Returns the problem in which the units pick up a loss by the maxima of these offers. It shares
   * every factor with this one, and every row but those of outages that lose power.
   */
  Problem under(Offers actual) {
    Topology shared = actual == offers ? topology : topology.with(actual.ranges());
    return shared == topology ? this : new Problem(this, shared);
  }

  /** Returns a row that was made under any pick-up of this topology, as this problem has it. */
  public Row own(Row row) {
    Limit limit = row.limit();
    return topology.outages().hasLoss(limit.outage())
        ? row(limit.branch(), limit.outage(), limit.sign())
        : row;
  }

  private static Flows meritOrderFlows(Network network, Offers offers, double[] demandMw) {
    Segments segments = offers.segments();
    double[] wantedMw = network.islands().sumOverBuses(demandMw);
    Arrays.setAll(wantedMw, island -> wantedMw[island] - offers.islandMinMw(island));
    double[] prices =
        new MeritOrder(offers, wantedMw.length, offers.slope(), segments.curvature())
            .prices(wantedMw);
    double[] fillMw = new double[segments.count()];
    for (int j = 0; j < fillMw.length; j++) {
      double margin = prices[segments.island()[j]] - offers.slope()[j];
      fillMw[j] = MeritOrder.bestFillMw(margin, segments.curvature()[j], offers.widthMw()[j]);
    }
    double[] generationMw = new double[network.wiring().unitCount()];
    offers.outputs(fillMw, generationMw);
    return network.solve(demandMw, generationMw, new Scratch(network.wiring()));
  }

  /** Returns the row of the limit that a loading approaches. */
  public Row row(Loading loading) {
    return row(loading.branch(), loading.outage(), loading.sign());
  }

  /** Returns the row of one side of a limit. Rows are cached, and equal whenever computed again. */
  public Row row(int branch, int outage, int sign) {
    if (usual != null && !topology.outages().hasLoss(outage)) {
      return usual.row(branch, outage, sign);
    }
    long key = Row.key(branch, outage, sign);
    Row row = rows.get(key);
    if (row == null) {
      Limit limit = topology.limit(branch, outage, sign);
      double[] ptdf = topology.ptdf(limit);
      int[] unit = offers.segments().unit();
      double[] perSegment = new double[unit.length];
      for (int j = 0; j < unit.length; j++) {
        perSegment[j] = ptdf[unit[j]];
      }
      row = new Row(limit, perSegment);
      if (rows.size() >= mostRows) {
        rows.clear();
      }
      rows.put(key, row);
    }
    return row;
  }

  /** Returns the conditions with typical demand and the case's limits. */
  public Conditions typical() {
    return Conditions.of(this, typicalDemandMw, offers);
  }

  /** Returns the offers under other limits. */
  public Offers offersWith(UnitRanges ranges) {
    return new Offers(
        network(), offers.segments(), ranges.running(), ranges.minMw(), ranges.maxMw());
  }

  /** Returns the offers under the limits of the case. */
  public Offers offers() {
    return offers;
  }

  public Segments segments() {
    return offers.segments();
  }

  public Topology topology() {
    return topology;
  }

  public Network network() {
    return topology.network();
  }

  public double overloadPenalty() {
    return overloadPenalty;
  }

  /** Returns the rows learnt in training that exist on this topology. */
  public List<Row> knownRows() {
    return usual == null ? knownRows : usual.knownRows.stream().map(this::own).toList();
  }

  /** Returns about the most memory that this problem will hold. */
  public long mostBytes() {
    return topology.mostBytes() + (mostRows + knownRows.size()) * bytesPerRow;
  }
}
