package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * {@link BruteForce} with losses and measured flows, all of which it takes for true. It uses no
 * outage factors: a bias is power that enters at its branch's first bus and leaves at the second,
 * and has to find another way when the branch trips.
 */
public final class CorrectedGrid {
  final BruteForce model;

  /** By branch, per MW. It is 0 for an open one, and in an island in which nothing runs. */
  final double[] resistance;

  final double[] biasMw;

  CorrectedGrid(BruteForce model) {
    this.model = model;
    resistance = new double[model.grid.branches().size()];
    biasMw = new double[resistance.length];
  }

  public CorrectedGrid(Grid grid, Security security, Snapshot snapshot, boolean losses) {
    this(new BruteForce(grid, security, derated(new BruteForce(grid, security, snapshot))));
    for (int l = 0; l < resistance.length && losses; l++) {
      double pu = Math.max(0, grid.branches().get(l).resistancePu().orElseThrow());
      resistance[l] = live(l) ? pu / grid.baseMva() : 0;
    }
    // Each pass moves the biases by what the flows at the first buses still miss.
    double missedMw = snapshot.branchFlows().size();
    for (int pass = 0; missedMw > 1e-8; pass++) {
      assertThat(pass).as("passes for the biases").isLessThan(500);
      missedMw = 0;
      double[] firstBusMw = measured().firstBusMw();
      for (BranchFlow flow : snapshot.branchFlows()) {
        double mw = flow.mw() - firstBusMw[flow.branch() - 1];
        biasMw[flow.branch() - 1] += mw;
        missedMw += Math.abs(mw);
      }
    }
  }

  /** Returns whether a branch is closed, in an island in which a unit or a DC line runs. */
  private boolean live(int l) {
    return closed(l) && hasPower(at(model.grid.branches().get(l).fromBus()));
  }

  /** Returns whether anything runs in the island of the bus at a position. */
  public boolean hasPower(int position) {
    IntStream units =
        IntStream.range(0, model.running.length).filter(g -> model.running[g]).map(model::busOf);
    IntStream ends =
        model.grid.dcLines().stream()
            .filter(model::runs)
            .flatMapToInt(it -> IntStream.of(at(it.fromBus()), at(it.toBus())));
    return IntStream.concat(units, ends)
        .anyMatch(bus -> model.island[bus] == model.island[position]);
  }

  /** Returns whether a live branch's island has a load to take the mismatch of measured outputs. */
  boolean measurable(int l) {
    double[] shares = loadShares();
    int island = model.island[at(model.grid.branches().get(l).fromBus())];
    return live(l)
        && IntStream.range(0, shares.length)
            .anyMatch(bus -> shares[bus] > 0 && model.island[bus] == island);
  }

  /** Lowers the ratings so that, with their shares, they are what the measured Mvar leave. */
  static Snapshot derated(BruteForce plain) {
    Map<Integer, BranchRating> ratings = new TreeMap<>();
    plain.snapshot.branchRatings().forEach(it -> ratings.put(it.branch(), it));
    for (BranchFlow flow : plain.snapshot.branchFlows()) {
      ToDoubleFunction<Contingency> leftMw =
          c ->
              Math.sqrt(
                      Math.pow(plain.limitMw(flow.branch() - 1, c), 2) - flow.mvar() * flow.mvar())
                  / plain.limits().share(flow.branch() - 1);
      ratings.put(
          flow.branch(),
          new BranchRating(
              flow.branch(),
              leftMw.applyAsDouble(Contingency.INTACT),
              leftMw.applyAsDouble(Contingency.ofBranch(1))));
    }
    return plain.snapshot.withBranchRatings(List.copyOf(ratings.values()));
  }

  /** Returns the model without losses or biases, whose ratings the measured Mvar have lowered. */
  public BruteForce plain() {
    return model;
  }

  public double biasMw(int l) {
    return biasMw[l];
  }

  public double resistancePerMw(int l) {
    return resistance[l];
  }

  public boolean closed(int l) {
    return model.closed(l, Contingency.INTACT);
  }

