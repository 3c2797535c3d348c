package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.ReserveZone;

/** The textbook formulation: angles and flows of every contingency as variables of one LP. */
final class WholeProgram {
  private static final double FAR = Double.POSITIVE_INFINITY;

  /** No angle or flow comes near this. HiGHS proves infeasibility more surely with bounds. */
  private static final double WIDE = 1e6;

  private final BruteForce model;
  private final CorrectedGrid corrected;
  private final SlowLimits limits;
  final Highs highs;
  final RowBatch rows = new RowBatch();
  final int units;

  /** The first column of the set-points, which is 0 unless an earlier interval has columns. */
  final int first;

  final int setPoints;

  /** The first column of the set-points' costs. */
  private final int costs;

  /** The first column of the shortages, by island label. The surpluses follow. */
  final int shortages;

  private final Weights weights;
  private final double[] imbalanceShares;

  /** By DC line: the column of what it sends forward, before that of what it sends back, or 0. */
  final int[] splits;

  /** The first column of the losses. Each is held above tangents of r · flow². */
  private final int losses;

  private int intactFlows;
  private final int overloads;
  private final int overloadCount;

  /** The DC lines follow the units, among the set-points and among their costs. */
  private final List<DcLine> lines;

  /** The price of each column that stands for reserve, or for its lack. */
  private final Map<Integer, Double> reservePrices = new HashMap<>();

  /** The column of each unit's reserve, by its row. */
  final Map<Integer, Integer> columnOfRow = new HashMap<>();

  /** The lines that are held to reverse, as bits. The other lossy ones are held to forward. */
  private final int reversed;

  /**
   * How an interval counts.
   *
   * @param balancePenalty the price of an imbalance, or 0 if there may be none
   * @param bothWays whether a lossy DC line may send both ways at once
   */
  record Weights(double hours, boolean soft, double balancePenalty, boolean bothWays) {}

  private WholeProgram(CorrectedGrid corrected, Highs highs, boolean soft, int reversed) {
    this(corrected, highs, new Weights(1, soft, 0, false), reversed);
  }

  WholeProgram(CorrectedGrid corrected, Highs highs, Weights weights, int reversed) {
    this.weights = weights;
    this.corrected = corrected;
    model = corrected.model;
    limits = model.limits();
    this.highs = highs;
    imbalanceShares = corrected.imbalanceShares();
    this.reversed = reversed;
    units = model.running.length;
    lines = model.dispatchedLines();
    setPoints = units + lines.size();
    first = highs.addColumns(new double[units], model.lowMw, model.highMw);
    for (int k = 0; k < lines.size(); k++) {
      DcLine it = lines.get(k);
      boolean held = !weights.bothWays && (twoWayLines(model) >> k & 1) == 1;
      highs.addColumns(
          1,
          0,
          !model.runs(it) || (held && way(k) > 0) ? 0 : it.minMw(),
          !model.runs(it) || way(k) < 0 ? 0 : it.maxMw());
    }
    splits = new int[lines.size()];
    for (int k = 0; k < lines.size() && weights.bothWays; k++) {
      if ((twoWayLines(model) >> k & 1) == 1) {
        splits[k] = split(units + k, lines.get(k).minMw(), lines.get(k).maxMw());
      }
    }
    costs = highs.addColumns(setPoints, weights.hours, -FAR, FAR);
    shortages =
        highs.addColumns(
            2 * model.island.length,
            weights.hours * weights.balancePenalty,
            0,
            weights.balancePenalty > 0 ? WIDE : 0);
    overloadCount = limits.groups();
    overloads =
        highs.addColumns(
            IntStream.range(0, overloadCount)
                .mapToDouble(i -> weights.hours * limits.penalty(i))
                .toArray(),
            new double[overloadCount],
            IntStream.range(0, overloadCount)
                .mapToDouble(i -> weights.soft || limits.ownPenalty(i) != null ? FAR : 0)
                .toArray());
    double[] none = new double[corrected.resistance.length];
    losses =
        highs.addColumns(
            none, none, Arrays.stream(corrected.resistance).map(r -> r > 0 ? WIDE : 0).toArray());
    addReserves();
    model.cases.forEach(this::addNetwork);
    for (int g = 0; g < setPoints; g++) {
      addTangent(g, g < units ? model.minMw[g] : 0);
    }
  }

