package org.deepopf.engine.internal.problem;

import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;

/** A limit as a solver sees it: its excess changes by perSegment · Δx. */
public record Row(Limit limit, double[] perSegment) {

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
