package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A snapshot's physics the slow way, sharing no code with the engine: each contingency's network is
 * built with its equipment removed, and solved as a dense system.
 */
public final class BruteForce {
  final Grid grid;
  final Security security;
  final double[] demandMw;

  /** By DC line: what it sends beyond its schedule. */
  final double[] moreSentMw;

  final boolean[] running;
  final double[] minMw;
  final double[] maxMw;

  // What the ramps allow.
  final double[] lowMw;
  final double[] highMw;

  final int[] island;
  final List<Contingency> cases = new ArrayList<>();
  final Snapshot snapshot;
  private final Map<Integer, Integer> position = new HashMap<>();

  /** Takes an interval of five minutes, unless the snapshot has its own. */
  public BruteForce(Grid grid, Security security, Snapshot snapshot) {
    this.grid = grid;
    this.security = security;
    this.snapshot = snapshot;
    grid.buses().forEach(bus -> position.put(bus.number(), position.size()));
    demandMw = grid.buses().stream().mapToDouble(Bus::shuntMw).toArray();
    for (int i = 0; i < snapshot.busIds().length; i++) {
      demandMw[at(snapshot.busIds()[i])] += snapshot.loadMw()[i];
    }
    for (DcLine line : grid.dcLines()) {
      if (live(line.fromBus()) && live(line.toBus())) {
        demandMw[at(line.fromBus())] += line.sentMw();
        demandMw[at(line.toBus())] -= line.receivedMw();
      }
    }
    moreSentMw = new double[grid.dcLineRows().size()];
    running = new boolean[grid.generators().size()];
    minMw = new double[running.length];
    maxMw = new double[running.length];
    for (int g = 0; g < running.length; g++) {
      Generator unit = grid.generators().get(g);
      running[g] =
          (unit.inService() || snapshot.generatorsIn().contains(g + 1))
              && live(unit.bus())
              && !snapshot.generatorsOut().contains(g + 1);
      GeneratorLimit range = new GeneratorLimit(g + 1, unit.minMw(), unit.maxMw());
      for (GeneratorLimit limit : snapshot.generatorLimits()) {
        range = limit.generator() == g + 1 ? limit : range;
      }
      minMw[g] = running[g] ? range.minMw() : 0;
      maxMw[g] = running[g] ? range.maxMw() : 0;
    }
    island = islands(Contingency.INTACT);
    lowMw = minMw.clone();
    highMw = maxMw.clone();
    Reach.narrow(this, snapshot);
    stopDeadIslands();
    cases.add(Contingency.INTACT);
    asked().filter(c -> usable(c) && !off(c)).forEach(cases::add);
  }

  private Stream<Contingency> asked() {
    return Stream.concat(security.contingencies().stream(), security.standby().stream());
  }

  boolean enforces(CaseLimit kind) {
    return security.enforced().contains(kind);
  }

  /** Returns the DC lines that are dispatched, in all their rows. */
  List<DcLine> dispatchedLines() {
    return enforces(CaseLimit.DCLINES) ? grid.dcLineRows() : List.of();
  }

  boolean runs(DcLine line) {
    return line.inService() && live(line.fromBus()) && live(line.toBus());
  }

  /** Returns the model in which the dispatched DC lines send so much. */
  public BruteForce sending(double[] sentMw) {
    BruteForce moved = new BruteForce(grid, security, snapshot);
    for (int k = 0; k < sentMw.length; k++) {
      DcLine line = grid.dcLineRows().get(k);
      if (runs(line)) {
        moved.moreSentMw[k] = sentMw[k] - line.sentMw();
        moved.demandMw[at(line.fromBus())] += sentMw[k] - line.sentMw();
        moved.demandMw[at(line.toBus())] -= receivedMw(line, sentMw[k]) - line.receivedMw();
      }
    }
    return moved;
  }

  /** Returns what a DC line's second bus gets. Whichever end sends, its share of that is lost. */
  public static double receivedMw(DcLine line, double sentMw) {
    double kept = 1 - line.marginalLoss();
    DoubleUnaryOperator arriving = mw -> mw >= 0 ? mw * kept : mw / kept;
    return line.receivedMw()
        + arriving.applyAsDouble(sentMw)
        - arriving.applyAsDouble(line.sentMw());
  }

