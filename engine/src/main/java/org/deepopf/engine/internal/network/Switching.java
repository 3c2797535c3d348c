package org.deepopf.engine.internal.network;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * How the case's outage factors change when some branches K are open.
 *
 * <pre>
 *   LODF'(l, c) = (LODF(l, c) + U(l, K) · LODF(K, c)) · Γ(c),  Γ(c) = (I − U(c, K) · LODF(K, c))⁻¹
 * </pre>
 *
 * U(l, k) is the flow on l, with K open, for one MW sent between the ends of k. So two solves for
 * each open branch update every factor. The gain Γ has a row and a column for each term of c, and
 * is singular if K has changed what c cuts off. An outage whose gain is far from I is
 * <em>disturbed</em>, and is computed afresh. Those are the few that lie near K.
 */
final class Switching {
  /** The most by which U(c, K) · LODF(K, c) may change what the terms carry, in their scales. */
  static final double LARGEST_COUPLING = 0.05;

  /** A bound on what an undisturbed outage's gain does to a reach. */
  static final double LARGEST_GAIN = 1 / (1 - LARGEST_COUPLING);

  final Outages usual;

  /** U, by open branch and then by branch. */
  private final double[][] transfer;

  /** The case's LODF, by open branch and then by the case's term. */
  private final double[][] lodfOfOpen;

  private final boolean[] closed;
  private final double[] scaleMw;

  Switching(Network before, Outages usual, double[] scaleMw, Network after) {
    this.usual = usual;
    this.scaleMw = scaleMw;
    closed = after.closed();
    Wiring wiring = after.wiring();
    int[] open =
        IntStream.range(0, closed.length).filter(l -> before.closed()[l] && !closed[l]).toArray();
    transfer = new double[open.length][];
    lodfOfOpen = new double[open.length][];
    for (int i = 0; i < open.length; i++) {
      PowerFlow.Cause sent = after.powerFlow().cause();
      sent.inject(wiring.fromBus[open[i]], 1).inject(wiring.toBus[open[i]], -1);
      transfer[i] = sent.respond().flowsMw();
      lodfOfOpen[i] = usual.lodf(BranchSensitivity.of(before, open[i]));
    }
  }

  /** Returns Γ of one of the case's outages, row by row, or null if that outage is disturbed. */
  double @Nullable [] gain(int outage) {
    int first = usual.firstTerm[outage];
    int terms = usual.firstTerm[outage + 1] - first;
    int opened = usual.outage(outage).opened().length;
    double[] matrix = new double[terms * terms];
    for (int f = 0; f < terms; f++) {
      int element = usual.element[first + f];
      // An opened branch that is a source as well does not keep its two effects in proportion.
      if ((element < closed.length && !closed[element])
          || (f < opened && usual.sign[first + f] != 0)) {
        return null;
      }
      double couplingMw = 0;
      for (int e = 0; e < terms && f < opened; e++) {
        matrix[f * terms + e] = -correction(element, first + e);
        couplingMw += Math.abs(matrix[f * terms + e]) * scaleMw[usual.element[first + e]];
      }
      if (!(couplingMw <= LARGEST_COUPLING * scaleMw[element])) {
        return null;
      }
      matrix[f * terms + f] += 1;
    }
    if (terms == 1) {
      matrix[0] = 1 / matrix[0];
      return matrix;
    }
    return CommonOps_DDRM.invert(DMatrixRMaj.wrap(terms, terms, matrix)) ? matrix : null;
  }

  /** Returns U(l, K) · LODF(K, e), for one of the case's terms. */
  double correction(int branch, int term) {
    double sum = 0;
    for (int i = 0; i < transfer.length; i++) {
      sum += transfer[i][branch] * lodfOfOpen[i][term];
    }
    return sum;
  }

  /** Returns, by branch, the most that its corrections add to the reach of any of some outages. */
  double[] slackMw(IntPredicate amongOutages) {
    double[] mostMw = new double[transfer.length];
    for (int c = 0; c < usual.count(); c++) {
      if (amongOutages.test(c)) {
        for (int i = 0; i < mostMw.length; i++) {
          double reachMw = 0;
          for (int term = usual.firstTerm[c]; term < usual.firstTerm[c + 1]; term++) {
            reachMw += Math.abs(lodfOfOpen[i][term]) * scaleMw[usual.element[term]];
          }
          mostMw[i] = reachMw > mostMw[i] ? reachMw : mostMw[i];
        }
      }
    }
    double[] slackMw = new double[closed.length];
    for (int i = 0; i < mostMw.length; i++) {
      double[] column = transfer[i];
      double reachMw = mostMw[i];
      for (int l = 0; l < slackMw.length; l++) {
        slackMw[l] += Math.abs(column[l]) * reachMw;
      }
    }
    return slackMw;
  }

  long bytes() {
    return 8L * transfer.length * (closed.length + usual.element.length);
  }
}