  /** Adds a set-point's positive part and its negative part, and returns the first's column. */
  int split(int g, double minMw, double maxMw) {
    int column = highs.addColumns(new double[2], new double[2], new double[] {maxMw, -minMw});
    rows.row(0, 0);
    rows.entry(first + g, -1);
    rows.entry(column, 1);
    rows.entry(column + 1, -1);
    return column;
  }

  /** Tries the statuses in turn. */
  static BruteForce.Optimum solve(BruteForce model, List<Status> statuses) {
    var unbalanced = new BruteForce.Optimum(Status.UNBALANCED, false, Double.NaN);
    if (model.dispatchedLines().isEmpty()
        && Arrays.stream(model.imbalancesMw()).anyMatch(mw -> Math.abs(mw) > 1e-6)) {
      return unbalanced;
    }
    int twoWay = twoWayLines(model);
    for (Status status : statuses) {
      var best =
          IntStream.rangeClosed(0, twoWay)
              .filter(reversed -> (reversed & ~twoWay) == 0)
              .mapToObj(reversed -> solve(model, status, reversed))
              .min(Comparator.comparingDouble(BruteForce.Optimum::objective))
              .orElseThrow();
      if (best.objective() < FAR) {
        return best;
      }
    }
    assertThat(model.dispatchedLines())
        .as("what can make the soft program infeasible")
        .isNotEmpty();
    return unbalanced;
  }

  private static BruteForce.Optimum solve(BruteForce model, Status status, int reversed) {
    try (Highs highs = Highs.borrow()) {
      double objective =
          new WholeProgram(new CorrectedGrid(model), highs, status == Status.OVERLOADED, reversed)
              .minimum();
      if (objective == FAR) {
        return new BruteForce.Optimum(Status.UNBALANCED, false, FAR);
      }
      BruteForce sent =
          model.sending(
              Arrays.copyOfRange(
                  highs.answer().columnValues(),
                  model.running.length,
                  model.running.length + model.dispatchedLines().size()));
      boolean covered = model.cases.stream().allMatch(c -> sent.after(c).shortMw() <= 1e-4);
      return new BruteForce.Optimum(
          covered ? status : Status.OVERLOADED, status == Status.SECURE, objective);
    }
  }

  /** Asks a question of the program for each choice of the DC lines' ways. */
  static <T> List<T> forEachWay(
      CorrectedGrid corrected, boolean soft, Function<WholeProgram, T> question) {
    int twoWay = twoWayLines(corrected.model);
    return IntStream.rangeClosed(0, twoWay)
        .filter(reversed -> (reversed & ~twoWay) == 0)
        .mapToObj(
            reversed -> {
              try (Highs highs = Highs.borrow()) {
                return question.apply(new WholeProgram(corrected, highs, soft, reversed));
              }
            })
        .toList();
  }

  /** Returns, as bits, the lossy lines that can send either way. Every choice of ways is tried. */
  private static int twoWayLines(BruteForce model) {
    List<DcLine> lines = model.dispatchedLines();
    return IntStream.range(0, lines.size())
        .filter(k -> model.runs(lines.get(k)) && lines.get(k).marginalLoss() != 0)
        .filter(k -> lines.get(k).minMw() < 0)
        .map(k -> 1 << k)
        .sum();
  }

  private int way(int line) {
    return (reversed >> line & 1) == 1 ? -1 : 1;
  }

  /** Returns the least cost with its penalties, or infinity if nothing is feasible. */
  double minimum() {
    double[] x;
    do {
      highs.addRows(rows);
      Highs.ModelStatus outcome = highs.run();
      if (outcome == Highs.ModelStatus.INFEASIBLE) {
        return FAR;
      }
      assertThat(outcome).isEqualTo(Highs.ModelStatus.OPTIMAL);
      x = highs.answer().columnValues();
      addTangents(x);
      for (int l = 0; l < corrected.resistance.length; l++) {
        if (burntMw(l, x) < -2e-7) {
          double slope = 2 * corrected.resistance[l] * x[intactFlows + l];
          rows.row(-slope * x[intactFlows + l] / 2, FAR);
          rows.entry(losses + l, 1);
          rows.entry(intactFlows + l, -slope);
        }
      }
    } while (!rows.isEmpty());
    return perHour(x);
  }

  /** Cuts off a solution that lies below a cost's curve. */
  void addTangents(double[] x) {
    for (int g = 0; g < setPoints; g++) {
      if (cost(g).at(x[first + g]) > x[costs + g] + 1e-6) {
        addTangent(g, x[first + g]);
      }
    }
  }

