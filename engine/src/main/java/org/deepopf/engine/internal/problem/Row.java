package org.deepopf.engine.internal.problem;

import java.util.List;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Vectors;

/**
 * A limit as a solver sees it: its excess changes by ptdf · Δp, over the units and the dispatched
 * DC lines.
 *
 * @param spread the length of ptdf less its mean. An excess divided by it is about the distance
 *     that a balanced dispatch must go to keep the limit.
 */
public record Row(Limit limit, double[] ptdf, double spread) {

  static Row of(Limit limit, double[] ptdf) {
    double sum = Vectors.sum(ptdf, ptdf.length);
    double squares = Vectors.dot(ptdf, ptdf, ptdf.length) - sum * sum / Math.max(1, ptdf.length);
    return new Row(limit, ptdf, Math.sqrt(Math.max(squares, 1e-12)));
  }

  /** Returns what a megawatt of each of so many injections pays, at a price for each row. */
  public static double[] congestion(List<Row> rows, double[] shadowPrices, int injections) {
    double[] congestion = new double[injections];
    for (int r = 0; r < rows.size(); r++) {
      Vectors.addScaled(congestion, shadowPrices[r], rows.get(r).ptdf, injections);
    }
    return congestion;
  }

  /** Returns the row of the same flow under another limit. */
  Row at(double limitMw) {
    return limitMw == limit.limitMw() ? this : new Row(limit.at(limitMw), ptdf, spread);
  }

  /** Returns by how much a megawatt of any variable changes the excess. */
  public double entry(int variable) {
    return variable < ptdf.length ? ptdf[variable] : 0;
  }

  /** Returns a number that names one side of one limit. */
  public static long key(int branch, int outage, int sign) {
    return ((long) branch << 32) + 2L * (outage + 1) + (sign > 0 ? 1 : 0);
  }

  /** Returns the key of the limit that a loading approaches. */
  public static long key(Loading loading) {
    return key(loading.branch(), loading.outage(), loading.sign());
  }

  public long key() {
    return key(limit.branch(), limit.outage(), limit.sign());
  }
}
