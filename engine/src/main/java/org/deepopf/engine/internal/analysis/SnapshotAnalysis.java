package org.deepopf.engine.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.engine.Result;
import org.deepopf.engine.SetPointExplanation;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Islands;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.outages.Injections;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.engine.internal.outages.UnitRanges;
import org.deepopf.engine.internal.problem.DrawnLosses;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Terms;
import org.deepopf.engine.internal.screening.Limit;
import org.deepopf.engine.internal.screening.Loading;
import org.deepopf.engine.internal.screening.Topology;
import org.deepopf.grid.Branch;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** The analysis of one snapshot's problem. */
public final class SnapshotAnalysis implements GridAnalysis {
  private final IntervalProblem problem;
  private final Topology topology;
  private final Wiring wiring;
  private final Scratch scratch;
  private final double[] sentMw;

  /** The set-points of the DC lines, with every unit at 0. */
  private final double[] idleMw;

  /** That of the result which was explained last. */
  private @Nullable Explainer explainer;

  /** Takes what each dispatched DC line sends. */
  public SnapshotAnalysis(IntervalProblem problem, double[] sentMw) {
    this.sentMw = sentMw.clone();
    this.problem = problem;
    topology = problem.topology();
    wiring = topology.network().wiring();
    scratch = new Scratch(wiring);
    if (sentMw.length != wiring.dcLines().dispatchedCount()) {
      throw new InputException(
          "The result does not fit the grid's DC lines. Give one of this dispatcher's.");
    }
    idleMw = problem.valuesMw(new double[0], sentMw);
  }

  @Override
  public List<IslandContents> islands() {
    Islands islands = topology.network().islands();
    double[] demandMw = islands.sumOverBuses(problem.demandMw(idleMw));
    List<IslandContents> described = new ArrayList<>();
    for (int i = 0; i < demandMw.length; i++) {
      int island = i;
      List<Integer> buses =
          IntStream.range(0, wiring.busCount())
              .filter(bus -> islands.ofBus(bus) == island)
              .mapToObj(bus -> wiring.grid().buses().get(bus).number())
              .toList();
      List<Integer> rows =
          IntStream.of(problem.offers().runningUnits())
              .filter(unit -> islands.ofUnit(unit) == island)
              .mapToObj(unit -> unit + 1)
              .toList();
      described.add(new IslandContents(islands.referenceBusNumber(i), buses, rows, demandMw[i]));
    }
    return described;
  }

  @Override
  public List<Contingency> contingencies() {
    Outages outages = topology.outages();
    return IntStream.range(0, outages.count())
        .filter(topology::checks)
        .mapToObj(outages::contingency)
        .toList();
  }

  @Override
  public List<LeftOut> leftOut() {
    return topology.leftOut();
  }

  @Override
  public List<LimitFlow> limitsAbove(double[] generationMw, double loading) {
    Flows flows = flows(generationMw);
    List<LimitFlow> above = new ArrayList<>();
    for (Loading worst : topology.check(flows, loading, scratch).loaded()) {
      int branch = worst.monitored();
      List<Loading> cases = new ArrayList<>(List.of(topology.intactLoading(branch, flows)));
      double[] afterMw =
          topology.isInterface(branch)
              ? new double[0]
              : topology.flowsAfterOutagesMw(branch, flows);
      for (int outage = 0; outage < afterMw.length; outage++) {
        double limitMw = topology.limitMw(branch, outage, 1);
        if (Math.abs(afterMw[outage]) / limitMw > loading) {
          cases.add(new Loading(branch, outage, afterMw[outage], limitMw));
        }
      }
      cases.stream()
          .filter(it -> it.fraction() > loading)
          .forEach(it -> above.add(topology.describe(it, 0)));
    }
    return above;
  }

  @Override
  public List<LimitFlow> mostLoaded(double[] generationMw, int count) {
    return topology.check(flows(generationMw), 0, scratch).loaded().stream()
        .sorted(Comparator.comparingDouble(Loading::fraction).reversed())
        .limit(count)
        .map(loading -> topology.describe(loading, 0))
        .toList();
  }