  /** Returns the model in which each island's loads share what a dispatch leaves unbalanced. */
  public BruteForce serving(double[] sentMw, double[] generationMw) {
    BruteForce served = sending(sentMw);
    double[] mismatchMw = served.mismatchMw(generationMw);
    int[] buses = Arrays.stream(snapshot.busIds()).map(this::at).toArray();
    double[] loadMw = new double[island.length];
    for (int i = 0; i < buses.length; i++) {
      loadMw[island[buses[i]]] += Math.max(0, snapshot.loadMw()[i]);
    }
    for (int i = 0; i < buses.length; i++) {
      int here = island[buses[i]];
      if (snapshot.loadMw()[i] > 0) {
        served.demandMw[buses[i]] -= mismatchMw[here] * snapshot.loadMw()[i] / loadMw[here];
      }
    }
    return served;
  }

  /** Returns the model in which nothing is drawn but each unit's output, at its own bus. */
  public BruteForce consumingOnTheSpot(double[] generationMw) {
    BruteForce local = new BruteForce(grid, security, snapshot);
    Arrays.fill(local.demandMw, 0);
    System.arraycopy(moreSentMw, 0, local.moreSentMw, 0, moreSentMw.length);
    for (int g = 0; g < generationMw.length; g++) {
      local.demandMw[busOf(g)] += generationMw[g];
    }
    return local;
  }

  /** Returns a unit's offer as the greatest of its blocks' lines, or else its cost in the case. */
  Cost costOf(int g) {
    for (GeneratorOffer offer : snapshot.generatorOffers()) {
      if (offer.generator() == g + 1) {
        List<Cost.Line> lines = new ArrayList<>(List.of(new Cost.Line(offer.price()[0], 0)));
        for (int k = 1; k < offer.price().length; k++) {
          double kinkMw = offer.upToMw()[k - 1];
          lines.add(
              new Cost.Line(
                  offer.price()[k], lines.get(k - 1).at(kinkMw) - offer.price()[k] * kinkMw));
        }
        double atZero = new Cost.PiecewiseLinear(lines).at(0);
        return new Cost.PiecewiseLinear(
            lines.stream().map(it -> new Cost.Line(it.slope(), it.intercept() - atZero)).toList());
      }
    }
    return grid.generators().get(g).cost();
  }

  /** Returns a unit's offer of reserve, or else that of the case. */
  public ReserveOffer reserveOffer(int g) {
    Generator unit = grid.generators().get(g);
    return snapshot.reserveOffers().stream()
        .filter(it -> it.generator() == g + 1)
        .findFirst()
        .orElse(new ReserveOffer(g + 1, unit.maxReserveMw(), unit.reservePrice()));
  }

  /** Returns the zones that are enforced, with the snapshot's requirements. */
  public List<ReserveZone> zones() {
    List<ReserveZone> zones =
        new ArrayList<>(enforces(CaseLimit.RESERVES) ? grid.reserveZones() : List.of());
    snapshot
        .reserveRequirements()
        .forEach(
            it ->
                zones.set(
                    it.zone() - 1,
                    new ReserveZone(it.mw(), zones.get(it.zone() - 1).generators())));
    return zones;
  }

  /** Returns the interfaces that are enforced, with the snapshot's limits. */
  public List<FlowInterface> interfaces() {
    List<FlowInterface> all =
        new ArrayList<>(enforces(CaseLimit.INTERFACES) ? grid.interfaces() : List.of());
    for (InterfaceLimit limit : snapshot.interfaceLimits()) {
      all.replaceAll(
          it ->
              it.id() == limit.interfaceId()
                  ? new FlowInterface(it.id(), it.branches(), limit.minMw(), limit.maxMw())
                  : it);
    }
    return all;
  }

  public static double flowMw(FlowInterface over, double[] flowsMw) {
    return over.branches().stream()
        .mapToDouble(row -> Integer.signum(row) * flowsMw[Math.abs(row) - 1])
        .sum();
  }

