package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.grid.Cost;
import org.jspecify.annotations.Nullable;

/**
 * A convex cost in pieces. Along piece k, the marginal cost is price(k) + curvature · output.
 *
 * @param upToMw where each piece ends. The first and the last extend without limit.
 * @param source the case's cost, or null for one that is nothing at 0 MW, as an offer is
 */
public record CostCurve(double[] upToMw, double[] price, double curvature, @Nullable Cost source) {

  private static final double FAR = Double.POSITIVE_INFINITY;

  public static CostCurve of(GeneratorOffer offer) {
    return new CostCurve(offer.upToMw(), offer.price(), 0, null);
  }

  static CostCurve of(Cost cost) {
    return cost instanceof Cost.Polynomial it
        ? new CostCurve(new double[] {FAR}, new double[] {it.linear()}, 2 * it.quadratic(), cost)
        : upperEnvelope((Cost.PiecewiseLinear) cost);
  }

  private static CostCurve upperEnvelope(Cost.PiecewiseLinear cost) {
    List<Cost.Line> rising = new ArrayList<>(cost.lines());
    rising.sort(
        Comparator.comparingDouble(Cost.Line::slope).thenComparingDouble(Cost.Line::intercept));
    List<Cost.Line> hull = new ArrayList<>();
    List<Double> startsMw = new ArrayList<>();
    for (Cost.Line line : rising) {
      double startMw = -FAR;
      for (int top = hull.size() - 1; top >= 0; top--) {
        Cost.Line under = hull.get(top);
        double crossingMw = (under.intercept() - line.intercept()) / (line.slope() - under.slope());
        if (line.slope() > under.slope() && crossingMw > startsMw.get(top)) {
          startMw = crossingMw;
          break;
        }
        hull.remove(top);
        startsMw.remove(top);
      }
      hull.add(line);
      startsMw.add(startMw);
    }
    startsMw.add(FAR);
    return new CostCurve(
        startsMw.stream().skip(1).mapToDouble(mw -> mw).toArray(),
        hull.stream().mapToDouble(Cost.Line::slope).toArray(),
        0,
        cost);
  }

  /** Returns the same curve, less what it costs at 0 MW. */
  CostCurve freeAtZero() {
    return new CostCurve(upToMw, price, curvature, null);
  }

  public int pieces() {
    return price.length;
  }

  /** Returns where a piece ends. */
  public double endMw(int piece) {
    return piece == price.length - 1 ? FAR : upToMw[piece];
  }

  /** Returns the piece that an output lies in, or the upper one where two meet. */
  public int pieceAt(double mw) {
    int piece = 0;
    while (endMw(piece) <= mw) {
      piece++;
    }
    return piece;
  }

  /** Returns the marginal cost of a piece at an output, in $/MWh. */
  public double marginal(int piece, double mw) {
    return price[piece] + curvature * mw;
  }

  /** Returns the cost in $/h. */
  double at(double mw) {
    if (source != null) {
      return source.at(mw);
    }
    double sum = 0.5 * curvature * mw * mw;
    double fromMw = -FAR;
    for (int k = 0; k < price.length; k++) {
      double toMw = endMw(k);
      sum += price[k] * (Vectors.clamp(mw, fromMw, toMw) - Vectors.clamp(0, fromMw, toMw));
      fromMw = toMw;
    }
    return sum;
  }
}
