package org.deepopf.engine.internal.dispatch;

/** A snapshot after the network and the check. It holds on to no workspace or native memory. */
public interface Prediction {
  /** Returns whether the prediction was secure as it came. */
  boolean feasible();
}