  /** Returns whether each unit's reserve is within its offer and its headroom. */
  public boolean canHold(double[] generationMw, double[] reserveMw) {
    return IntStream.range(0, reserveMw.length)
        .allMatch(
            g ->
                reserveMw[g] >= 0
                    && reserveMw[g] <= reserveOffer(g).maxMw()
                    && generationMw[g] + reserveMw[g] <= maxMw[g] + 1e-9);
  }

  private void stopDeadIslands() {
    Set<Integer> alive = new HashSet<>();
    for (int bus = 0; bus < island.length; bus++) {
      if (grid.buses().get(bus).inService()
          && (demandMw[bus] != 0 || grid.buses().get(bus).shuntMw() != 0)) {
        alive.add(island[bus]);
      }
    }
    grid.dcLines().stream()
        .filter(this::runs)
        .forEach(it -> alive.addAll(List.of(island[at(it.fromBus())], island[at(it.toBus())])));
    IntStream.range(0, running.length)
        .filter(g -> minMw[g] < 0)
        .forEach(g -> alive.add(island[busOf(g)]));
    for (int g = 0; g < running.length; g++) {
      if (!alive.isEmpty() && !alive.contains(island[busOf(g)])) {
        running[g] = false;
        minMw[g] = 0;
        maxMw[g] = 0;
        lowMw[g] = 0;
        highMw[g] = 0;
      }
    }
  }

  /** Returns the positions of those of a contingency's buses that are connected to anything. */
  IntStream disconnected(Contingency c) {
    return c.buses().stream()
        .filter(
            bus ->
                Arrays.stream(island).filter(it -> it == island[at(bus)]).count() > 1
                    || grid.dcLines().stream()
                        .anyMatch(it -> runs(it) && (it.fromBus() == bus || it.toBus() == bus)))
        .mapToInt(this::at);
  }

  private boolean trips(Contingency c) {
    return disconnected(c).findAny().isPresent()
        || c.generators().stream().anyMatch(row -> running[row - 1])
        || c.branches().stream().anyMatch(row -> closed(row - 1, Contingency.INTACT));
  }

  private boolean usable(Contingency c) {
    return trips(c) && (security.checksSplits() || Arrays.equals(islands(c), island));
  }

  /** Returns what is left of the grid after a contingency. */
  public Remainder after(Contingency c) {
    return new Remainder(this, c);
  }

  /** Returns the contingencies that could happen and are not checked. */
  public List<Contingency> unchecked() {
    return Stream.concat(asked().filter(c -> !usable(c) || off(c)), security.skipped().stream())
        .filter(this::trips)
        .toList();
  }

  private boolean off(Contingency c) {
    return snapshot.contingenciesOff().contains(c.label());
  }

  /** Returns how many contingencies are unchecked only because they are switched off. */
  public long outagesOff() {
    return asked().filter(c -> usable(c) && off(c)).count();
  }

  int at(int busNumber) {
    return position.get(busNumber);
  }

  int busOf(int unit) {
    return at(grid.generators().get(unit).bus());
  }

  private boolean live(int busNumber) {
    return grid.buses().get(at(busNumber)).inService();
  }

  boolean closed(int l, Contingency c) {
    Branch branch = grid.branches().get(l);
    return (branch.inService() || snapshot.branchesIn().contains(l + 1))
        && live(branch.fromBus())
        && live(branch.toBus())
        && !snapshot.branchesOut().contains(l + 1)
        && !c.branches().contains(l + 1);
  }

