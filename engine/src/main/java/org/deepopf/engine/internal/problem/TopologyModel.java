package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.Biases;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.ArrayCache;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.engine.internal.outages.UnitRanges;
import org.deepopf.engine.internal.rows.Entries;
import org.deepopf.engine.internal.rows.RowKey;
import org.deepopf.engine.internal.screening.Limit;
import org.deepopf.engine.internal.screening.Topology;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** All that snapshots on one topology have in common. It can be shared between threads. */
public final class TopologyModel {

  /** By how much a pricing run goes beyond what it has to allow. */
  public static final double EASING_MW = 0.01;

  private final CaseOffers caseOffers;
  private final Topology topology;
  private final Security security;
  private final double[] typicalDemandMw;
  private final List<FlowRow> knownRows = new ArrayList<>();
  private final ArrayCache<RowKey, FlowRow> rows;
  private final List<KnownLimit> knownLimits;

  /** The model under the case's own ranges and limits, if this one has others. */
  private final @Nullable TopologyModel usual;

  /**
   * Prepares the case's topology.
   *
   * @param typicalDemandMw the demand by bus around which the check and the solvers are fastest
   */
  public static TopologyModel of(
      Wiring wiring, Security security, double[] typicalDemandMw, List<KnownLimit> knownLimits) {
    return of(Network.of(wiring, List.of()), security, typicalDemandMw, knownLimits);
  }

  private static TopologyModel of(
      Network network, Security security, double[] typicalDemandMw, List<KnownLimit> knownLimits) {
    CaseOffers offers = CaseOffers.of(network, security.reservePenalty(), typicalDemandMw);
    Topology topology = new Topology(network, security, offers.typical(network, typicalDemandMw));
    return new TopologyModel(topology, offers, security, typicalDemandMw, knownLimits);
  }

  /**
   * Prepares the case's topology from nothing again, with the branches in the given rows brought
   * in.
   */
  public TopologyModel with(List<Integer> branchesIn) {
    return of(Network.with(network().wiring(), branchesIn), security, typicalDemandMw, knownLimits);
  }

  /**
   * Returns this model, which must have been prepared from nothing, with the branches in some rows
   * closed and those in others open. Its network must take the first in.
   */
  public TopologyModel switched(List<Integer> branchesIn, List<Integer> branchesOut) {
    Topology switched = topology.switched(branchesIn, branchesOut);
    boolean whole = switched.network().islands().count() == network().islands().count();
    CaseOffers same =
        whole
            ? caseOffers
            : CaseOffers.of(switched.network(), security.reservePenalty(), typicalDemandMw);
    return new TopologyModel(switched, same, security, typicalDemandMw, knownLimits);
  }

  private TopologyModel(
      Topology topology,
      CaseOffers caseOffers,
      Security security,
      double[] typicalDemandMw,
      List<KnownLimit> knownLimits) {
    this.topology = topology;
    this.caseOffers = caseOffers;
    this.security = security;
    this.typicalDemandMw = typicalDemandMw;
    this.knownLimits = knownLimits;
    usual = null;
    rows = new ArrayCache<>(variables().injections());
    for (KnownLimit known : knownLimits) {
      int branch = known.branch() - 1;
      int outage = topology.outages().numberOfAsked(known.contingency());
      if (has(known, outage) && Double.isFinite(topology.limitMw(branch, outage, known.sign()))) {
        knownRows.add(row(branch, outage, known.sign()));
      }
    }
  }

  private TopologyModel(TopologyModel other, Topology topology) {
    this.topology = topology;
    usual = other.usual == null ? other : other.usual;
    caseOffers = other.caseOffers;
    security = other.security;
    typicalDemandMw = other.typicalDemandMw;
    knownLimits = other.knownLimits;
    rows = new ArrayCache<>(variables().injections());
  }

  /** Returns the model under a snapshot's valid limits. It shares every factor with this one. */
  public TopologyModel under(List<BranchRating> ratings, List<InterfaceLimit> interfaces) {
    return ratings.isEmpty() && interfaces.isEmpty()
        ? this
        : new TopologyModel(this, topology.with(ratings, interfaces));
  }

  /** Returns the model under an operator's controls, of which only the labels need not be valid. */
  public TopologyModel under(
      List<BranchControl> branches,
      List<String> contingenciesOff,
      List<NamedConstraint> constraints) {
    return branches.isEmpty() && contingenciesOff.isEmpty() && constraints.isEmpty()
        ? this
        : new TopologyModel(this, topology.under(branches, contingenciesOff, constraints));
  }

  /**
   * Returns the model of a pricing run, in which each limit that a state breaks lies just above its
   * worst flow.
   */
  public TopologyModel eased(Flows flows, Scratch scratch) {
    return new TopologyModel(this, topology.above(flows, EASING_MW, scratch));
  }

