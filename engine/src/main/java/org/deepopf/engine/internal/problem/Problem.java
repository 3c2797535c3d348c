package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.ArrayCache;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Outages;
import org.deepopf.engine.internal.network.Topology;
import org.deepopf.engine.internal.network.UnitRanges;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** All that snapshots on one topology have in common. It can be shared between threads. */
public final class Problem {

  private final Offers offers;
  private final Topology topology;
  private final List<BalanceRow> balances;
  private final double overloadPenalty;
  private final double[] typicalDemandMw;
  private final List<Row> knownRows = new ArrayList<>();
  private final ArrayCache<Long, Row> rows;
  private final List<KnownLimit> knownLimits;

  /** The problem under the case's own ranges, if this one has another pick-up. */
  private final @Nullable Problem usual;

  /**
   * Prepares the case's topology.
   *
   * @param typicalDemandMw the demand by bus around which the check and the solvers are fastest
   */
  public static Problem of(
      Wiring wiring, Security security, double[] typicalDemandMw, List<KnownLimit> knownLimits) {
    Network network = Network.of(wiring, List.of());
    CaseOffers offers = CaseOffers.of(network, List.of(), typicalDemandMw);
    Topology topology = new Topology(network, security, offers.typical(network, typicalDemandMw));
    return new Problem(topology, offers, security.overloadPenalty(), typicalDemandMw, knownLimits);
  }

  /** Returns the case's problem, which this must be, without the branches in the given rows. */
  public Problem without(List<Integer> branchesOut) {
    Topology switched = topology.without(branchesOut);
    boolean whole = switched.network().islands().count() == network().islands().count();
    CaseOffers same =
        whole
            ? new CaseOffers(offers, balances)
            : CaseOffers.of(switched.network(), List.of(), typicalDemandMw);
    return new Problem(switched, same, overloadPenalty, typicalDemandMw, knownLimits);
  }

  /**
   * Returns the problem in which these units, fixed in the case, can move. It shares the topology.
   */
  public Problem freeing(List<Integer> unitRows) {
    CaseOffers freed = CaseOffers.of(network(), unitRows, typicalDemandMw);
    return new Problem(topology, freed, overloadPenalty, typicalDemandMw, knownLimits);
  }

  private Problem(
      Topology topology,
      CaseOffers caseOffers,
      double overloadPenalty,
      double[] typicalDemandMw,
      List<KnownLimit> knownLimits) {
    this.topology = topology;
    this.typicalDemandMw = typicalDemandMw;
    this.overloadPenalty = overloadPenalty;
    this.knownLimits = knownLimits;
    usual = null;
    offers = caseOffers.offers();
    balances = caseOffers.balances();
    rows = new ArrayCache<>(offers.segments().count());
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
    balances = usual.balances;
    overloadPenalty = usual.overloadPenalty;
    typicalDemandMw = usual.typicalDemandMw;
    knownLimits = usual.knownLimits;
    rows = new ArrayCache<>(offers.segments().count());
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

  /** Returns the row of the limit that a loading approaches. */
  public Row row(Loading loading) {
    return row(loading.branch(), loading.outage(), loading.sign());
  }

  /** Returns the row of one side of a limit. Rows are cached, and equal whenever computed again. */
  public Row row(int branch, int outage, int sign) {
    if (usual != null && !topology.outages().hasLoss(outage)) {
      return usual.row(branch, outage, sign);
    }
    return rows.get(
        Row.key(branch, outage, sign),
        () -> {
          Limit limit = topology.limit(branch, outage, sign);
          return Row.of(limit, topology.ptdf(limit), offers.segments());
        });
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

  /** Returns the balance of each island that has a segment. */
  public List<BalanceRow> balances() {
    return balances;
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

  /** Returns about the memory that this problem holds now. */
  public long bytes() {
    return topology.bytes() + rows.bytes();
  }
}