  /** Labels each bus with the first bus that it is connected to. */
  int[] islands(Contingency c) {
    int[] label = IntStream.range(0, demandMw.length).toArray();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int l = 0; l < grid.branches().size(); l++) {
        int from = at(grid.branches().get(l).fromBus());
        int to = at(grid.branches().get(l).toBus());
        if (label[from] != label[to] && closed(l, c)) {
          label[from] = Math.min(label[from], label[to]);
          label[to] = label[from];
          changed = true;
        }
      }
    }
    return label;
  }

  public SlowLimits limits() {
    return new SlowLimits(this);
  }

  public double limitMw(int l, Contingency c) {
    return limits().limitMw(l, c);
  }

  /** Returns the contingencies that can be checked. */
  public List<Contingency> contingencies() {
    return cases.subList(1, cases.size());
  }

  /** Returns load minus the nearest that the units can produce, by island label. */
  public double[] imbalancesMw() {
    double[] belowMw = mismatchMw(lowMw);
    double[] aboveMw = mismatchMw(highMw);
    return IntStream.range(0, island.length)
        .mapToDouble(i -> Math.min(0, belowMw[i]) + Math.max(0, aboveMw[i]))
        .toArray();
  }

  /** Returns load minus generation, by island label. */
  public double[] mismatchMw(double[] generationMw) {
    double[] mismatchMw = new double[island.length];
    for (int bus = 0; bus < island.length; bus++) {
      mismatchMw[island[bus]] += grid.buses().get(bus).inService() ? demandMw[bus] : 0;
    }
    for (int g = 0; g < running.length; g++) {
      mismatchMw[island[busOf(g)]] -= generationMw[g];
    }
    return mismatchMw;
  }

  public boolean inRange(double[] generationMw) {
    return IntStream.range(0, running.length)
        .allMatch(g -> generationMw[g] >= lowMw[g] && generationMw[g] <= highMw[g]);
  }

  public double cost(double[] generationMw) {
    return IntStream.range(0, running.length)
        .filter(g -> running[g])
        .mapToDouble(g -> costOf(g).at(generationMw[g]))
        .sum();
  }

  /** Returns the flows of a balanced dispatch after a contingency. */
  public double[] flowsMw(Contingency c, double[] generationMw) {
    int buses = island.length;
    int size = buses + grid.branches().size();
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    Remainder left = after(c);
    double[] known = Arrays.copyOf(left.injectionsMw(generationMw), size);
    for (int l = 0; l < grid.branches().size(); l++) {
      Branch branch = grid.branches().get(l);
      matrix.set(buses + l, buses + l, 1);
      if (left.carries(l)) {
        matrix.set(at(branch.fromBus()), buses + l, 1);
        matrix.set(at(branch.toBus()), buses + l, -1);
        matrix.set(buses + l, at(branch.fromBus()), 1);
        matrix.set(buses + l, at(branch.toBus()), -1);
        matrix.set(buses + l, buses + l, -branch.reactancePu() / grid.baseMva());
        known[buses + l] = Math.toRadians(branch.shiftDeg());
      }
    }
    for (int bus = 0; bus < buses; bus++) {
      if (left.holdsAngle(bus)) {
        Arrays.fill(matrix.data, bus * size, (bus + 1) * size, 0);
        matrix.set(bus, bus, 1);
        known[bus] = 0;
      }
    }
    DMatrixRMaj unknown = new DMatrixRMaj(size, 1);
    CommonOps_DDRM.solve(matrix, new DMatrixRMaj(known), unknown);
    return Arrays.copyOfRange(unknown.data, buses, size);
  }

  /** The worst loading, and each group's worst excess over a limit, and the penalty for those. */
  public record Check(double worstLoading, double[] excessMw, double overloadCost) {
    public double worstExcessMw() {
      return Arrays.stream(excessMw).max().orElse(0);
    }

    public double overloadMw() {
      return Arrays.stream(excessMw).sum();
    }
  }

  /** Checks a balanced dispatch against every contingency. */
  public Check check(double[] generationMw) {
    return limits().check(c -> flowsMw(c, generationMw), generationMw);
  }

  /** Returns the optimum of one program that holds every contingency's network. */
  public Optimum optimum() {
    return WholeProgram.solve(this, List.of(Status.SECURE, Status.OVERLOADED));
  }

  /** Returns the least cost plus penalties, whether or not overloads could be avoided. */
  public double softOptimum() {
    return WholeProgram.solve(this, List.of(Status.OVERLOADED)).objective();
  }

  /**
   * The status, and the least cost with its penalties, which is NaN where unbalanced.
   *
   * @param withinRatings whether every limit without a penalty of its own is kept. The status knows
   *     nothing of the others.
   */
  public record Optimum(Status status, boolean withinRatings, double objective) {}
}
