package org.deepopf.engine.internal.problem;

import static org.deepopf.engine.internal.numerics.Tolerances.BALANCE_MW;
import static org.deepopf.engine.internal.numerics.Tolerances.REBALANCE_MW;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.engine.internal.network.DcLines;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Separator;
import org.deepopf.engine.internal.screening.Topology;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot's optimisation problem. In an island that cannot be balanced, the units are fixed at
 * the nearer bound, and the limits are left out.
 *
 * @param demandMw by bus: load, shunt, DC lines at their schedules, and any losses
 * @param supplyMw by balance: what its variables must add up to
 * @param fillMw by balance: the same, above their minimum
 * @param separators the families of its rows. The first is that of the monitored flows.
 */
public record IntervalProblem(
    TopologyModel topologyModel,
    double[] demandMw,
    Offers offers,
    double[] supplyMw,
    double[] fillMw,
    Adequacy adequacy,
    List<Separator> separators,
    Given given) {

  private static final double[] NONE = {};

  /** Takes a topology's model under the case's own ranges, and the offers of the snapshot. */
  public static IntervalProblem of(TopologyModel usual, Given given) {
    double[] islandDemandMw = usual.network().islands().sumOverBuses(given.demandMw());
    Offers running = DeadIslands.stopUnits(usual, given.demandMw(), islandDemandMw, given.offers());
    return of(
        usual.under(running), given.under(running), given.demandMw(), islandDemandMw, List.of());
  }

  /**
   * Returns a problem to {@link #drawing draw} losses from, with the DC lines held as in a
   * dispatch.
   */
  public IntervalProblem holdingTransfers(double[] valuesMw) {
    return new IntervalProblem(
        topologyModel,
        demandMw,
        offers,
        supplyMw,
        fillMw,
        adequacy,
        separators,
        given.under(given.offers().withTransfers(valuesMw, valuesMw)));
  }

  /** Returns the same with a bend in its costs. */
  public IntervalProblem bent(Bend bend) {
    return new IntervalProblem(
        topologyModel, demandMw, offers.bent(bend), supplyMw, fillMw, adequacy, separators, given);
  }

  /** Returns the problem under other offers, whose units have the same ranges. */
  public IntervalProblem under(Offers others) {
    return of(
        topologyModel,
        given.under(others),
        demandMw,
        network().islands().sumOverBuses(demandMw),
        separators.subList(1, separators.size()));
  }

  /** Returns the problem under a model that differs from its own in the heights of limits. */
  public IntervalProblem under(TopologyModel other) {
    List<Separator> all = new ArrayList<>(separators);
    all.set(0, new FlowLimits(other, adequacy));
    return new IntervalProblem(other, demandMw, offers, supplyMw, fillMw, adequacy, all, given);
  }

  /** Returns the problem in which the buses draw these losses. */
  public IntervalProblem drawing(double[] lossMw) {
    double[] allMw = Vectors.plus(given.demandMw(), lossMw);
    return of(
        topologyModel,
        given,
        allMw,
        network().islands().sumOverBuses(allMw),
        separators.subList(1, separators.size()));
  }

  /** Takes over the array of the islands' demand. */
  private static IntervalProblem of(
      TopologyModel topologyModel,
      Given given,
      double[] demandMw,
      double[] islandDemandMw,
      List<Separator> others) {
    Offers running = given.offers();
    Wiring wiring = topologyModel.network().wiring();
    Variables variables = running.variables();
    double[] supplyMw =
        variables.zones().isEmpty()
            ? islandDemandMw
            : Arrays.copyOf(islandDemandMw, variables.balances());
    System.arraycopy(
        running.terms().requiredMw(),
        0,
        supplyMw,
        variables.zoneBalances.first(),
        variables.zoneBalances.count());
    for (int v = variables.transfers.first(); v < variables.transfers.end(); v++) {
      variables.supply(
          v, -wiring.dcLines().legs().get(variables.transfers.indexOf(v)).scheduledMw(), supplyMw);
    }
    Adequacy adequacy = Adequacy.of(wiring, running, supplyMw);
    Offers offers = adequacy.pin(wiring, running);
    Separator flows = new FlowLimits(topologyModel, adequacy);
    List<Separator> separators =
        others.isEmpty()
            ? List.of(flows)
            : Stream.concat(Stream.of(flows), others.stream()).toList();
    return new IntervalProblem(
        topologyModel,
        demandMw,
        offers,
        supplyMw,
        fillMw(offers, supplyMw),
        adequacy,
        separators,
        given);
  }

  /** Returns the same with one more family of rows, whose groups no other family has. */
  public IntervalProblem with(Separator family) {
    List<Separator> all = Stream.concat(separators.stream(), Stream.of(family)).toList();
    return new IntervalProblem(
        topologyModel, demandMw, offers, supplyMw, fillMw, adequacy, all, given);
  }

  static double[] fillMw(Offers offers, double[] supplyMw) {
    Variables variables = offers.variables();
    double[] fillMw = supplyMw.clone();
    for (int island = 0; island < variables.islands(); island++) {
      fillMw[island] -= offers.islandMinMw(island);
    }
    for (int line = variables.transfers.first(); line < variables.transfers.end(); line++) {
      variables.supply(line, offers.minMw()[line], fillMw);
    }
    return fillMw;
  }

  /**
   * Returns the same problem under offers that differ in narrower ranges of the DC lines, or null
   * if those would leave more imbalance.
   */
  public @Nullable IntervalProblem within(Offers narrower) {
    double[] suppliedMw = supplyMw.clone();
    Adequacy left = Adequacy.of(network().wiring(), narrower, suppliedMw);
    if (!left.balanced()) {
      return null;
    }
    return new IntervalProblem(
        topologyModel,
        demandMw,
        narrower,
        suppliedMw,
        fillMw(narrower, suppliedMw),
        new Adequacy(balanced(), adequacy.imbalanceMw(), adequacy.scarcity(), left.sentMw()),
        separators,
        given.under(given.offers().withTransfers(narrower.minMw(), narrower.maxMw())));
  }

  public Topology topology() {
    return topologyModel.topology();
  }

  public Network network() {
    return topologyModel.network();
  }

  public DcLines dcLines() {
    return network().wiring().dcLines();
  }

  /** Returns whether every island can be balanced. */
  public boolean balanced() {
    return adequacy.balanced();
  }

  /** Returns the size of the largest balance. */
  public double largestSupplyMw() {
    return Vectors.largest(supplyMw, supplyMw.length);
  }

  /** Returns the island with the greatest demand, or −1 if there is none. */
  public int mainIsland() {
    return Vectors.indexOfLargest(supplyMw, offers.variables().islands());
  }

  /** Returns whether the limits on a monitored flow are part of the problem. */
  public boolean enforces(int monitored) {
    return adequacy.enforces(topology(), monitored);
  }

  /** Returns whether the units and the zones are on the case's own terms. */
  public boolean hasOwnOffers() {
    return offers == topologyModel.offers();
  }

  /**
   * Returns the values of a dispatch with these outputs and no reserve, whose DC lines let it be
   * balanced.
   */
  public double[] valuesMw(double[] generationMw) {
    return valuesMw(generationMw, adequacy.sentMw());
  }

  /** Returns the values of a dispatch with these outputs and transfers, and no reserve. */
  public double[] valuesMw(double[] generationMw, double[] sentMw) {
    double[] valuesMw = Arrays.copyOf(generationMw, offers.variables().count());
    dcLines().send(sentMw, valuesMw);
    return valuesMw;
  }

  /** Returns what each bus asks for under a dispatch: load, shunt and DC lines. */
  public double[] demandMw(double[] valuesMw) {
    return dcLines().withTransfers(demandMw, valuesMw);
  }

  /** Returns what each bus draws under a dispatch, which differs in an island with an imbalance. */
  public double[] servedMw(double[] valuesMw) {
    return servedMw(valuesMw, balanced() ? NONE : adequacy.sharedMw(shortfallMw(valuesMw)));
  }

  /** Does the same, given the imbalance that each island's loads share. */
  public double[] servedMw(double[] valuesMw, double[] sharedMw) {
    double[] drawnMw = demandMw;
    if (!balanced()) {
      drawnMw = demandMw.clone();
      network().shareAmongLoads(sharedMw, given.demandMw(), drawnMw);
    }
    return dcLines().withTransfers(drawnMw, valuesMw);
  }

  /** Returns the angles and flows of a dispatch. */
  public Flows flows(double[] valuesMw, Scratch scratch) {
    return flows(valuesMw, false, scratch);
  }

  private Flows flows(double[] valuesMw, boolean precise, Scratch scratch) {
    double[] servedMw = servedMw(valuesMw);
    Flows flows = network().solve(servedMw, generationMw(valuesMw), scratch);
    if (precise) {
      network().powerFlow().refine(servedMw, flows);
    }
    given.biases().addTo(flows.flowsMw());
    return flows.withTerminals(dcLines().terminalMw(valuesMw));
  }

  /** Returns the outputs among a dispatch's values. */
  public double[] generationMw(double[] valuesMw) {
    int units = offers.variables().units();
    return valuesMw.length == units ? valuesMw : Arrays.copyOf(valuesMw, units);
  }

  /**
   * Gives a dispatch the reserves that its outputs leave room for, rebuilds its physics and checks
   * it.
   */
  public OperatingPoint evaluate(double[] valuesMw, Scratch scratch) {
    offers.reserves().hold(offers.terms(), valuesMw);
    return checked(valuesMw, flows(valuesMw, scratch), scratch);
  }

  private OperatingPoint checked(double[] valuesMw, Flows flows, Scratch scratch) {
    return point(valuesMw, flows, check(valuesMw, flows, false, scratch));
  }

  private Check check(double[] valuesMw, Flows flows, boolean hasty, Scratch scratch) {
    Check all = separators.get(0).check(valuesMw, flows, hasty, scratch);
    for (int i = 1; i < separators.size(); i++) {
      all = all.plus(separators.get(i).check(valuesMw, flows, hasty, scratch));
    }
    return all;
  }

  /** Returns some of the enforced limits that a dispatch breaks, given its flows. */
  public Check checkHastily(double[] valuesMw, Flows flows, Scratch scratch) {
    return enforced(check(valuesMw, flows, true, scratch));
  }

  private OperatingPoint point(double[] valuesMw, Flows flows, Check all) {
    return new OperatingPoint(
        valuesMw,
        flows,
        all,
        enforced(all),
        offers.cost(valuesMw),
        offers.reserves().lackCost(valuesMw),
        admits(valuesMw));
  }

  private Check enforced(Check all) {
    return balanced() ? all : all.enforced();
  }

  /** Returns whether every unit and DC line is in its range, and every balance holds. */
  private boolean admits(double[] valuesMw) {
    double[] minMw = offers.minMw();
    double[] maxMw = offers.maxMw();
    for (int v = 0; v < offers.variables().injections(); v++) {
      if (!(valuesMw[v] >= minMw[v] && valuesMw[v] <= maxMw[v])) {
        return false;
      }
    }
    for (double shortMw : shortfallMw(valuesMw)) {
      if (!(Math.abs(shortMw) <= BALANCE_MW)) {
        return false;
      }
    }
    return true;
  }

  /** Returns how much each balance has yet to be given. */
  public double[] shortfallMw(double[] valuesMw) {
    double[] shortMw = supplyMw.clone();
    offers.variables().supplyAll(valuesMw, shortMw);
    return shortMw;
  }

  /**
   * Returns what each island's units must give above their minimum, beside the DC lines of a
   * dispatch. The array must not be changed.
   */
  public double[] unitFillMw(double[] valuesMw) {
    Variables variables = offers.variables();
    double[] leftMw = variables.units() == variables.injections() ? fillMw : fillMw.clone();
    for (int line = variables.transfers.first(); line < variables.transfers.end(); line++) {
      variables.supply(line, valuesMw[line] - offers.minMw()[line], leftMw);
    }
    return leftMw;
  }

  /**
   * Clamps each value to its range, then shares each island's imbalance among its units in
   * proportion to their headroom.
   */
  public void balance(double[] valuesMw) {
    offers.clamp(valuesMw);
    Variables variables = offers.variables();
    double[] share = shortfallMw(valuesMw);
    double[] wantedMw = unitFillMw(valuesMw);
    for (int island = 0; island < variables.islands(); island++) {
      double shortMw = share[island];
      double boundMw = shortMw > 0 ? offers.islandMaxMw(island) - offers.islandMinMw(island) : 0;
      double headroomMw = Math.abs(boundMw - wantedMw[island] + shortMw);
      share[island] = headroomMw > 0 ? shortMw / headroomMw : 0;
    }
    double[] minMw = offers.minMw();
    double[] maxMw = offers.maxMw();
    for (int unit : offers.runningUnits()) {
      double part = share[variables.islandOfUnit(unit)];
      double mw = valuesMw[unit];
      double headroomMw = part > 0 ? maxMw[unit] - mw : mw - minMw[unit];
      valuesMw[unit] = Vectors.clamp(mw + part * headroomMw, minMw[unit], maxMw[unit]);
    }
  }

  /**
   * Rebuilds the physics of a solver's values, and checks them hastily.
   *
   * @param precise whether the flows' last digits are worth a second solve
   */
  public Draft draft(double[] valuesMw, boolean precise, Scratch scratch) {
    undoRounding(valuesMw);
    Flows flows = flows(valuesMw, precise, scratch);
    Check all = check(valuesMw, flows, true, scratch);
    return new Draft(valuesMw, flows, all, enforced(all));
  }

  /**
   * A dispatch with some of the limits that it breaks. That is enough for a solver to go on with.
   *
   * @param enforced what was found, without the islands that cannot be balanced
   */
  public record Draft(double[] valuesMw, Flows flows, Check all, Check enforced) {}

  /** Completes the check of a draft, if it is not complete yet. */
  public OperatingPoint complete(Draft draft, Scratch scratch) {
    return draft.all.complete()
        ? point(draft.valuesMw, draft.flows, draft.all)
        : checked(draft.valuesMw, draft.flows, scratch);
  }

  /** Evaluates a solver's values, with the reserves that it chose. */
  public OperatingPoint evaluateSolved(double[] valuesMw, Scratch scratch) {
    undoRounding(valuesMw);
    return checked(valuesMw, flows(valuesMw, scratch), scratch);
  }

  /**
   * Does the same for values near those of a checked dispatch. Where units only trade places behind
   * their own transformers, the check of those few branches completes that dispatch's.
   */
  public OperatingPoint evaluateNear(OperatingPoint checked, double[] valuesMw, Scratch scratch) {
    undoRounding(valuesMw);
    Flows flows = flows(valuesMw, scratch);
    BitSet differing = flows.keepUnmoved(checked.flows());
    Check known = checked.all();
    boolean alike =
        separators.size() == 1
            && known.worstLoading() > Check.NEARLY_BINDING
            && known.near().stream().noneMatch(it -> differing.get(it.key().group()))
            && topology()
                .sparesTheRest(checked.flows(), flows, differing, Check.NEARLY_BINDING, scratch);
    return alike ? point(valuesMw, flows, known) : checked(valuesMw, flows, scratch);
  }

  /** Rids a solver's values of their rounding. Units at a bound stay there if they can. */
  public void undoRounding(double[] valuesMw) {
    offers.clamp(valuesMw);
    if (Vectors.largest(shortfallMw(valuesMw), offers.variables().islands()) > REBALANCE_MW) {
      balance(valuesMw);
    }
    offers.reserves().settle(offers.terms(), valuesMw);
  }
}
