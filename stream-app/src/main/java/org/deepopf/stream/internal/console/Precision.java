package org.deepopf.stream.internal.console;

import org.deepopf.engine.GridAnalysis.Bound;
import org.deepopf.engine.GridAnalysis.UnitRange;

/** Judges bounds as finely as the page shows megawatts, so that a word agrees with its figures. */
final class Precision {
  private static final double SHOWN_MW = 0.1;

  private Precision() {}

  static boolean same(double mw, double otherMw) {
    return Math.abs(mw - otherMw) < SHOWN_MW / 2
        || Math.round(mw / SHOWN_MW) == Math.round(otherMw / SHOWN_MW);
  }

  /** Returns what keeps a unit at a set-point, given the reserve that it holds. */
  static Bound bound(UnitRange range, double mw, double reserveMw) {
    Bound exact = range.boundAt(mw, reserveMw);
    if (exact != Bound.NONE) {
      return exact;
    }
    for (double boundMw :
        new double[] {range.maxMw(), range.minMw(), range.lowMw(), range.highMw()}) {
      if (same(mw, boundMw)) {
        return range.boundAt(boundMw, reserveMw);
      }
    }
    return same(mw + reserveMw, range.maxMw()) ? Bound.RESERVE : Bound.NONE;
  }

  /** Returns how far a unit can move to a bound, or 0 if it is there. */
  static double roomMw(double fromMw, double toMw) {
    return same(fromMw, toMw) ? 0 : Math.max(0, toMw - fromMw);
  }
}
