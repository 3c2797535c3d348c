package org.deepopf.engine.internal.network;

import java.util.List;
import org.deepopf.grid.Security;

/**
 * What a check found.
 *
 * @param worstLoading the greatest flow as a fraction of its limit
 * @param loaded the worst case of each branch that passes the threshold of the check
 * @param complete false if the check was hasty. Its loadings are true, but there may be worse.
 */
public record Screening(double worstLoading, List<Loading> loaded, boolean complete) {

  public boolean secure() {
    for (int i = 0; i < loaded.size(); i++) {
      if (loaded.get(i).excessMw() > Security.TOLERANCE_MW) {
        return false;
      }
    }
    return true;
  }

  /** Returns the overload that a result reports, which is none if all are within the tolerance. */
  public double reportedOverloadMw() {
    return secure() ? 0 : overloadMw();
  }

  /** Returns the sum over branches of each one's worst overload. */
  public double overloadMw() {
    double sumMw = 0;
    for (int i = 0; i < loaded.size(); i++) {
      sumMw += Math.max(0, loaded.get(i).excessMw());
    }
    return sumMw;
  }
}