  /** Returns the part of a solution's cost in $/h that is the penalty for a lack of reserve. */
  double reserveShortCost(double[] x) {
    return reservePrices.entrySet().stream()
        .filter(it -> !columnOfRow.containsValue(it.getKey()))
        .mapToDouble(it -> it.getValue() * x[it.getKey()])
        .sum();
  }

  /** Returns a solution's cost with its penalties, in $/h. */
  double perHour(double[] x) {
    double sum =
        IntStream.range(0, overloadCount)
                .mapToDouble(i -> limits.penalty(i) * x[overloads + i])
                .sum()
            + weights.balancePenalty * Arrays.stream(x, shortages, overloads).sum();
    for (int g = 0; g < setPoints; g++) {
      sum += cost(g).at(x[first + g]);
    }
    for (var column : reservePrices.entrySet()) {
      sum += column.getValue() * x[column.getKey()];
    }
    return sum;
  }

  private double burntMw(int l, double[] x) {
    return x[losses + l] - corrected.resistance[l] * x[intactFlows + l] * x[intactFlows + l];
  }

  /** Returns the most that a branch of the optimum loses beyond r · flow². */
  double burntMw() {
    double[] x = highs.answer().columnValues();
    return IntStream.range(0, corrected.resistance.length)
        .mapToDouble(l -> burntMw(l, x))
        .max()
        .orElse(0);
  }

  /** Returns the price of each column that the objective counts. */
  Map<Integer, Double> prices() {
    Map<Integer, Double> prices = new TreeMap<>(reservePrices);
    IntStream.range(0, setPoints).forEach(g -> prices.put(costs + g, 1.0));
    IntStream.range(shortages, overloads).forEach(i -> prices.put(i, weights.balancePenalty));
    IntStream.range(0, overloadCount).forEach(i -> prices.put(overloads + i, limits.penalty(i)));
    prices.replaceAll((column, price) -> weights.hours * price);
    return prices;
  }

  Cost cost(int g) {
    Cost free = new Cost.Polynomial(0, 0, 0);
    if (g >= units) {
      return model.runs(lines.get(g - units)) ? lines.get(g - units).cost() : free;
    }
    return model.running[g] ? model.costOf(g) : free;
  }

  void addTangent(int g, double mw) {
    double slope = cost(g).marginalAt(mw);
    rows.row(cost(g).at(mw) - slope * mw, FAR);
    rows.entry(costs + g, 1);
    rows.entry(first + g, -slope);
  }

  private void addReserves() {
    for (int row :
        model.zones().stream().flatMap(it -> it.generators().stream()).distinct().toList()) {
      ReserveOffer offer = model.reserveOffer(row - 1);
      columnOfRow.put(row, addReserveColumn(offer.price(), offer.maxMw()));
      rows.row(-FAR, model.maxMw[row - 1]);
      rows.entry(first + row - 1, 1);
      rows.entry(columnOfRow.get(row), 1);
    }
    for (ReserveZone zone : model.zones()) {
      rows.row(zone.requiredMw(), FAR);
      rows.entry(addReserveColumn(model.security.reservePenalty(), FAR), 1);
      zone.generators().forEach(row -> rows.entry(columnOfRow.get(row), 1));
    }
  }

  private int addReserveColumn(double price, double mostMw) {
    int column = highs.addColumns(1, weights.hours * price, 0, mostMw);
    reservePrices.put(column, price);
    return column;
  }

  private void addIntactLimits(int angles, int flows) {
    List<Branch> branches = model.grid.branches();
    for (int l = 0; l < branches.size(); l++) {
      Branch it = branches.get(l);
      double size = Math.abs(it.reactancePu());
      for (int sign : limits.limitsAngle(l) ? new int[] {1, -1} : new int[0]) {
        rows.row(
            -FAR,
            Math.toRadians(sign > 0 ? it.maxAngleDeg() : -it.minAngleDeg())
                    * model.grid.baseMva()
                    / size
                - sign * Math.signum(it.reactancePu()) * corrected.biasMw[l]);
        rows.entry(angles + model.at(it.fromBus()), sign / size);
        rows.entry(angles + model.at(it.toBus()), -sign / size);
        rows.entry(overloads + l, -1);
      }
    }
    int overload = overloads + branches.size();
    for (FlowInterface it : model.interfaces()) {
      for (int sign : new int[] {1, -1}) {
        rows.row(-FAR, sign > 0 ? it.maxMw() : -it.minMw());
        it.branches().stream()
            .filter(row -> model.closed(Math.abs(row) - 1, Contingency.INTACT))
            .forEach(row -> rows.entry(flows + Math.abs(row) - 1, sign * Integer.signum(row)));
        rows.entry(overload, -1);
      }
      overload++;
    }
    for (NamedConstraint it : limits.constraints()) {
      rows.row(-FAR, it.maxMw());
      for (int i = 0; i < it.branches().length; i++) {
        int l = it.branches()[i] - 1;
        rows.entry(flows + l, model.closed(l, Contingency.INTACT) ? it.branchFactors()[i] : 0);
      }
      for (int i = 0; i < it.generators().length; i++) {
        rows.entry(first + it.generators()[i] - 1, it.generatorFactors()[i]);
      }
      rows.entry(overload++, -1);
    }
  }