  /** Returns a bus's position in the case. */
  public int at(int busNumber) {
    return model.at(busNumber);
  }

  /** Returns 1 at a branch's first bus, −1 at its second, and 0 elsewhere. */
  int incidence(int l, int bus) {
    Branch branch = model.grid.branches().get(l);
    return at(branch.fromBus()) == bus ? 1 : at(branch.toBus()) == bus ? -1 : 0;
  }

  /** Returns the grid at the measured outputs, whose mismatch the loads share. */
  public Loaded measured() {
    BruteForce base = model.sending(new double[0]);
    double[] givenMw =
        new BruteForce(model.grid, model.security, model.snapshot.withGeneratorTargets(List.of()))
            .minMw;
    model.snapshot.generatorOutputs().forEach(it -> givenMw[it.generator() - 1] = it.mw());
    for (int g = 0; g < givenMw.length; g++) {
      base.demandMw[model.busOf(g)] -= givenMw[g];
    }
    return new Loaded(base, new double[givenMw.length], loadShares());
  }

  /** Returns the grid at a result's set-points, whose mismatch the loads share. */
  public Loaded at(Result result) {
    return new Loaded(model.sending(result.dcLinesMw()), result.generationMw(), loadShares());
  }

  /** Returns the grid at a later interval's set-points. */
  Loaded at(double[] sentMw, double[] generationMw) {
    return new Loaded(model.sending(sentMw), generationMw, imbalanceShares());
  }

  /** Returns the loads' shares. In an island that has none, the reference bus stands in. */
  double[] imbalanceShares() {
    double[] shares = loadShares();
    Remainder intact = model.after(Contingency.INTACT);
    for (int island : intact.islands().toArray()) {
      if (IntStream.range(0, shares.length)
          .noneMatch(bus -> model.island[bus] == island && shares[bus] > 0)) {
        shares[intact.slackBus(island)] = 1;
      }
    }
    return shares;
  }

  /** Returns the grid when a bus draws more, and the reference buses supply all that this takes. */
  public Loaded drawing(Result result, int bus, double moreMw) {
    BruteForce base = model.sending(result.dcLinesMw());
    base.demandMw[bus] += moreMw;
    double[] shares = new double[model.island.length];
    result.islands().forEach(it -> shares[at(it.referenceBus())] = 1);
    return new Loaded(base, result.generationMw(), shares);
  }

  /** Returns a result's entry for the island of the bus at a position. */
  public IslandBalance islandOf(Result result, int bus) {
    return result.islands().stream()
        .filter(it -> model.island[at(it.referenceBus())] == model.island[bus])
        .findFirst()
        .orElseThrow();
  }

  /** Returns what flows after a contingency if each unit's output is consumed at its own bus. */
  public double[] unpaidMw(Contingency c, Result result) {
    BruteForce local = model.sending(result.dcLinesMw()).consumingOnTheSpot(result.generationMw());
    return flowsMw(local, c, result.generationMw());
  }

  private double[] loadShares() {
    double[] shares = new double[model.island.length];
    double[] islandMw = new double[shares.length];
    for (int i = 0; i < model.snapshot.busIds().length; i++) {
      int bus = at(model.snapshot.busIds()[i]);
      shares[bus] = Math.max(0, model.snapshot.loadMw()[i]);
      islandMw[model.island[bus]] += shares[bus];
    }
    Arrays.setAll(shares, bus -> shares[bus] > 0 ? shares[bus] / islandMw[model.island[bus]] : 0);
    return shares;
  }

  private double[] flowsMw(BruteForce drawing, Contingency c, double[] generationMw) {
    Remainder left = drawing.after(c);
    double[] demandMw = drawing.demandMw.clone();
    for (int l = 0; l < biasMw.length; l++) {
      if (!left.carries(l)) {
        Branch branch = model.grid.branches().get(l);
        drawing.demandMw[at(branch.fromBus())] -= biasMw[l];
        drawing.demandMw[at(branch.toBus())] += biasMw[l];
      }
    }
    double[] flowsMw = drawing.flowsMw(c, generationMw);
    System.arraycopy(demandMw, 0, drawing.demandMw, 0, demandMw.length);
    Arrays.setAll(flowsMw, l -> flowsMw[l] + (left.carries(l) ? biasMw[l] : 0));
    return flowsMw;
  }