  @Override
  public List<LimitFlow> intactOverloads(double[] generationMw) {
    Flows flows = flows(generationMw);
    return IntStream.range(0, topology.limitCount())
        .mapToObj(number -> topology.intactLoading(number, flows))
        .filter(it -> it.excessMw() > Security.TOLERANCE_MW)
        .sorted(Comparator.comparingDouble(Loading::excessMw).reversed())
        .map(it -> topology.describe(it, 0))
        .toList();
  }

  @Override
  public double[] shiftFactors(LimitFlow flow) {
    return Arrays.copyOf(topology.ptdf(limitOf(flow)), wiring.unitCount());
  }

  private Limit limitOf(LimitFlow flow) {
    int monitored = monitored(flow);
    OptionalInt outage = numberOf(flow.contingency());
    if (monitored < 0 || outage.isEmpty()) {
      throw new InputException(
          "The limit is not one that this snapshot is checked against. Give one of its result's.");
    }
    return topology.limit(monitored, outage.getAsInt(), flow.direction());
  }

  /** Returns the number of a limit's flow, or −1 if the snapshot has none such. */
  private int monitored(LimitFlow flow) {
    if (flow.constraint() != null) {
      return topology.constraintAt(flow.constraint());
    }
    if (flow.kind() == LimitFlow.Kind.INTERFACE) {
      int at = wiring.interfaceAt(flow.interfaceId());
      return at < 0 ? -1 : wiring.branchCount() + at;
    }
    return flow.branch() <= wiring.branchCount() ? flow.branch() - 1 : -1;
  }

  @Override
  public PriceExplanation explainPrice(int bus, Result result) {
    return explainer(result).price(bus);
  }

