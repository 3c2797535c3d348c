package org.deepopf.engine.internal.network;

/**
 * A count of the arithmetic that one thread has done. Each step adds its loops' lengths, weighted
 * so that a unit is about one multiplication in a sparse solve. What a cache may or may not save is
 * left out, so a snapshot's count is the same on every run and machine. Training chooses a model by
 * it.
 */
public final class Work {
  private double units;

  public void add(double more) {
    units += more;
  }

  /** Returns the count, and starts again from 0. */
  public double take() {
    double taken = units;
    units = 0;
    return taken;
  }
}
