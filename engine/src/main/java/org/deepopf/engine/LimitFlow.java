package org.deepopf.engine;

/**
 * The flow on a branch after a contingency, beside its limit.
 *
 * @param branch the branch's row in the case
 * @param contingency what has tripped, or {@link Contingency#INTACT}
 * @param flowMw the flow, positive from the branch's first bus to its second
 * @param limitMw the rating that applies
 * @param shadowPrice in {@link Result#binding()}, what one more MW of rating saves, in $/MWh; else
 *     0
 */
public record LimitFlow(
    int branch, Contingency contingency, double flowMw, double limitMw, double shadowPrice) {

  /** Returns the megawatts by which the flow exceeds the limit, or 0. */
  public double excessMw() {
    return Math.max(0, Math.abs(flowMw) - limitMw);
  }

  /** Returns the size of the flow as a fraction of the limit. */
  public double loading() {
    return Math.abs(flowMw) / limitMw;
  }
}