  @Override
  public SetPointExplanation explainSetPoint(int generator, Result result) {
    return explainer(result).setPoint(generator);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two results would take longer than it saves.
  private Explainer explainer(Result result) {
    if (explainer == null || explainer.result != result) {
      requireOutputs(result.generationMw());
      if (result.islands().size() != topology.network().islands().count()
          && !result.islands().isEmpty()) {
        throw new InputException(
            "The result has other islands than the snapshot. Give the snapshot that it answers.");
      }
      boolean priced =
          !result.islands().isEmpty()
              && result.islands().stream().allMatch(it -> it.energyPrice() != null);
      explainer = new Explainer(result, problem, unitRanges(), priced ? priceParts(result) : null);
    }
    return explainer;
  }

  private PriceParts priceParts(Result result) {
    double[] flowsMw =
        result.flowsMw().length == wiring.branchCount()
            ? result.flowsMw()
            : flows(result.generationMw()).flowsMw();
    IntervalProblem drawn =
        problem.given().lossy() ? problem.drawing(DrawnLosses.at(problem, flowsMw)) : problem;
    return new PriceParts(
        result, drawn, flowsMw, result.binding().stream().map(this::limitOf).toList());
  }

  @Override
  public List<UnitRange> unitRanges() {
    // With losses, whether an island can be balanced is not known before its dispatch.
    Terms terms = (problem.given().lossy() ? problem.given().offers() : problem.offers()).terms();
    UnitRanges stated = terms.stated().ranges();
    return IntStream.range(0, wiring.unitCount())
        .mapToObj(
            unit ->
                new UnitRange(
                    terms.ranges().running()[unit],
                    terms.ranges().running()[unit] ? stated.minMw()[unit] : 0,
                    terms.ranges().running()[unit] ? stated.maxMw()[unit] : 0,
                    terms.lowMw()[unit],
                    terms.highMw()[unit]))
        .toList();
  }

  /**
   * Returns the flow that a known limit bears on. Where that limit is not above 0, both are shifted
   * so that it is.
   */
  public FlowEquation equation(Model.KnownLimit known, Contingency contingency) {
    int outage = numberOf(contingency).orElseThrow();
    int sign = known.forward() ? 1 : -1;
    Limit limit = topology.limit(known.branch() - 1, outage, 1);
    SortedMap<Integer, Double> weights = new TreeMap<>();
    limit.addBranchWeights(-1, topology.network().wiring().branchCount(), weights);
    double[] fixedMw = wiring.dcLines().withTransfers(wiring.fixedDemandMw(), idleMw);
    Flows unloaded =
        topology
            .network()
            .solve(fixedMw, new double[wiring.unitCount()], scratch)
            .withTerminals(wiring.dcLines().terminalMw(idleMw));
    double limitMw = topology.limitMw(known.branch() - 1, outage, sign);
    double sizeMw = limitMw > 0 ? limitMw : Math.max(1, -limitMw);
    return new FlowEquation(
        Arrays.copyOf(topology.ptdf(limit), wiring.unitCount()),
        topology.network().busPtdf(weights),
        limit.flowMw(unloaded) + (limitMw > 0 ? 0 : sign * (sizeMw - limitMw)),
        sizeMw);
  }

  @Override
  public State after(Contingency contingency, double[] generationMw) {
    requireOutputs(generationMw);
    Network before = topology.network();
    int[] opened =
        Outages.inService(contingency, "branch", contingency.branches(), before.closed());
    Network after = before.without(IntStream.of(opened).mapToObj(l -> l + 1).toList());
    OptionalInt outage = numberOf(contingency);
    boolean splits = after.islands().count() > before.islands().count();
    if (outage.isEmpty()
        && (splits || !contingency.generators().isEmpty() || !contingency.buses().isEmpty())) {
      throw new InputException(
          "%s %s, so there are no flows after it. Pick another."
              .formatted(
                  contingency.label(),
                  splits ? "splits its island and is not checked" : "is not checked"));
    }
    double[] valuesMw = problem.valuesMw(generationMw, sentMw);
    IntervalProblem drawn = DrawnLosses.causedBy(problem, valuesMw, scratch);
    // A bias stays with its branch, and that of a branch which opens must take another way.
    double[] biasMw = new double[wiring.branchCount()];
    problem.given().biases().addTo(biasMw);
    double[] servedMw = drawn.servedMw(valuesMw, drawn.adequacy().imbalanceMw()).clone();
    for (int l : opened) {
      servedMw[wiring.fromBus[l]] -= biasMw[l];
      servedMw[wiring.toBus[l]] += biasMw[l];
      biasMw[l] = 0;
    }
    Injections left =
        topology.injectionsAfter(
            outage.orElse(Outages.INTACT), servedMw, drawn.flows(valuesMw, scratch));
    Flows flows = after.solve(left.demandMw(), left.generationMw(), scratch);
    Vectors.addScaled(flows.flowsMw(), 1, biasMw, biasMw.length);
    // A phase shifter would drive a flow around a loop that has no power.
    List<Branch> branches = wiring.grid().branches();
    Arrays.setAll(
        flows.flowsMw(),
        l -> left.dark()[wiring.busAt(branches.get(l).fromBus())] ? 0 : flows.flowsMw()[l]);
    Arrays.setAll(flows.anglesRad(), bus -> left.dark()[bus] ? 0 : flows.anglesRad()[bus]);
    return new State(left.generationMw(), flows.anglesDeg(), flows.flowsMw());
  }

  /** An audit names a contingency's label, branches and units, but not its buses. */
  private OptionalInt numberOf(Contingency contingency) {
    Outages outages = topology.outages();
    return IntStream.range(Outages.INTACT, outages.count())
        .filter(
            outage -> {
              Contingency it = outages.contingency(outage);
              return it.label().equals(contingency.label())
                  && it.branches().equals(contingency.branches())
                  && it.generators().equals(contingency.generators());
            })
        .findFirst();
  }

  private Flows flows(double[] generationMw) {
    requireOutputs(generationMw);
    double[] valuesMw = problem.valuesMw(generationMw, sentMw);
    return DrawnLosses.causedBy(problem, valuesMw, scratch).flows(valuesMw, scratch);
  }

  private void requireOutputs(double[] generationMw) {
    if (generationMw.length != wiring.unitCount()
        || !Arrays.stream(generationMw).allMatch(Double::isFinite)) {
      throw new InputException(
          "generationMw does not fit the grid. Give a finite output for each of its "
              + wiring.unitCount()
              + " generator rows.");
    }
  }
}
