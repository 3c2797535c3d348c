package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a symmetric, perhaps indefinite matrix. EJML computes them. They are kept as flat
 * lists of multiply-and-subtract steps, which any number of threads can run without branching.
 */
final class SparseLu {
  private final int[] equationSlot;
  private final int[] unknownSlot;
  private final double[] inversePivot;
  private final Updates forward;
  private final Updates backward;

  private SparseLu(LuUpLooking_DSCC lu, int[] position) {
    int size = position.length;
    int[] pivotOfRow = lu.getPinv();
    unknownSlot = position;
    equationSlot = Arrays.stream(position).map(row -> pivotOfRow[row]).toArray();
    double[] tilt = new double[size];
    for (int row = 0; row < size; row++) {
      tilt[pivotOfRow[row]] = tilt(row, size);
    }
    DMatrixSparseCSC lower = lu.getL();
    DMatrixSparseCSC upper = lu.getU();
    inversePivot = new double[size];
    Arrays.setAll(inversePivot, i -> tilt[i] / upper.get(i, i));
    List<Update> down = new ArrayList<>();
    List<Update> up = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      for (int e = lower.col_idx[j]; e < lower.col_idx[j + 1]; e++) {
        int i = lower.nz_rows[e];
        down.add(new Update(i, j, lower.nz_values[e] * tilt[j] / tilt[i]));
      }
      int k = size - 1 - j;
      for (int e = upper.col_idx[k]; e < upper.col_idx[k + 1]; e++) {
        int i = upper.nz_rows[e];
        up.add(new Update(i, k, upper.nz_values[e] * inversePivot[i] / tilt[i]));
      }
    }
    forward = Updates.of(down, size);
    backward = Updates.of(up, size);
  }

  /** Returns the factors, or null if the matrix is singular. */
  static @Nullable SparseLu of(DMatrixSparseTriplet entries) {
    int size = entries.numRows;
    int[] position =
        MinimumDegree.positions(DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null));
    DMatrixSparseTriplet ordered = new DMatrixSparseTriplet(size, size, entries.nz_length);
    for (int e = 0; e < entries.nz_length; e++) {
      int row = position[entries.nz_rowcol.data[2 * e]];
      int column = position[entries.nz_rowcol.data[2 * e + 1]];
      ordered.addItem(row, column, entries.nz_value.data[e] * tilt(row, size));
    }
    LuUpLooking_DSCC lu = new LuUpLooking_DSCC(null);
    boolean regular = lu.decompose(DConvertMatrixStruct.convert(ordered, (DMatrixSparseCSC) null));
    return regular ? new SparseLu(lu, position) : null;
  }

  /** Earlier rows weigh a little more, so that partial pivoting settles ties on the diagonal. */
  private static double tilt(int row, int size) {
    return 2 - (double) row / size;
  }

  /** Returns where {@link #solve} expects an equation's right-hand side. */
  int equationSlot(int equation) {
    return equationSlot[equation];
  }

  /** Returns where {@link #solve} leaves an unknown. */
  int unknownSlot(int unknown) {
    return unknownSlot[unknown];
  }

  int entryCount() {
    return forward.factor.length + backward.factor.length + inversePivot.length;
  }

  void solve(double[] x) {
    forward.run(x);
    for (int i = 0; i < inversePivot.length; i++) {
      x[i] *= inversePivot[i];
    }
    backward.run(x);
  }

  private record Update(int target, int source, double factor) {}

  private record Updates(int[] target, int[] source, double[] factor) {
    /** Orders the steps by depth, so that neighbours seldom wait for each other's result. */
    static Updates of(List<Update> steps, int size) {
      steps.removeIf(step -> step.target == step.source);
      int[] depth = new int[size];
      for (Update step : steps) {
        depth[step.target] = Math.max(depth[step.target], depth[step.source] + 1);
      }
      steps.sort(Comparator.comparingInt(step -> depth[step.source]));
      return new Updates(
          steps.stream().mapToInt(Update::target).toArray(),
          steps.stream().mapToInt(Update::source).toArray(),
          steps.stream().mapToDouble(Update::factor).toArray());
    }

    void run(double[] x) {
      for (int e = 0; e < factor.length; e++) {
        x[target[e]] -= factor[e] * x[source[e]];
      }
    }
  }
}