  /** The grid at some outputs, once its losses have settled. */
  public final class Loaded {
    private final BruteForce drawing;
    private final double[] generationMw;
    private double[] intactMw = new double[resistance.length];
    private double[] mismatchMw;

    /** Takes each bus's share of its island's mismatch. */
    private Loaded(BruteForce drawing, double[] generationMw, double[] shares) {
      this.drawing = drawing;
      this.generationMw = generationMw;
      double[] demandMw = drawing.demandMw.clone();
      boolean settled = false;
      for (int sweep = 0; !settled; sweep++) {
        assertThat(sweep).as("sweeps for the losses").isLessThan(500);
        System.arraycopy(demandMw, 0, drawing.demandMw, 0, demandMw.length);
        for (int l = 0; l < resistance.length; l++) {
          Branch branch = model.grid.branches().get(l);
          drawing.demandMw[at(branch.fromBus())] += lossMw(l) / 2;
          drawing.demandMw[at(branch.toBus())] += lossMw(l) / 2;
        }
        mismatchMw = drawing.mismatchMw(generationMw);
        for (int bus = 0; bus < shares.length; bus++) {
          drawing.demandMw[bus] -= shares[bus] * mismatchMw[model.island[bus]];
        }
        double[] lastMw = intactMw;
        intactMw = flowsMw(Contingency.INTACT);
        settled =
            IntStream.range(0, lastMw.length)
                .allMatch(l -> resistance[l] == 0 || Math.abs(intactMw[l] - lastMw[l]) < 1e-10);
      }
    }

    private double lossMw(int l) {
      return resistance[l] * intactMw[l] * intactMw[l];
    }

    public double lossesMw() {
      return IntStream.range(0, resistance.length).mapToDouble(this::lossMw).sum();
    }

    /** Returns the load and losses less the generation of a bus's island. */
    public double imbalanceMw(int busNumber) {
      return mismatchMw[model.island[at(busNumber)]];
    }

    /** Returns the sum of the islands' shortages, or with a sign of −1 of their surpluses. */
    double imbalancesMw(int sign) {
      return Arrays.stream(mismatchMw).map(mw -> Math.max(0, sign * mw)).sum();
    }

    /** Returns false if an island misses the balance of 0.001 MW, with no load to share it. */
    public boolean shared() {
      return Arrays.stream(drawing.mismatchMw(generationMw)).allMatch(mw -> Math.abs(mw) < 1e-3);
    }

    /** Returns the flows at the middle of the branches. */
    public double[] flowsMw(Contingency c) {
      return CorrectedGrid.this.flowsMw(drawing, c, generationMw);
    }

    /** Returns the intact flows at the first buses. */
    public double[] firstBusMw() {
      return IntStream.range(0, intactMw.length)
          .mapToDouble(l -> intactMw[l] + lossMw(l) / 2)
          .toArray();
    }

    public BruteForce.Check check() {
      return drawing.limits().check(this::flowsMw, generationMw);
    }

    /** Returns whether the units that each contingency leaves are large enough. */
    public boolean covered() {
      return drawing.contingencies().stream().allMatch(c -> drawing.after(c).shortMw() <= 1e-4);
    }
  }

  /**
   * The optimum where a branch may lose more than r · flow², which is a convex problem.
   *
   * @param objective the cost with its penalties, or infinity if nothing is feasible
   * @param attained whether no branch does so, which makes it the true optimum
   */
  public record LowerBound(double objective, boolean attained) {}

  /** Returns that optimum, with limits that are kept, or that may be passed at their penalty. */
  public LowerBound lowerBound(boolean soft) {
    return WholeProgram.forEachWay(
            this,
            soft,
            program -> {
              double least = program.minimum();
              return new LowerBound(least, Double.isFinite(least) && program.burntMw() < 1e-6);
            })
        .stream()
        .min(Comparator.comparingDouble(LowerBound::objective))
        .orElseThrow();
  }
}
