package org.deepopf.engine.internal.screening;

/**
 * A monitored flow after an outage, beside one side of its limit.
 *
 * @param monitored the branches are numbered from 0, and the interfaces follow them, and then a
 *     snapshot's constraints
 */
public record Loading(int monitored, int outage, int sign, double flowMw, double limitMw) {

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
