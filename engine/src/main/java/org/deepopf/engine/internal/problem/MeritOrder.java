package org.deepopf.engine.internal.problem;

import java.util.Arrays;

/** Each island's supply curve: the price at which its units' segments offer a given total. */
public final class MeritOrder {
  private final double[] slope;
  private final double[] curvature;
  private final double[] widthMw;

  /** By segment, or −1 if it is not one of a unit's output. */
  private final int[] islandOf;

  private final Curve[] curves;

  /** Supply just below and just above each price at which the curve bends or jumps. */
  private record Curve(double[] price, double[] belowMw, double[] aboveMw) {}

  /** Builds the curves for segments whose marginal cost is slope + curvature · fill. */
  public MeritOrder(Offers offers, double[] slope, double[] curvature) {
    Variables variables = offers.variables();
    widthMw = offers.segments().widthMw();
    islandOf = offers.segments().variable().clone();
    for (int j = 0; j < islandOf.length; j++) {
      islandOf[j] = islandOf[j] < variables.units() ? variables.islandOfUnit(islandOf[j]) : -1;
    }
    this.slope = slope;
    this.curvature = curvature;
    curves = new Curve[variables.islands()];
    Arrays.setAll(curves, this::curve);
  }

  private Curve curve(int island) {

    double[] prices = new double[2 * slope.length];
    int count = 0;
    for (int j = 0; j < slope.length; j++) {
      if (islandOf[j] == island) {
        prices[count++] = slope[j] + 0.0;
        prices[count++] = fullPrice(j);
      }
    }
    Arrays.sort(prices, 0, count);
    int distinct = 0;
    for (int k = 0; k < count; k++) {
      if (distinct == 0 || prices[k] != prices[distinct - 1]) {
        prices[distinct++] = prices[k];
      }
    }
    prices = Arrays.copyOf(prices, distinct);
    double[] jumpMw = new double[distinct];
    double[] bend = new double[distinct];
    for (int j = 0; j < slope.length; j++) {
      if (islandOf[j] == island) {
        int first = Arrays.binarySearch(prices, slope[j] + 0.0);
        int last = Arrays.binarySearch(prices, fullPrice(j));
        if (first == last) {
          jumpMw[first] += widthMw[j];
        } else {
          bend[first] += 1 / curvature[j];
          bend[last] -= 1 / curvature[j];
        }
      }
    }
    Curve curve = new Curve(prices, new double[distinct], new double[distinct]);
    double mwPerPrice = 0;
    for (int k = 0; k < distinct; k++) {
      if (k > 0) {
        curve.belowMw[k] = curve.aboveMw[k - 1] + mwPerPrice * (prices[k] - prices[k - 1]);
      }
      curve.aboveMw[k] = curve.belowMw[k] + jumpMw[k];
      mwPerPrice = Math.max(0, mwPerPrice + bend[k]);
    }
    return curve;
  }

  private double fullPrice(int segment) {
    return slope[segment] + curvature[segment] * widthMw[segment] + 0.0;
  }

  /** Returns the price at which each island offers the given megawatts above its minimum. */
  public double[] prices(double[] fillMw) {
    double[] prices = new double[curves.length];
    for (int island = 0; island < prices.length; island++) {
      prices[island] = price(curves[island], fillMw[island]);
    }
    return prices;
  }

  private static double price(Curve curve, double fillMw) {
    if (curve.price.length == 0) {
      return 0;
    }
    int found = Arrays.binarySearch(curve.aboveMw, fillMw);
    int k = Math.min(found >= 0 ? found : -found - 1, curve.price.length - 1);
    if (k == 0 || curve.belowMw[k] <= fillMw) {
      return curve.price[k];
    }
    double share = (fillMw - curve.aboveMw[k - 1]) / (curve.belowMw[k] - curve.aboveMw[k - 1]);
    return curve.price[k - 1] + share * (curve.price[k] - curve.price[k - 1]);
  }

  /** Returns the fill of a segment that is most profitable at a price. */
  public static double bestFillMw(double margin, double curvature, double widthMw) {
    if (margin <= 0) {
      return 0;
    }
    return margin >= curvature * widthMw ? widthMw : margin / curvature;
  }
}
