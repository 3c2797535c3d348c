package org.deepopf.engine.internal.problem;

import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Vectors;

/**
 * A limit as a solver sees it: its excess changes by perSegment · Δx.
 *
 * @param spread the length of perSegment less its mean. An excess divided by it is about the
 *     distance that a balanced dispatch must go to keep the limit.
 */
public record Row(Limit limit, double[] perSegment, double spread) {
  static Row of(Limit limit, double[] ptdf, Segments segments) {
    int[] unit = segments.unit();
    double[] perSegment = new double[unit.length];
    for (int j = 0; j < unit.length; j++) {
      perSegment[j] = ptdf[unit[j]];
    }
    double sum = Vectors.sum(perSegment, unit.length);
    double squares =
        Vectors.dot(perSegment, perSegment, unit.length) - sum * sum / Math.max(1, unit.length);
    return new Row(limit, perSegment, Math.sqrt(Math.max(squares, 1e-12)));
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
