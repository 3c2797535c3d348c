package org.deepopf.engine.internal.network;

/**
 * The flow on a branch after an outage, both by their numbers from 0, beside one side of its limit.
 * Interfaces are numbered after the last branch.
 */
public record Loading(int branch, int outage, int sign, double flowMw, double limitMw) {

  /** A flow beside a rating, which is the same in both directions. */
  public Loading(int branch, int outage, double flowMw, double limitMw) {
    this(branch, outage, flowMw < 0 ? -1 : 1, flowMw, limitMw);
  }

  /** Returns by how much the flow passes the limit: negative while the limit holds. */
  public double excessMw() {
    return sign * flowMw - limitMw;
  }

  public double fraction() {
    return fractionOf(sign * flowMw, limitMw);
  }

  /**
   * Returns a measure of a flow that passes 1 where the flow passes a limit from above, whatever
   * the sign of that limit.
   */
  public static double fractionOf(double flowMw, double limitMw) {
    return limitMw > 0 ? flowMw / limitMw : 1 + (flowMw - limitMw) / Math.max(1, -limitMw);
  }
}
