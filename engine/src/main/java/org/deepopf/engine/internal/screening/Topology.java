package org.deepopf.engine.internal.screening;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.outages.Aftermath;
import org.deepopf.engine.internal.outages.BranchFactors;
import org.deepopf.engine.internal.outages.ContingencyLabels;
import org.deepopf.engine.internal.outages.Deficits;
import org.deepopf.engine.internal.outages.Exposure;
import org.deepopf.engine.internal.outages.Injections;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.engine.internal.outages.PickUp;
import org.deepopf.engine.internal.outages.Switching;
import org.deepopf.engine.internal.outages.UnitRanges;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** One topology with its contingencies and limits. It can be shared between threads. */
public final class Topology {

  /** A hasty check takes no element to carry more than this many times its scale. */
  private static final double HASTY_STRESS = 1.3;

  private final Network network;
  private final Outages outages;
  private final Ratings ratings;
  private final IntactLimits intactLimits;
  private final Controls controls;
  private final ContingencyLabels labels;
  private final BranchFactors factors;
  private final Exposure exposure;
  private final SecurityCheck check;
  private final PickUp pickUp;

  private final Security security;
  private final double[] scaleMw;

  /** Prepares a topology from nothing. The check is fastest on states like the typical one. */
  public Topology(Network network, Security security, Typical typical) {
    this.network = network;
    this.security = security;
    controls = Controls.NONE;
    labels = new ContingencyLabels(security);
    outages = new Outages(network, security, null);
    ratings = Ratings.of(network, security.emergencyRating());
    factors = new BranchFactors(network, outages);
    pickUp = new PickUp(network, outages, typical.ranges());
    exposure = new Exposure(network, outages, security);
    intactLimits = new IntactLimits(network);
    scaleMw = FlowScales.of(network, outages.order, ratings, typical);
    Threats threats = new Threats(factors, outages, ratings, scaleMw);
    Sieve sieve = new Sieve(threats, outages, ratings, typical.flows(), aftermath(typical.flows()));
    check = new SecurityCheck(outages, factors, scaleMw, threats, sieve);
  }

  private Topology(Topology usual, List<Integer> branchesIn, List<Integer> branchesOut) {
    network = usual.network.switched(branchesIn, branchesOut);
    security = usual.security;
    controls = Controls.NONE;
    labels = usual.labels;
    scaleMw = FlowScales.with(usual.scaleMw, branchesIn, network.wiring());
    Switching switching = new Switching(usual.network, usual.outages, scaleMw, network);
    outages = new Outages(network, security, switching);
    ratings = usual.ratings.on(network, security.emergencyRating());
    factors = new BranchFactors(network, outages);
    pickUp = new PickUp(network, outages, usual.pickUp.ranges);
    exposure = new Exposure(network, outages, security);
    intactLimits = new IntactLimits(network);

    UpdatedThreats updates =
        new UpdatedThreats(usual.check.threats, switching, network, outages, scaleMw, ratings);
    Threats threats = new Threats(factors, outages, scaleMw, updates, network.closed().length);
    Sieve sieve = new Sieve(usual.check.sieve, updates);
    check = new SecurityCheck(outages, factors, scaleMw, threats, sieve);
  }

  /**
   * Returns this topology, which must have been prepared from nothing, with the branches in some
   * rows closed and those in others open. Its network must take the first in.
   */
  public Topology switched(List<Integer> branchesIn, List<Integer> branchesOut) {
    return new Topology(this, branchesIn, branchesOut);
  }

  private Topology(
      Topology shared,
      PickUp pickUp,
      Ratings ratings,
      IntactLimits intactLimits,
      Controls controls) {
    this.controls = controls;
    labels = shared.labels;
    this.pickUp = pickUp;
    this.ratings = ratings;
    this.intactLimits = intactLimits;
    security = shared.security;
    scaleMw = shared.scaleMw;
    network = shared.network;
    outages = shared.outages;

    factors = shared.factors;
    check = shared.check;
    exposure = shared.exposure;
  }

  /** Returns the same topology for units in other ranges. That takes one power flow at most. */
  public Topology with(UnitRanges ranges) {
    return !outages.losePower()
        ? this
        : new Topology(this, new PickUp(network, outages, ranges), ratings, intactLimits, controls);
  }

