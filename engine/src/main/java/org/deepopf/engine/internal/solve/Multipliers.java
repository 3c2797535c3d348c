package org.deepopf.engine.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.MeritOrder;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * A price μ ≥ 0 on each of some limits, and what follows from it by weak duality. For any price λ
 * of energy in each island, no secure dispatch costs less than
 *
 * <pre>  min over the units' ranges of  cost(p) + Σ μ · excess(p) + Σ λ · (supply − Σ p),</pre>
 *
 * which falls apart into one closed form for each segment. If no branch's prices add up to more
 * than the penalty, the same bounds cost plus penalty. Without the costs, a positive value proves
 * that no dispatch is secure. How the prices were found does not matter to the proof.
 */
public final class Multipliers {

  private final Problem problem;
  private final List<Row> rows;
  private final double[] shadowPrices;
  private final double[] congestion;

  // Supply curves under the case's own limits, built when first needed.
  private volatile @Nullable MeritOrder withCosts;
  private volatile @Nullable MeritOrder withoutCosts;

  private Multipliers(Problem problem, List<Row> rows, double[] shadowPrices) {
    this.problem = problem;
    this.rows = rows;
    this.shadowPrices = shadowPrices;
    congestion = new double[problem.segments().count()];
    for (int r = 0; r < rows.size(); r++) {
      Vectors.addScaled(congestion, shadowPrices[r], rows.get(r).perSegment(), congestion.length);
    }
  }

  /** Returns no price on any limit. The bound is then the cost of the merit order. */
  public static Multipliers none(Problem problem) {
    return new Multipliers(problem, List.of(), new double[0]);
  }

  /** Collects a solver's prices, and makes them fit for a proof whatever its rounding. */
  public static final class Builder {
    private final List<Row> rows = new ArrayList<>();
    private double[] prices = new double[8];

    public void add(Row row, double price) {
      if (price > 1e-11) {
        if (rows.size() == prices.length) {
          prices = Arrays.copyOf(prices, 2 * prices.length);
        }
        prices[rows.size()] = price;
        rows.add(row);
      }
    }

    public Multipliers build(Problem problem, double mostPerBranch) {
      double sum = 0;
      for (int r = 0; r < rows.size(); r++) {
        sum += prices[r];
      }
      if (sum > mostPerBranch) {
        double[] byBranch = new double[problem.network().wiring().branchCount()];
        for (int r = 0; r < rows.size(); r++) {
          byBranch[rows.get(r).limit().branch()] += prices[r];
        }
        for (int r = 0; r < rows.size(); r++) {
          prices[r] *= Math.min(1, mostPerBranch / byBranch[rows.get(r).limit().branch()]);
        }
      }
      return new Multipliers(problem, rows, prices);
    }
  }

  /** Returns the same prices on the same limits, as a problem with another pick-up has them. */
  Multipliers under(Problem other) {
    return new Multipliers(other, rows.stream().map(other::own).toList(), shadowPrices);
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
  public double lowerBound(Conditions conditions, OperatingPoint origin) {
    MeritOrder merit = conditions.offers() == problem.offers() ? withCosts : null;
    if (merit == null) {
      double[] slope = congestion.clone();
      Vectors.addScaled(slope, 1, conditions.offers().slope(), slope.length);
      merit = meritOrder(conditions, slope, problem.segments().curvature());
      if (conditions.offers() == problem.offers()) {
        withCosts = merit;
      }
    }
    return lowerBound(conditions, origin, merit.prices(conditions.fillMw()));
  }

  /** Returns the lower bound at the given prices of energy. */
  double lowerBound(Conditions conditions, OperatingPoint origin, double[] energyPrices) {
    return conditions.offers().floorCost() + minimum(conditions, origin, energyPrices, 1);
  }

  /** Returns whether every balanced dispatch breaks one of these limits. */
  public boolean provesOverload(Conditions conditions, OperatingPoint origin) {
    if (rows.isEmpty()) {
      return false;
    }
    MeritOrder merit = conditions.offers() == problem.offers() ? withoutCosts : null;
    if (merit == null) {
      merit = meritOrder(conditions, congestion, new double[congestion.length]);
      if (conditions.offers() == problem.offers()) {
        withoutCosts = merit;
      }
    }
    return provesOverload(conditions, origin, merit.prices(conditions.fillMw()));
  }

  /** Returns whether that is proven at the given prices of energy. */
  boolean provesOverload(Conditions conditions, OperatingPoint origin, double[] energyPrices) {
    double least = minimum(conditions, origin, energyPrices, 0);
    return least > Security.TOLERANCE_MW * Arrays.stream(shadowPrices, 0, rows.size()).sum();
  }

  /**
   * Returns the price at each bus: that of energy, less what an injection there adds to limits. It
   * is 0 where no unit runs.
   */
  public double[] busPrices(double[] energyPrices, Offers offers) {
    Network network = problem.network();
    double[] prices = new double[network.wiring().busCount()];
    if (!rows.isEmpty()) {
      double[] weights = new double[network.wiring().branchCount()];
      for (int r = 0; r < rows.size(); r++) {
        Limit limit = rows.get(r).limit();
        limit.addBranchWeights(limit.sign() * shadowPrices[r], weights);
      }
      prices = network.busPtdf(weights);
    }
    for (int bus = 0; bus < prices.length; bus++) {
      int island = network.islands().ofBus(bus);
      prices[bus] = island < 0 || !offers.runsIn(island) ? 0 : energyPrices[island] - prices[bus];
    }
    return prices;
  }

  private static MeritOrder meritOrder(Conditions conditions, double[] slope, double[] curvature) {
    return new MeritOrder(conditions.offers(), conditions.fillMw().length, slope, curvature);
  }

  private double minimum(
      Conditions conditions, OperatingPoint origin, double[] energyPrices, double costWeight) {
    Offers offers = conditions.offers();
    int[] island = problem.segments().island();
    double[] curvatures = problem.segments().curvature();
    double sum = Vectors.dot(energyPrices, conditions.fillMw(), energyPrices.length);
    for (int j = 0; j < congestion.length; j++) {
      double curvature = costWeight * curvatures[j];
      double margin = energyPrices[island[j]] - costWeight * offers.slope()[j] - congestion[j];
      double fillMw = MeritOrder.bestFillMw(margin, curvature, offers.widthMw()[j]);
      sum += (0.5 * curvature * fillMw - margin) * fillMw;
      sum -= congestion[j] * offers.fillMw(j, origin.generationMw());
    }
    for (int r = 0; r < rows.size(); r++) {
      sum += shadowPrices[r] * rows.get(r).limit().excessMw(origin.flows());
    }
    return sum;
  }
}
