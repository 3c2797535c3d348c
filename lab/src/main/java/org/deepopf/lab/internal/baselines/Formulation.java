package org.deepopf.lab.internal.baselines;

import java.util.Locale;

/**
 * One way to pose the problem to the warm solver.
 *
 * @param pieces the secants that stand in for a curved cost, or 0 to leave it to the QP solver
 * @param finePieces the same in the {@link Polish}
 * @param rowLife the snapshots after which a row that has not bound is dropped
 * @param leastFactor smaller distribution factors are left out of the matrix
 * @param devex whether the dual simplex method prices by Devex weights, and not by steepest edge
 */
public record Formulation(
    int pieces, int finePieces, int rowLife, double leastFactor, boolean devex) {

  /** A formulation that is good on most grids, and leaves no factor out. */
  public static final Formulation USUAL = new Formulation(2, 6, 8, 0, true);

  /** Returns the formulation in words. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "secants %d, then %d; rows kept for %d snapshots; %s; %s pricing",
        pieces,
        finePieces,
        rowLife,
        leastFactor == 0
            ? "all factors"
            : String.format(Locale.ROOT, "factors from %.0e", leastFactor),
        devex ? "Devex" : "steepest-edge");
  }
}