  /** Returns the same topology under a snapshot's valid limits. No factor changes. */
  public Topology with(List<BranchRating> branches, List<InterfaceLimit> interfaces) {
    return new Topology(
        this,
        pickUp,
        branches.isEmpty() ? ratings : ratings.with(branches),
        interfaces.isEmpty() ? intactLimits : intactLimits.with(interfaces),
        controls);
  }

  /**
   * Returns this topology, which has no controls yet, under an operator's. No factor changes.
   *
   * @param contingenciesOff labels, which alone need not be valid
   */
  public Topology under(
      List<BranchControl> branches,
      List<String> contingenciesOff,
      List<NamedConstraint> constraints) {
    return new Topology(
        this,
        pickUp,
        branches.isEmpty() ? ratings : ratings.under(branches),
        intactLimits.under(branches, constraints),
        Controls.of(
            labels.outagesOff(contingenciesOff, outages), branches, constraints, limitCount()));
  }

  /**
   * Returns the same topology, with each limit that a state breaks raised to a margin above its
   * worst flow.
   */
  public Topology above(Flows flows, double marginMw, Scratch scratch) {
    // A check names one case of a branch, so the intact grid's must be out of the way first.
    List<Loading> intact =
        check(flows, 1, scratch).loaded().stream()
            .map(it -> intactLoading(it.monitored(), flows))
            .toList();
    var raised =
        new Topology(
            this,
            pickUp,
            ratings.above(intact, marginMw),
            intactLimits.above(flows, marginMw),
            controls);
    List<Loading> after = raised.check(flows, 1, scratch).loaded();
    return new Topology(
        this, pickUp, raised.ratings.above(after, marginMw), raised.intactLimits, controls);
  }

  /** Returns the same topology under the ratings that measured reactive flows leave. */
  public Topology beside(List<BranchFlow> measured) {
    return new Topology(this, pickUp, ratings.beside(measured), intactLimits, controls);
  }

  /** Returns what a branch can bear in the intact grid, whatever an operator's controls say. */
  public double normalRatingMw(int branch) {
    return ratings.physical.normalMw[branch];
  }

  /** Returns the lower of that and what it can bear after an outage. */
  public double lowerRatingMw(int branch) {
    return ratings.physical.lowerMw[branch];
  }

  /** Returns whether another form of this topology has the same pick-up. */
  public boolean picksUpAs(Topology other) {
    return pickUp == other.pickUp;
  }

  public Network network() {
    return network;
  }

  public Outages outages() {
    return outages;
  }

  /** Returns the worst loading, and the worst case of each branch loaded above the threshold. */
  public Screening check(Flows flows, double threshold, Scratch scratch) {
    return check(flows, threshold, Double.POSITIVE_INFINITY, scratch);
  }

  private Screening check(Flows flows, double threshold, double mostStress, Scratch scratch) {
    Aftermath aftermath = aftermath(flows, scratch.lostMw(outages.element.length));
    Screening rated = check.run(flows, aftermath, ratings, threshold, mostStress, scratch);
    return intactLimits.addTo(rated, flows, ratings, threshold);
  }

  /**
   * Does the same, unless flows are so far beyond their scales that a complete check would be slow.
   * It then finds enough for a solver to go on with, and says that it is not complete.
   */
  public Screening checkHastily(Flows flows, double threshold, Scratch scratch) {
    return check(flows, threshold, HASTY_STRESS, scratch);
  }

  /**
   * Returns true only if two states differ in nothing that an outage trips, and no branch whose
   * flow differs is loaded above the threshold in the second. Every other branch then fares alike
   * in both.
   */
  public boolean sparesTheRest(
      Flows first, Flows second, BitSet differing, double threshold, Scratch scratch) {
    for (int element : outages.element) {
      if (first.carriedMw(element) != second.carriedMw(element)) {
        return false;
      }
    }
    var aftermath = aftermath(second, scratch.lostMw(outages.element.length));
    return intactLimits.fareAlike(first, second, threshold)
        && check.clears(differing, second, aftermath, ratings, threshold, scratch);
  }

