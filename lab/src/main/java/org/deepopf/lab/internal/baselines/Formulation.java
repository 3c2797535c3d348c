package org.deepopf.lab.internal.baselines;

import java.util.Locale;

/**
 * One way to pose the problem to the warm solver.
 *
 * @param pieces the secants that stand in for a curved cost, or 0 to leave it to the QP solver
 * @param span 0 to lay those evenly, or else how far they spread around the last polished answer,
 *     as a share of the price of energy
 * @param finePieces the secants in the {@link Polish}
 * @param rowLife the snapshots after which a row that has not bound is dropped
 * @param leastFactor smaller distribution factors are left out of the matrix
 * @param devex whether the dual simplex method prices by Devex weights, and not by steepest edge
 */
public record Formulation(
    int pieces, double span, int finePieces, int rowLife, double leastFactor, boolean devex) {

  /** A formulation that is good on most grids, and leaves no factor out. */
  public static final Formulation USUAL = new Formulation(2, 0, 6, 8, 0, true);

  Formulation withSecants(int count, double itsSpan) {
    return new Formulation(count, itsSpan, finePieces, rowLife, leastFactor, devex);
  }

  Formulation withFinePieces(int count) {
    return new Formulation(pieces, span, count, rowLife, leastFactor, devex);
  }

  Formulation withRows(int life, double factor) {
    return new Formulation(pieces, span, finePieces, life, factor, devex);
  }

  Formulation withSteepestEdge() {
    return new Formulation(pieces, span, finePieces, rowLife, leastFactor, false);
  }

  /** Returns the formulation in words. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "secants %d%s, then %d; rows kept for %d snapshots; %s; %s pricing",
        pieces,
        span == 0 ? "" : " within " + span + " of the last price",
        finePieces,
        rowLife,
        leastFactor == 0
            ? "all factors"
            : String.format(Locale.ROOT, "factors from %.0e", leastFactor),
        devex ? "Devex" : "steepest-edge");
  }
}
