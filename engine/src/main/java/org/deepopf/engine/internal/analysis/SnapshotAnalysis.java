package org.deepopf.engine.internal.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Islands;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Outages;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Topology;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Conditions;

/** The analysis of one snapshot's conditions. */
public final class SnapshotAnalysis implements GridAnalysis {
  private final Conditions conditions;
  private final Topology topology;
  private final Wiring wiring;
  private final Scratch scratch;

  public SnapshotAnalysis(Conditions conditions) {
    this.conditions = conditions;
    topology = conditions.problem().topology();
    wiring = topology.network().wiring();
    scratch = new Scratch(wiring);
  }

  @Override
  public List<Island> islands() {
    Islands islands = topology.network().islands();
    double[] demandMw = islands.sumOverBuses(conditions.demandMw());
    List<Island> described = new ArrayList<>();
    for (int i = 0; i < demandMw.length; i++) {
      int island = i;
      List<Integer> buses =
          IntStream.range(0, wiring.busCount())
              .filter(bus -> islands.ofBus(bus) == island)
              .mapToObj(bus -> wiring.grid().buses().get(bus).number())
              .toList();
      List<Integer> rows =
          IntStream.of(conditions.offers().runningUnits())
              .filter(unit -> islands.ofUnit(unit) == island)
              .mapToObj(unit -> unit + 1)
              .toList();
      described.add(new Island(islands.referenceBusNumber(i), buses, rows, demandMw[i]));
    }
    return described;
  }

  @Override
  public List<Contingency> contingencies() {
    Outages outages = topology.outages();
    return IntStream.range(0, outages.count()).mapToObj(outages::contingency).toList();
  }

  @Override
  public List<LeftOut> leftOut() {
    return topology.outages().leftOut();
  }

  @Override
  public List<LimitFlow> limitsAbove(double[] generationMw, double loading) {
    Flows flows = conditions.flows(generationMw, scratch);
    List<LimitFlow> above = new ArrayList<>();
    for (Loading worst : topology.check(flows, loading, scratch).loaded()) {
      int branch = worst.branch();
      double[] afterMw = topology.flowsAfterOutagesMw(branch, flows);
      for (int outage = Outages.INTACT; outage < afterMw.length; outage++) {
        double flowMw = outage == Outages.INTACT ? flows.flowsMw()[branch] : afterMw[outage];
        double limitMw = topology.limitMw(branch, outage);
        if (Math.abs(flowMw) / limitMw > loading) {
          above.add(topology.describe(new Loading(branch, outage, flowMw, limitMw), 0));
        }
      }
    }
    return above;
  }

  @Override
  public List<LimitFlow> mostLoaded(double[] generationMw, int count) {
    return topology.check(conditions.flows(generationMw, scratch), 0, scratch).loaded().stream()
        .sorted(Comparator.comparingDouble(Loading::fraction).reversed())
        .limit(count)
        .map(loading -> topology.describe(loading, 0))
        .toList();
  }

  @Override
  public FlowEquation equation(int branchRow, Contingency contingency) {
    Limit limit = topology.limit(branchRow - 1, numberOf(contingency), 1);
    double[] weights = new double[wiring.branchCount()];
    limit.addBranchWeights(-1, weights);
    Flows unloaded =
        topology.network().solve(wiring.fixedDemandMw(), new double[wiring.unitCount()], scratch);
    return new FlowEquation(
        topology.perUnit(limit),
        topology.network().perInjection(weights),
        limit.flowMw(unloaded),
        limit.limitMw());
  }

  @Override
  public State after(Contingency contingency, double[] generationMw) {
    double[] afterMw = topology.outages().generationAfter(numberOf(contingency), generationMw);
    boolean[] closed = topology.network().closed();
    List<Integer> open = new ArrayList<>(contingency.branches());
    IntStream.range(0, closed.length).filter(l -> !closed[l]).forEach(l -> open.add(l + 1));
    Flows flows =
        Network.of(wiring, open, List.of()).solve(conditions.demandMw(), afterMw, scratch);
    return new State(afterMw, flows.anglesDeg(), flows.flowsMw());
  }

  private int numberOf(Contingency contingency) {
    Outages outages = topology.outages();
    for (int outage = Outages.INTACT; outage < outages.count(); outage++) {
      if (outages.contingency(outage).equals(contingency)) {
        return outage;
      }
    }
    throw new InputException(
        "Contingency \"" + contingency.label() + "\" is not checked on this topology.");
  }
}