  private Aftermath aftermath(Flows flows) {
    return aftermath(flows, new double[outages.element.length]);
  }

  private Aftermath aftermath(Flows flows, double[] room) {
    return new Aftermath(network.islands(), outages, pickUp, controls.off(), flows, room);
  }

  /** Returns what the check of a state leaves open. */
  public Coverage coverage(double[] demandMw, Flows flows) {
    Deficits losses =
        !outages.losePower()
            ? Deficits.NONE
            : Deficits.of(network, outages, pickUp, aftermath(flows), demandMw, flows);
    return exposure.coverage(
        demandMw,
        flows.generationMw(),
        losses,
        ratings.unratedCount(outages.count() > 0),
        ratings.unmonitored,
        switchedOff());
  }

  /**
   * Returns whether an outage is checked. One that trips only units which are off is not, nor one
   * that is switched off.
   */
  public boolean checks(int outage) {
    return outage == Outages.INTACT || !(pickUp.idle.get(outage) || controls.off().get(outage));
  }

  /** Returns the outages that would be checked, if they were not switched off. */
  private BitSet switchedOff() {
    if (controls.off().isEmpty()) {
      return controls.off();
    }
    BitSet off = (BitSet) controls.off().clone();
    off.andNot(pickUp.idle);
    return off;
  }

  /** Returns the number of outages that are checked. */
  public int checkedCount() {
    return outages.count() - pickUp.idle.cardinality() - switchedOff().cardinality();
  }

  /** Returns the contingencies that were asked for and are not checked. */
  public List<LeftOut> leftOut() {
    Stream<LeftOut> idle =
        pickUp.idle.stream()
            .filter(c -> !outages.isStandby(c))
            .mapToObj(c -> Outages.outOfService(outages.contingency(c)));
    Stream<LeftOut> off =
        switchedOff().stream()
            .mapToObj(
                c ->
                    new LeftOut(
                        outages.contingency(c).label(), "the snapshot switches it off", false));
    return Stream.of(outages.leftOut().stream(), idle, off).flatMap(it -> it).toList();
  }

  /** Returns what each bus draws and each unit gives after an outage. */
  public Injections injectionsAfter(int outage, double[] demandMw, Flows flows) {
    Injections after =
        new Injections(
            demandMw.clone(), flows.generationMw().clone(), new boolean[demandMw.length]);
    if (outages.hasLoss(outage)) {
      Aftermath aftermath = aftermath(flows);
      for (int k = outages.firstLoss[outage]; k < outages.firstLoss[outage + 1]; k++) {
        after.suffer(
            network,
            outages.losses[k],
            flows,
            pickUp.pattern.generationMw(),
            aftermath.share(k),
            aftermath.deficitMw[k]);
      }
    }
    return after;
  }

  /**
   * Returns one side of the limit on a monitored flow after an outage. It is infinite if there is
   * none, or the outage is switched off.
   */
  public double limitMw(int branch, int outage, int sign) {
    double ratingMw =
        isInterface(branch) || (outage != Outages.INTACT && controls.off().get(outage))
            ? Double.POSITIVE_INFINITY
            : ratings.limitMw(branch, outage);
    return outage == Outages.INTACT
        ? Math.min(ratingMw, intactLimits.limitMw(branch, sign))
        : ratingMw;
  }

  /**
   * Returns whether a monitored flow is a sum: an interface, or a constraint, which counts as one.
   */
  public boolean isInterface(int limit) {
    return limit >= network.wiring().branchCount();
  }

  public boolean isConstraint(int limit) {
    return limit >= network.wiring().limitCount();
  }

  /** Returns the number of monitored flows: branches, interfaces and constraints. */
  public int limitCount() {
    return intactLimits.count();
  }

  /** Returns the number of a constraint among those, or −1 if none has this name. */
  public int constraintAt(String name) {
    int place = controls.constraints().indexOf(name);
    return place < 0 ? -1 : network.wiring().limitCount() + place;
  }

  public String constraintName(int monitored) {
    return controls.constraints().get(monitored - network.wiring().limitCount());
  }

