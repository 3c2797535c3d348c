package org.deepopf.engine.internal.network;

/** The flow on a branch after an outage, both by their numbers from 0, beside its limit. */
public record Loading(int branch, int outage, double flowMw, double limitMw) {
  /** Returns by how much the flow passes the limit: negative while the limit holds. */
  public double excessMw() {
    return Math.abs(flowMw) - limitMw;
  }

  public double fraction() {
    return Math.abs(flowMw) / limitMw;
  }

  public int sign() {
    return flowMw < 0 ? -1 : 1;
  }
}