  /** Returns the model under the ratings that measured reactive flows leave. */
  public TopologyModel beside(List<BranchFlow> measured) {
    return measured.stream().allMatch(it -> it.mvar() == 0)
        ? this
        : new TopologyModel(this, topology.beside(measured));
  }

  /**
   * Returns the model in which the units pick up a loss by the maxima of these offers. It shares
   * every factor with this one, and every row but those of outages that lose power.
   */
  TopologyModel under(Offers actual) {
    UnitRanges ranges = actual.terms().ranges();
    Topology shared = ranges.equals(offers().terms().ranges()) ? topology : topology.with(ranges);
    return shared == topology ? this : new TopologyModel(this, shared);
  }

  /**
   * Returns a row that was made under any pick-up and limits of this topology, as this model has
   * it.
   */
  public FlowRow own(FlowRow row) {
    Limit limit = row.limit();
    return topology.outages().hasLoss(limit.outage())
        ? row(limit.monitored(), limit.outage(), limit.sign())
        : underOwnLimit(row);
  }

  private FlowRow underOwnLimit(FlowRow row) {
    int monitored = row.limit().monitored();
    return row.at(
        topology.limitMw(monitored, row.limit().outage(), row.limit().sign()),
        penalty(monitored),
        isSoft(monitored));
  }

  /** Returns whether the limit of such a row has not been lifted. */
  public boolean limits(FlowRow row) {
    Limit limit = row.limit();
    return Double.isFinite(topology.limitMw(limit.monitored(), limit.outage(), limit.sign()));
  }

  /** Returns this model's row for that of any other, or null if it has no such limit. */
  public @Nullable FlowRow rowLike(TopologyModel other, FlowRow row) {
    Limit limit = row.limit();
    if (topology.isConstraint(limit.monitored())) {
      int number = topology.constraintAt(other.topology.constraintName(limit.monitored()));
      return number < 0 ? null : row(number, Outages.INTACT, 1);
    }
    var known =
        new KnownLimit(
            limit.monitored() + 1,
            other.topology.outages().placeOf(limit.outage()),
            limit.sign() > 0);
    int outage = topology.outages().numberOfAsked(known.contingency());
    boolean same =
        has(known, outage)
            && topology.checks(outage)
            && Double.isFinite(topology.limitMw(limit.monitored(), outage, limit.sign()));
    return same ? row(limit.monitored(), outage, limit.sign()) : null;
  }

  /** Returns a limit from training, or null if its branch is open or its contingency left out. */
  public @Nullable Limit limit(KnownLimit known) {
    int outage = topology.outages().numberOfAsked(known.contingency());
    return has(known, outage) ? topology.limit(known.branch() - 1, outage, known.sign()) : null;
  }

  private boolean has(KnownLimit known, int itsOutage) {
    int branch = known.branch() - 1;
    return (known.contingency() < 0 || itsOutage != Outages.INTACT)
        && (topology.isInterface(branch) || network().closed()[branch]);
  }

  /** Returns the row of one side of a limit. Rows are cached, and equal whenever computed again. */
  public FlowRow row(int branch, int outage, int sign) {
    if (usual != null
        && !topology.isConstraint(branch)
        && (topology.picksUpAs(usual.topology) || !topology.outages().hasLoss(outage))) {
      return underOwnLimit(usual.row(branch, outage, sign));
    }
    RowKey key = FlowRow.key(branch, outage, sign);
    return rows.get(
        key,
        () -> {
          Limit limit = topology.limit(branch, outage, sign);
          return new FlowRow(
              key, limit, Entries.dense(0, topology.ptdf(limit)), penalty(branch), isSoft(branch));
        });
  }

  /** Returns the problem with typical demand and the case's terms. */
  public IntervalProblem typical() {
    return IntervalProblem.of(this, new Given(typicalDemandMw, offers(), Biases.NONE, false));
  }

  /** Returns the offers under the terms of the case. */
  public Offers offers() {
    return caseOffers.offers();
  }

  /**
   * Returns the price of a balance at the typical demand, if no limit binds and reserve is free.
   */
  public double typicalPrice(int balance) {
    return caseOffers.typicalPrices()[balance];
  }

  public Variables variables() {
    return offers().variables();
  }

  public Topology topology() {
    return topology;
  }

  public Network network() {
    return topology.network();
  }

  public double overloadPenalty() {
    return security.overloadPenalty();
  }

  /** Returns what the worst overload of a monitored flow costs, in $/MWh. */
  double penalty(int monitored) {
    Double own = topology.ownPenalty(monitored);
    return own == null ? overloadPenalty() : own;
  }

  boolean isSoft(int monitored) {
    return topology.ownPenalty(monitored) != null;
  }

  /** Returns the rows learnt in training that exist on this topology. */
  public List<FlowRow> knownRows() {
    return usual == null
        ? knownRows
        : usual.knownRows.stream().filter(this::limits).map(this::own).toList();
  }

  /** Returns about the memory that this model holds now. */
  public long bytes() {
    return topology.bytes() + rows.bytes();
  }
}