  /**
   * Returns the price at which a monitored flow may always pass its limits, or null if it has none
   * of its own.
   */
  public @Nullable Double ownPenalty(int monitored) {
    return controls.penalty(monitored);
  }

  /** Returns the intact flow of a branch or an interface, beside the limit that it is nearer to. */
  public Loading intactLoading(int branch, Flows flows) {
    return intactLimits.loading(
        branch, flows, isInterface(branch) ? Double.POSITIVE_INFINITY : ratings.normalMw[branch]);
  }

  /** Returns one side of a branch's or an interface's limit after an outage. */
  public Limit limit(int branch, int outage, int sign) {
    if (isInterface(branch)) {
      return intactLimits.limit(branch, sign);
    }
    double limitMw = limitMw(branch, outage, sign);
    if (outage == Outages.INTACT) {
      return new Limit(branch, outage, sign, limitMw, new int[] {branch}, new double[] {1});
    }
    int loss = outages.lossIn(outage, network.islands().ofBranch(branch));
    if (pickUp.spares(branch, outage, loss)) {
      return new Limit(branch, outage, sign, limitMw, new int[] {branch}, new double[] {0});
    }
    int from = outages.firstTerm[outage];
    int terms = outages.firstTerm[outage + 1] - from;
    int[] elements = new int[1 + terms];
    double[] weights = new double[1 + terms];
    elements[0] = branch;
    weights[0] = 1;
    System.arraycopy(outages.element, from, elements, 1, terms);
    System.arraycopy(check.threats.lodf(branch, outage), 0, weights, 1, terms);
    Limit limit = new Limit(branch, outage, sign, limitMw, elements, weights);
    if (loss >= 0) {
      // The flow that the survivors cause, for each MW that they pick up.
      double shared = limit.flowMw(pickUp.pattern) * pickUp.perSurvivingMw[loss];
      for (int k = 0; k < terms; k++) {
        weights[1 + k] +=
            outages.lossOfTerm[from + k] == loss ? outages.sign[from + k] * shared : 0;
      }
    }
    return limit;
  }

  /** Returns a branch's flow after each outage, or NaN after one that does not bear on it. */
  public double[] flowsAfterOutagesMw(int branch, Flows flows) {
    double[] lodf = factors.lodf(branch);
    Aftermath aftermath = aftermath(flows);
    double[] afterMw = new double[outages.count()];
    Arrays.setAll(afterMw, c -> aftermath.flowMw(branch, c, lodf, outages.firstTerm[c]));
    return afterMw;
  }

  /**
   * Returns the derivative of a limit's excess by each unit's output, and by what each leg of a DC
   * line sends.
   */
  public double[] ptdf(Limit limit) {
    // A constraint's row lasts for one snapshot, so its branches share one solve.
    return limit.ptdf(network.wiring(), factors, isConstraint(limit.monitored()));
  }

  /** Returns a loading in the case's own terms. */
  public LimitFlow describe(Loading loading, double shadowPrice) {
    int l = loading.monitored();
    int id = 0;
    String constraint = null;
    LimitFlow.Kind kind = LimitFlow.Kind.RATING;
    if (isConstraint(l)) {
      kind = LimitFlow.Kind.INTERFACE;
      constraint = constraintName(l);
    } else if (isInterface(l)) {
      kind = LimitFlow.Kind.INTERFACE;
      id = network.wiring().interfaces().get(l - network.wiring().branchCount()).id();
    } else if (loading.limitMw() < ratings.limitMw(l, loading.outage())) {
      kind = LimitFlow.Kind.ANGLE;
    }
    return new LimitFlow(
        isInterface(l) ? 0 : l + 1,
        outages.contingency(loading.outage()),
        loading.flowMw(),
        loading.limitMw(),
        shadowPrice,
        kind,
        id,
        loading.sign(),
        constraint,
        ownPenalty(l));
  }

  /**
   * Returns about the memory that this topology holds now, beside what it shares with the case's.
   */
  public long bytes() {
    long arrays = 16L * network.powerFlow().entryCount() + 150L * network.wiring().branchCount();
    return arrays + 150L * outages.askedCount() + check.threats.bytes() + factors.bytes();
  }
}
