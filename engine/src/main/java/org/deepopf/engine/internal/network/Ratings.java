package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.List;
import org.deepopf.grid.Branch;
import org.deepopf.grid.EmergencyRating;

/** Each branch's limits, before and after an outage. An open branch has none. */
record Ratings(double[] normalMw, double[] emergencyMw) {

  static Ratings of(Network network, EmergencyRating emergency) {
    List<Branch> branches = network.wiring().grid().branches();
    boolean[] closed = network.closed();
    double none = Double.POSITIVE_INFINITY;
    double[] normalMw = new double[closed.length];
    double[] emergencyMw = new double[closed.length];
    Arrays.setAll(normalMw, l -> closed[l] ? branches.get(l).ratingMw() : none);
    Arrays.setAll(emergencyMw, l -> closed[l] ? emergency.limitMw(branches.get(l)) : none);
    return new Ratings(normalMw, emergencyMw);
  }

  boolean limited(int branch) {
    return Double.isFinite(Math.min(normalMw[branch], emergencyMw[branch]));
  }

  double limitMw(int branch, int outage) {
    return outage == Outages.INTACT ? normalMw[branch] : emergencyMw[branch];
  }

  /** Returns the case's ratings on a network with fewer branches. */
  Ratings on(Network network) {
    Ratings left = new Ratings(normalMw.clone(), emergencyMw.clone());
    for (int l = 0; l < normalMw.length; l++) {
      if (!network.closed()[l]) {
        left.normalMw[l] = Double.POSITIVE_INFINITY;
        left.emergencyMw[l] = Double.POSITIVE_INFINITY;
      }
    }
    return left;
  }
}
