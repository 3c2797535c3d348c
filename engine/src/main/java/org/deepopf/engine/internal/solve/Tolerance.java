package org.deepopf.engine.internal.solve;

/**
 * How large a fault must be to be worth a step. It starts near the rounding of the problem's sums,
 * and widens when steps seem to chase that rounding, which ends any cycle of them.
 */
final class Tolerance {
  private static final double NARROWEST_MW = 1e-10;

  /** This is also the slope below which a step is suspect. */
  private static final double WIDEST_MW = 1e-6;

  /** The suspect steps after which the tolerance widens. */
  private static final int PATIENCE = 8;

  private double mw;
  private int suspectSteps;

  /** Starts again, for sums of about the given size. */
  void reset(double scaleMw) {
    mw = NARROWEST_MW + 1e-15 * scaleMw;
    suspectSteps = 0;
  }

  double mw() {
    return mw;
  }

  void noteSlope(double slopeMw) {
    suspectSteps += slopeMw < WIDEST_MW ? 1 : 0;
  }

  /** Takes what is left after a step that should have left nothing. */
  void noteResidual(double residualMw) {
    suspectSteps += residualMw > mw ? 1 : 0;
  }

  /** Widens the tolerance if steps have been suspect for long, and returns whether they have. */
  boolean widenIfStalled() {
    boolean stalled = suspectSteps >= PATIENCE;
    if (stalled) {
      widen();
    }
    return stalled;
  }

  /** Returns false if the tolerance cannot be wider. */
  boolean widen() {
    suspectSteps = 0;
    boolean room = 4 * mw < WIDEST_MW;
    mw *= room ? 4 : 1;
    return room;
  }
}
