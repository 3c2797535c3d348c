package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_PRICE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.MeritOrder;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Segments;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * A price μ ≥ 0 on each of some limits, and what follows from it by weak duality. For any price λ
 * of each balance, no secure dispatch costs less than
 *
 * <pre>  min over the variables' ranges of  cost(p) + Σ μ · excess(p) + Σ λ · (supply − Σ p),</pre>
 *
 * which falls apart into one closed form for each segment, or for each pair that shares a width. If
 * no group's prices add up to more than its penalty, the same bounds cost plus penalty. Without the
 * costs, a positive value proves that no dispatch is secure. How the prices were found does not
 * matter to the proof.
 */
public final class Multipliers {

  private final TopologyModel topologyModel;
  private final List<Row> rows;
  private final double[] shadowPrices;

  /** By variable. */
  private final double[] congestion;

  /** By bus: what losses add to its price, or nothing where they do not count. */
  private double[] lossCosts = {};

  /** By zone: the price of reserve at which a bound is sought, where none is given. */
  private final double[] reservePrices;

  // Supply curves under the case's own limits, built when first needed.
  private volatile @Nullable MeritOrder withCosts;
  private volatile @Nullable MeritOrder withoutCosts;

  private Multipliers(TopologyModel topologyModel, List<Row> rows, double[] shadowPrices) {
    this(topologyModel, rows, shadowPrices, new double[topologyModel.variables().zones().size()]);
  }

  private Multipliers(
      TopologyModel topologyModel, List<Row> rows, double[] shadowPrices, double[] reservePrices) {
    this.reservePrices = reservePrices;
    this.topologyModel = topologyModel;
    this.rows = rows;
    this.shadowPrices = shadowPrices;
    congestion = Row.congestion(rows, shadowPrices, topologyModel.variables().count());
  }

  /** Returns no price on any limit. The bound is then the cost of the merit order. */
  static Multipliers none(TopologyModel topologyModel) {
    return new Multipliers(topologyModel, List.of(), new double[0]);
  }

  /** Returns a price of 1 $/MWh on one limit, whatever its penalty. */
  static Multipliers one(TopologyModel topologyModel, Row row) {
    return new Multipliers(topologyModel, List.of(row), new double[] {1});
  }

  /** Collects a solver's prices, and makes them fit for a proof whatever its rounding. */
  public static final class Builder {
    private final List<Row> rows = new ArrayList<>();
    private double[] prices = new double[8];

    public void add(Row row, double price) {
      if (price > LEAST_PRICE) {
        if (rows.size() == prices.length) {
          prices = Arrays.copyOf(prices, 2 * prices.length);
        }
        prices[rows.size()] = price;
        rows.add(row);
      }
    }

    /** Scales down the prices of each group that add up to more than they may. */
    public Multipliers build(TopologyModel topologyModel, Enforcement limits) {
      int groups = 0;
      double leastCap = Double.POSITIVE_INFINITY;
      for (Row row : rows) {
        groups = Math.max(groups, row.key().group() + 1);
        leastCap = Math.min(leastCap, limits.mostPrice(row.penalty(), row.isSoft()));
      }
      if (Vectors.sum(prices, rows.size()) > leastCap) {
        double[] byGroup = new double[groups];
        for (int r = 0; r < rows.size(); r++) {
          byGroup[rows.get(r).key().group()] += prices[r];
        }
        for (int r = 0; r < rows.size(); r++) {
          Row row = rows.get(r);
          prices[r] *=
              Math.min(
                  1, limits.mostPrice(row.penalty(), row.isSoft()) / byGroup[row.key().group()]);
        }
      }
      return new Multipliers(topologyModel, rows, prices);
    }
  }

  /**
   * Returns the same prices on the same limits, as a topology with another pick-up or other limits
   * has them. Those that it has lifted lose their prices, and those that it has made soft keep
   * within their penalties.
   */
  Multipliers under(TopologyModel other) {
    Builder own = new Builder();
    for (int r = 0; r < rows.size(); r++) {
      if (!(rows.get(r) instanceof FlowRow it)) {
        own.add(rows.get(r), shadowPrices[r]);
      } else if (other.limits(it)) {
        own.add(other.own(it), shadowPrices[r]);
      }
    }
    Multipliers kept = own.build(other, Enforcement.HARD);
    System.arraycopy(reservePrices, 0, kept.reservePrices, 0, reservePrices.length);
    return kept;
  }

  /**
   * Returns the same prices, which seek their bounds at the zones' prices among those of the
   * balances.
   */
  Multipliers withReservesAt(double[] balancePrices) {
    return new Multipliers(
        topologyModel,
        rows,
        shadowPrices,
        topologyModel.variables().zoneBalances.of(balancePrices));
  }

