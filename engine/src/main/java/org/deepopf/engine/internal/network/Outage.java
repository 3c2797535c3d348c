package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * One contingency as line outage distribution factors: f'(l) = f(l) + Σ LODF(l, e) · carried(e),
 * over the elements e of its {@link Trip}.
 *
 * <p>Opening branches K equals shifting their phases until they carry nothing, so their factors are
 * −Φ(l, K) · Φ(K, K)⁻¹, where Φ is flow per radian of shift. A source's factor is minus the PTDF of
 * its bus, once K is open. So these factors let the reference bus make up for what is lost, and
 * {@link PickUp} moves that to the units.
 */
final class Outage {
  /** Beyond this, rounding in the factors could reach the tolerance of the check. */
  private static final double LARGEST_GAIN = 1e10;

  final Contingency contingency;
  final List<Trip.Term> terms;
  final List<IslandLoss> losses;
  private final int[] branches;
  private final double[] shiftPerMw;

  /** The PTDF of each term's source bus on each opened branch. */
  private final double[][] sourceOnOpened;

  private Outage(Contingency contingency, Trip trip, int[] branches, BranchSensitivity[] opened) {
    this.contingency = contingency;
    this.branches = branches;
    terms = Stream.concat(trip.opened.stream(), trip.others.stream()).toList();
    losses = List.copyOf(trip.losses);
    shiftPerMw = new double[branches.length * branches.length];
    sourceOnOpened = new double[losses.isEmpty() ? 0 : terms.size()][branches.length];
    for (int t = 0; t < sourceOnOpened.length; t++) {
      for (int k = 0; k < branches.length; k++) {
        sourceOnOpened[t][k] = opened[k].busPtdf()[terms.get(t).sourceBus()];
      }
    }
  }

  /** Returns the outage, or null if the power flow after it has no solution. */
  static @Nullable Outage of(Network network, Contingency contingency, Trip trip) {
    int[] branches = trip.opened.stream().mapToInt(Trip.Term::element).toArray();
    BranchSensitivity[] opened =
        Arrays.stream(branches)
            .mapToObj(k -> BranchSensitivity.of(network, k))
            .toArray(BranchSensitivity[]::new);
    Outage outage = new Outage(contingency, trip, branches, opened);
    int count = branches.length;
    if (count == 0) {
      return outage;
    }
    DMatrixRMaj matrix = DMatrixRMaj.wrap(count, count, outage.shiftPerMw);
    double stiffness = 0;
    for (int i = 0; i < count; i++) {
      stiffness = Math.max(stiffness, network.powerFlow().stiffness(branches[i]));
      for (int j = 0; j < count; j++) {
        matrix.set(i, j, -opened[i].perShift()[branches[j]]);
      }
    }
    boolean regular =
        CommonOps_DDRM.invert(matrix) && NormOps_DDRM.normF(matrix) * stiffness < LARGEST_GAIN;
    return regular ? outage : null;
  }

  /** Writes one branch's LODF for each of the terms, into entries that are 0. */
  void writeLodf(BranchSensitivity branch, double[] lodf, int first) {
    int count = branches.length;
    for (int j = 0; j < count; j++) {
      double factor = 0;
      for (int i = 0; i < count; i++) {
        factor += branch.perShift()[branches[i]] * shiftPerMw[i * count + j];
      }
      lodf[first + j] = factor;
    }
    if (sourceOnOpened.length > 0) {
      addSources(branch, lodf, first);
    }
  }

  private void addSources(BranchSensitivity branch, double[] lodf, int first) {
    double[] ofOpened = Arrays.copyOfRange(lodf, first, first + branches.length);
    for (int t = 0; t < sourceOnOpened.length; t++) {
      Trip.Term term = terms.get(t);
      double ptdf =
          branch.busPtdf()[term.sourceBus()]
              + Vectors.dot(ofOpened, sourceOnOpened[t], ofOpened.length);
      lodf[first + t] -= term.sign() * ptdf;
    }
  }
}
