package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Outages;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Topology;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Security;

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
  private final long bytesPerRow;
  private final long mostRows;

  /**
   * Prepares a topology.
   *
   * @param freedRows units that are fixed in the case, and that a snapshot gives a range
   * @param typicalDemandMw the demand by bus around which the check and the solvers are fastest
   */
  public Problem(
      Network network,
      Security security,
      List<Integer> freedRows,
      double[] typicalDemandMw,
      List<KnownLimit> knownLimits) {
    this.typicalDemandMw = typicalDemandMw;
    overloadPenalty = security.overloadPenalty();
    List<Generator> units = network.wiring().grid().generators();
    boolean[] running = network.running();
    double[] minMw = new double[running.length];
    double[] maxMw = new double[running.length];
    Arrays.setAll(minMw, unit -> running[unit] ? units.get(unit).minMw() : 0);
    Arrays.setAll(maxMw, unit -> running[unit] ? units.get(unit).maxMw() : 0);
    offers = new Offers(network, Segments.of(network, freedRows), running, minMw, maxMw);
    topology = new Topology(network, security, meritOrderFlows(network, offers, typicalDemandMw));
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
  public Offers offersWith(boolean[] running, double[] minMw, double[] maxMw) {
    return new Offers(network(), offers.segments(), running, minMw, maxMw);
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
    return knownRows;
  }

  /** Returns about the most memory that this problem will hold. */
  public long mostBytes() {
    return topology.mostBytes() + (mostRows + knownRows.size()) * bytesPerRow;
  }
}