  /**
   * Returns the same prices for the problem with linearised losses, which add so much to each bus's
   * price.
   */
  public Multipliers withLosses(double[] byBus) {
    var lossy = new Multipliers(topologyModel, rows, shadowPrices);
    lossy.lossCosts = byBus;
    double[] earned = topologyModel.network().wiring().atInjections(byBus);
    Vectors.addScaled(lossy.congestion, -1, earned, earned.length);
    return lossy;
  }

  /** Returns the same prices, scaled down in each group where they pass its penalty. */
  Multipliers withinPenalties() {
    Builder prices = new Builder();
    for (int r = 0; r < rows.size(); r++) {
      prices.add(rows.get(r), shadowPrices[r]);
    }
    return prices.build(topologyModel, Enforcement.SOFT);
  }

  /** Returns what losses add to each bus's price, or nothing where they do not count. */
  public double[] lossCosts() {
    return lossCosts;
  }

  double sum() {
    return Vectors.sum(shadowPrices, rows.size());
  }

  /** Returns whether any limit or zone has a price. */
  boolean pricesAnything() {
    return !rows.isEmpty() || Vectors.largest(reservePrices, reservePrices.length) > 0;
  }

  public List<Row> rows() {
    return rows;
  }

  public double shadowPrice(int row) {
    return shadowPrices[row];
  }

  /**
   * Returns the lower bound at the best prices of energy. Any admissible point serves as origin.
   */
  public double lowerBound(IntervalProblem problem, OperatingPoint origin) {
    MeritOrder merit = problem.offers() == topologyModel.offers() ? withCosts : null;
    if (merit == null) {
      merit = meritOrder(problem.offers(), reservePrices, 1);
      if (problem.offers() == topologyModel.offers()) {
        withCosts = merit;
      }
    }
    return lowerBound(
        problem,
        origin,
        byBalance(merit.prices(problem.unitFillMw(origin.valuesMw())), reservePrices));
  }

  /** Returns the lower bound at the given prices of the balances. */
  double lowerBound(IntervalProblem problem, OperatingPoint origin, double[] balancePrices) {
    return minimum(problem, origin.valuesMw(), origin.flows(), balancePrices, 1);
  }

  /** Returns whether every balanced dispatch breaks one of these limits that is not always soft. */
  public boolean provesOverload(IntervalProblem problem, OperatingPoint origin) {
    if (rows.isEmpty()) {
      return false;
    }
    MeritOrder merit = problem.offers() == topologyModel.offers() ? withoutCosts : null;
    if (merit == null) {
      merit = meritOrder(problem.offers(), new double[0], 0);
      if (problem.offers() == topologyModel.offers()) {
        withoutCosts = merit;
      }
    }
    return provesOverload(
        problem,
        origin,
        byBalance(merit.prices(problem.unitFillMw(origin.valuesMw())), new double[0]));
  }

  /** Returns whether that is proven at the given prices of the balances. */
  boolean provesOverload(IntervalProblem problem, OperatingPoint origin, double[] balancePrices) {
    return provesOverload(problem, origin.valuesMw(), origin.flows(), balancePrices);
  }

  boolean provesOverload(
      IntervalProblem problem, double[] originMw, Flows origin, double[] balancePrices) {
    return !rows.isEmpty()
        && minimum(problem, originMw, origin, balancePrices, 0)
            > Security.TOLERANCE_MW * sum()
                + mostPaidBySoftRows(problem.offers(), originMw, origin);
  }

