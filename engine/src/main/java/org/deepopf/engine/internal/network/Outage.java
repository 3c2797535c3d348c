package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * One contingency as line outage distribution factors: f'(l) = f(l) + Σ LODF(l, e) · carried(e),
 * over the elements e that trip.
 *
 * <p>Opening branches K equals shifting their phases until they carry nothing, so their factors are
 * −Φ(l, K) · Φ(K, K)⁻¹, where Φ is flow per radian of shift. A lost unit's output moves to the rest
 * of its island in proportion to capacity.
 */
final class Outage {
  /** Beyond this, rounding in the factors could reach the tolerance of the check. */
  private static final double LARGEST_GAIN = 1e10;

  private final Network network;
  private final Contingency contingency;
  private final int[] branches;
  private final int[] units;
  private final double[] survivingMw;
  private final double[] shiftPerMw;
  private final double[][] pickUpOnBranches;

  private Outage(
      Network network,
      Contingency contingency,
      int[] branches,
      int[] units,
      BranchSensitivity[] tripped) {
    this.network = network;
    this.contingency = contingency;
    this.branches = branches;
    this.units = units;
    survivingMw = Arrays.stream(units).mapToDouble(u -> survivingMw(network, units, u)).toArray();
    shiftPerMw = new double[branches.length * branches.length];
    pickUpOnBranches = new double[units.length][branches.length];
    for (int h = 0; h < units.length; h++) {
      for (int k = 0; k < branches.length; k++) {
        pickUpOnBranches[h][k] = pickUp(tripped[k], h);
      }
    }
  }

  /** Returns the outage, or null if the power flow after it has no solution. */
  static @Nullable Outage of(
      Network network, Contingency contingency, int[] branches, int[] units) {
    BranchSensitivity[] tripped =
        Arrays.stream(branches)
            .mapToObj(k -> BranchSensitivity.of(network, k))
            .toArray(BranchSensitivity[]::new);
    Outage outage = new Outage(network, contingency, branches, units, tripped);
    int count = branches.length;
    if (count == 0) {
      return outage;
    }
    DMatrixRMaj matrix = DMatrixRMaj.wrap(count, count, outage.shiftPerMw);
    double stiffness = 0;
    for (int i = 0; i < count; i++) {
      stiffness = Math.max(stiffness, network.powerFlow().stiffness(branches[i]));
      for (int j = 0; j < count; j++) {
        matrix.set(i, j, -tripped[i].perShift()[branches[j]]);
      }
    }
    boolean regular =
        CommonOps_DDRM.invert(matrix) && NormOps_DDRM.normF(matrix) * stiffness < LARGEST_GAIN;
    return regular ? outage : null;
  }

  /** Returns the capacity that is left in a unit's island once all the given units are lost. */
  static double survivingMw(Network network, int[] lost, int unit) {
    double[] capacityMw = network.capacityMw().clone();
    Arrays.stream(lost).forEach(gone -> capacityMw[gone] = 0);
    int island = network.islands().ofUnit(unit);
    return IntStream.range(0, capacityMw.length)
        .filter(other -> network.islands().ofUnit(other) == island)
        .mapToDouble(other -> capacityMw[other])
        .sum();
  }

  Contingency contingency() {
    return contingency;
  }

  /** Returns the elements that trip, numbered as in {@link Flows#carriedMw}. */
  int[] elements() {
    int offset = network.wiring().branchCount();
    return IntStream.concat(Arrays.stream(branches), Arrays.stream(units).map(u -> offset + u))
        .toArray();
  }

  /** Writes one branch's LODF for each of the elements. */
  void writeLodf(BranchSensitivity branch, double[] lodf, int first) {
    int count = branches.length;
    for (int j = 0; j < count; j++) {
      double factor = 0;
      for (int i = 0; i < count; i++) {
        factor += branch.perShift()[branches[i]] * shiftPerMw[i * count + j];
      }
      lodf[first + j] = factor;
    }
    for (int h = 0; h < units.length; h++) {
      double factor = pickUp(branch, h);
      for (int j = 0; j < count; j++) {
        factor += lodf[first + j] * pickUpOnBranches[h][j];
      }
      lodf[first + count + h] = factor;
    }
  }

  /** Returns the outputs once the lost units have been picked up. */
  double[] generationAfter(double[] generationMw) {
    double[] afterMw = generationMw.clone();
    Islands islands = network.islands();
    for (int h = 0; h < units.length; h++) {
      for (int unit = 0; unit < afterMw.length; unit++) {
        if (islands.ofUnit(unit) == islands.ofUnit(units[h])) {
          afterMw[unit] += generationMw[units[h]] * network.capacityMw()[unit] / survivingMw[h];
        }
      }
    }
    Arrays.stream(units).forEach(unit -> afterMw[unit] = 0);
    return afterMw;
  }

  private double pickUp(BranchSensitivity branch, int lost) {
    if (network.islands().ofUnit(units[lost]) != branch.island()) {
      return 0;
    }
    double survivors = branch.capacityWeightedPtdf();
    for (int unit : units) {
      survivors -= branch.ptdf()[unit] * network.capacityMw()[unit];
    }
    return survivors / survivingMw[lost] - branch.ptdf()[units[lost]];
  }
}
