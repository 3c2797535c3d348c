package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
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
  final boolean[] running;
  final double[] minMw;
  final double[] maxMw;
  final int[] island;
  final List<Contingency> cases = new ArrayList<>();
  private final Snapshot snapshot;
  private final Map<Integer, Integer> position = new HashMap<>();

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
    running = new boolean[grid.generators().size()];
    minMw = new double[running.length];
    maxMw = new double[running.length];
    for (int g = 0; g < running.length; g++) {
      Generator unit = grid.generators().get(g);
      running[g] =
          unit.inService() && live(unit.bus()) && !snapshot.generatorsOut().contains(g + 1);
      GeneratorLimit range = new GeneratorLimit(g + 1, unit.minMw(), unit.maxMw());
      for (GeneratorLimit limit : snapshot.generatorLimits()) {
        range = limit.generator() == g + 1 ? limit : range;
      }
      minMw[g] = running[g] ? range.minMw() : 0;
      maxMw[g] = running[g] ? range.maxMw() : 0;
    }
    island = islands(Contingency.INTACT);
    stopDeadIslands();
    cases.add(Contingency.INTACT);
    security.contingencies().stream().filter(this::usable).forEach(cases::add);
  }

  private void stopDeadIslands() {
    Set<Integer> alive = new HashSet<>();
    for (int bus = 0; bus < island.length; bus++) {
      if (grid.buses().get(bus).inService()
          && (demandMw[bus] != 0 || grid.buses().get(bus).shuntMw() != 0)) {
        alive.add(island[bus]);
      }
    }
    IntStream.range(0, running.length)
        .filter(g -> minMw[g] < 0)
        .forEach(g -> alive.add(island[busOf(g)]));
    for (int g = 0; g < running.length; g++) {
      if (!alive.isEmpty() && !alive.contains(island[busOf(g)])) {
        running[g] = false;
        minMw[g] = 0;
        maxMw[g] = 0;
      }
    }
  }

  private boolean trips(Contingency c) {
    return c.generators().stream().anyMatch(row -> running[row - 1])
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
    return Stream.concat(
            security.contingencies().stream().filter(c -> !usable(c)), security.skipped().stream())
        .filter(this::trips)
        .toList();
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
    return branch.inService()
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

  double limitMw(int l, Contingency c) {
    Branch branch = grid.branches().get(l);
    return c == Contingency.INTACT ? branch.ratingMw() : security.emergencyRating().limitMw(branch);
  }

  /** Returns the contingencies that can be checked. */
  public List<Contingency> contingencies() {
    return cases.subList(1, cases.size());
  }

  /** Returns load minus the nearest that the units can produce, by island label. */
  public double[] imbalancesMw() {
    double[] belowMw = mismatchMw(minMw);
    double[] aboveMw = mismatchMw(maxMw);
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
        .allMatch(g -> generationMw[g] >= minMw[g] && generationMw[g] <= maxMw[g]);
  }

  public double cost(double[] generationMw) {
    return IntStream.range(0, running.length)
        .filter(g -> running[g])
        .mapToDouble(g -> grid.generators().get(g).cost().at(generationMw[g]))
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

  /** The worst loading, and each branch's worst excess over a limit. */
  public record Check(double worstLoading, double[] excessMw) {
    public double worstExcessMw() {
      return Arrays.stream(excessMw).max().orElse(0);
    }

    public double overloadMw() {
      return Arrays.stream(excessMw).sum();
    }
  }

  /** Checks a balanced dispatch against every contingency. */
  public Check check(double[] generationMw) {
    double worstLoading = 0;
    double[] excessMw = new double[grid.branches().size()];
    for (Contingency c : cases) {
      double[] flowsMw = flowsMw(c, generationMw);
      for (int l = 0; l < flowsMw.length; l++) {
        worstLoading = Math.max(worstLoading, Math.abs(flowsMw[l]) / limitMw(l, c));
        excessMw[l] = Math.max(excessMw[l], Math.abs(flowsMw[l]) - limitMw(l, c));
      }
    }
    return new Check(worstLoading, excessMw);
  }

  /** Returns the optimum of one program that holds every contingency's network. */
  public Optimum optimum() {
    return WholeProgram.solve(this);
  }

  /** The status and the least cost, with the penalty where overloaded. NaN where unbalanced. */
  public record Optimum(Status status, boolean withinRatings, double objective) {}
}