  /**
   * Returns the most that Σ μ · excess can be over the rows that are always soft. So much of a
   * minimum proves nothing of the others.
   */
  private double mostPaidBySoftRows(Offers offers, double[] originMw, Flows origin) {
    double sum = 0;
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      if (row.isSoft()) {
        double mostMw = row.excessMw(originMw, origin);
        for (int v = 0; v < originMw.length; v++) {
          double entry = row.entries().at(v);
          mostMw += entry * ((entry > 0 ? offers.maxMw() : offers.minMw())[v] - originMw[v]);
        }
        sum += shadowPrices[r] * Math.max(0, mostMw);
      }
    }
    return sum;
  }

  /** Returns Σ μ · excess at a dispatch. */
  double paid(double[] valuesMw, Flows flows) {
    double sum = 0;
    for (int r = 0; r < rows.size(); r++) {
      sum += shadowPrices[r] * rows.get(r).excessMw(valuesMw, flows);
    }
    return sum;
  }

  /** Returns the price at each island's reference bus, given that of each balance. */
  public double[] energyPrices(double[] balancePrices, Offers offers) {
    double[] prices = offers.variables().islandBalances.of(balancePrices);
    for (int island = 0; island < prices.length && lossCosts.length > 0; island++) {
      prices[island] +=
          offers.runsIn(island)
              ? lossCosts[topologyModel.network().islands().reference(island)]
              : 0;
    }
    return prices;
  }

  /**
   * Returns the price at each bus: that of energy, less what an injection there adds to limits. It
   * is 0 where nothing runs.
   */
  public double[] busPrices(double[] energyPrices, Offers offers) {
    Network network = topologyModel.network();
    SortedMap<Integer, Double> weights = new TreeMap<>();
    for (int r = 0; r < rows.size(); r++) {
      rows.get(r).addToBusPrices(shadowPrices[r], network.wiring().branchCount(), weights);
    }
    double[] prices =
        rows.isEmpty() ? new double[network.wiring().busCount()] : network.busPtdf(weights);
    for (int bus = 0; bus < prices.length; bus++) {
      int island = network.islands().ofBus(bus);
      prices[bus] =
          island < 0 || !offers.runsIn(island)
              ? 0
              : energyPrices[island] - prices[bus] + (lossCosts.length == 0 ? 0 : lossCosts[bus]);
    }
    return prices;
  }

  private double[] byBalance(double[] energyPrices, double[] zonePrices) {
    if (energyPrices.length == topologyModel.variables().balances()) {
      return energyPrices;
    }
    double[] prices = Arrays.copyOf(energyPrices, topologyModel.variables().balances());
    System.arraycopy(zonePrices, 0, prices, energyPrices.length, zonePrices.length);
    return prices;
  }

  /**
   * Returns the supply curves, in which a segment's cost includes its congestion and the reserve
   * that it displaces.
   */
  private MeritOrder meritOrder(Offers offers, double[] zonePrices, double costWeight) {
    double[] slope =
        margins(
            offers,
            byBalance(new double[offers.variables().islands()], zonePrices),
            costWeight,
            new double[offers.variables().count()]);
    Vectors.scale(slope, -1, slope.length);
    return new MeritOrder(
        offers, slope, costWeight == 0 ? new double[slope.length] : offers.segments().curvature());
  }

  /** Returns what the first megawatt of each segment gains at these prices, beside its cost. */
  double[] margins(Offers offers, double[] balancePrices) {
    return margins(offers, balancePrices, 1, new double[offers.variables().count()]);
  }

  /**
   * Returns what the first megawatt of each segment gains.
   *
   * @param earnings room for a price of each variable
   */
  private double[] margins(
      Offers offers, double[] balancePrices, double costWeight, double[] earnings) {
    offers.variables().earnings(balancePrices, earnings);
    Vectors.addScaled(earnings, -1, congestion, congestion.length);
    Segments segments = offers.segments();
    double[] margin = new double[segments.count()];
    for (int j = margin.length - 1; j >= 0; j--) {
      margin[j] = earnings[segments.variable()[j]] - costWeight * segments.slope()[j];
      if (segments.shared()[j] && margin[j + 1] > 0) {
        margin[j] -= margin[j + 1];
      }
    }
    return margin;
  }

  /**
   * Finds the values that pay best, and prices them by their own curves. Sums from each variable's
   * minimum would lose the gap in their rounding, where that minimum is far below 0.
   */
  double minimum(
      IntervalProblem problem,
      double[] originMw,
      Flows origin,
      double[] balancePrices,
      double costWeight) {
    Offers offers = problem.offers();
    Segments segments = offers.segments();
    double[] bestMw = new double[offers.variables().count()];
    double[] margin = margins(offers, balancePrices, costWeight, bestMw);
    System.arraycopy(offers.minMw(), 0, bestMw, 0, bestMw.length);
    double displacingMw = 0;
    for (int j = 0; j < margin.length; j++) {
      double curvature = costWeight * segments.curvature()[j];
      double fillMw = MeritOrder.bestFillMw(margin[j], curvature, segments.widthMw()[j]);
      bestMw[segments.variable()[j]] += margin[j] > 0 ? fillMw - displacingMw : 0;
      displacingMw = segments.shared()[j] ? fillMw : 0;
    }
    double sum =
        costWeight * (offers.cost(bestMw) + offers.reserves().lackCost(bestMw))
            + Vectors.dot(balancePrices, problem.shortfallMw(bestMw), balancePrices.length);
    for (int v = 0; v < congestion.length; v++) {
      sum += congestion[v] * (bestMw[v] - originMw[v]);
    }
    return sum + paid(originMw, origin);
  }
}