  private void addNetwork(Contingency c) {
    List<Branch> branches = model.grid.branches();
    int angles = highs.addColumns(model.island.length, 0, -WIDE, WIDE);
    int flows = highs.addColumns(branches.size(), 0, -WIDE, WIDE);
    // What the units of each island pick up, in the column of the bus that labels it.
    int deficits =
        highs.addColumns(
            model.island.length,
            0,
            c == Contingency.INTACT ? 0 : -WIDE,
            c == Contingency.INTACT ? 0 : WIDE);
    if (c == Contingency.INTACT) {
      intactFlows = flows;
      addIntactLimits(angles, flows);
    }
    Remainder left = model.after(c);
    for (int bus = 0; bus < model.island.length; bus++) {
      if (left.keeps(bus)) {
        addBalance(left, bus, flows);
        rows.entry(deficits + model.island[bus], left.shareAt(bus));
      }
      if (left.holdsAngle(bus)) {
        rows.row(0, 0);
        rows.entry(angles + bus, 1);
      }
    }
    for (int l = 0; l < branches.size(); l++) {
      if (!left.carries(l)) {
        continue;
      }
      Branch branch = branches.get(l);
      double shift =
          Math.toRadians(branch.shiftDeg()) * model.grid.baseMva()
              - branch.reactancePu() * corrected.biasMw[l];
      rows.row(shift, shift);
      rows.entry(angles + model.at(branch.fromBus()), 1);
      rows.entry(angles + model.at(branch.toBus()), -1);
      rows.entry(flows + l, -branch.reactancePu());
      for (int sign : new int[] {1, -1}) {
        rows.row(-FAR, model.limitMw(l, c));
        rows.entry(flows + l, sign);
        rows.entry(overloads + l, -1);
      }
    }
  }

  private void addBalance(Remainder left, int bus, int flows) {
    double[] share = new double[lines.size()];
    double demandMw = left.demandMw(bus);
    for (int k = 0; k < share.length; k++) {
      DcLine it = lines.get(k);
      if (left.runs(it) && model.at(it.toBus()) == bus) {
        share[k] += way(k) * (BruteForce.receivedMw(it, way(k)) - BruteForce.receivedMw(it, 0));
        demandMw += it.receivedMw() - BruteForce.receivedMw(it, 0);
      }
      if (left.runs(it) && model.at(it.fromBus()) == bus) {
        share[k] -= 1;
        demandMw -= it.sentMw();
      }
    }
    for (int l = 0; l < corrected.biasMw.length; l++) {
      demandMw -= corrected.incidence(l, bus) * corrected.biasMw[l];
    }
    rows.row(demandMw, demandMw);
    for (int k = 0; k < share.length; k++) {
      rows.entry(first + units + k, share[k]);
      DcLine it = lines.get(k);
      if (splits[k] > 0 && left.runs(it) && model.at(it.toBus()) == bus) {
        double kept = 1 - it.marginalLoss();
        rows.entry(splits[k] + 1, kept - 1 / kept);
      }
    }
    if (weights.balancePenalty > 0) {
      rows.entry(shortages + model.island[bus], imbalanceShares[bus]);
      rows.entry(shortages + model.island.length + model.island[bus], -imbalanceShares[bus]);
    }
    for (int g = 0; g < units; g++) {
      rows.entry(first + g, model.busOf(g) == bus && left.survives(g) ? 1 : 0);
    }
    for (int l = 0; l < model.grid.branches().size(); l++) {
      rows.entry(flows + l, left.carries(l) ? -corrected.incidence(l, bus) : 0);
      rows.entry(losses + l, -0.5 * Math.abs(corrected.incidence(l, bus)));
    }
  }
}
