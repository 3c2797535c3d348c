package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The inverse H of a symmetric matrix that gains and loses rows, kept by low-rank updates. */
final class SymmetricInverse {
  private double[][] rows = new double[0][];
  private final Accumulator product = new Accumulator();
  private int size;

  int size() {
    return size;
  }

  void copyFrom(SymmetricInverse other) {
    reserve(other.size);
    size = other.size;
    for (int i = 0; i < size; i++) {
      System.arraycopy(other.rows[i], 0, rows[i], 0, size);
    }
  }

  /** Computes the inverse afresh, and returns whether there is one. The matrix is overwritten. */
  boolean invert(DMatrixRMaj matrix) {
    reserve(matrix.numRows);
    size = matrix.numRows;
    if (size > 0 && !CommonOps_DDRM.invert(matrix)) {
      return false;
    }
    boolean finite = true;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rows[i][j] = 0.5 * (matrix.unsafe_get(i, j) + matrix.unsafe_get(j, i));
        finite &= Double.isFinite(rows[i][j]);
      }
    }
    return finite;
  }

  /** Sets a square block to the zero that it is in exact arithmetic. */
  void clear(boolean[] block) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        if (block[i] && block[j]) {
          rows[i][j] = 0;
        }
      }
    }
  }

  void column(int slot, double[] out) {
    System.arraycopy(rows[slot], 0, out, 0, size);
  }

  /** Sets out = factor · H · x. */
  void times(double factor, double[] x, double[] out) {
    Arrays.fill(out, 0, size, 0);
    product.begin(out, size);
    for (int i = 0; i < size; i++) {
      if (x[i] != 0) {
        product.add(factor * x[i], rows[i]);
      }
    }
    product.end();
  }

  /** Adds a row and a column of zeros. */
  void grow() {
    reserve(size + 1);
    for (int i = 0; i < size; i++) {
      rows[i][size] = 0;
    }
    size++;
    Arrays.fill(rows[size - 1], 0, size, 0);
  }

  /** Drops a row and its column, and puts the last in their place. */
  void remove(int slot) {
    size--;
    double[] dropped = rows[slot];
    rows[slot] = rows[size];
    rows[size] = dropped;
    for (int i = 0; i < size; i++) {
      rows[i][slot] = rows[i][size];
    }
  }

  /** Sets H += u · uᵀ / pivot. */
  void update(double[] u, double pivot) {
    for (int i = 0; i < size; i++) {
      if (u[i] != 0) {
        Vectors.addScaled(rows[i], u[i] / pivot, u, size);
      }
    }
  }

  /** Sets H += [u v] · S⁻¹ · [u v]ᵀ, for the symmetric S = [uu uv; uv vv]. */
  void update(double[] u, double[] v, double uu, double uv, double vv) {
    double inverse = 1 / (uu * vv - uv * uv);
    for (int i = 0; i < size; i++) {
      double alongU = (vv * u[i] - uv * v[i]) * inverse;
      double alongV = (uu * v[i] - uv * u[i]) * inverse;
      if (alongU != 0 || alongV != 0) {
        Vectors.addScaled(rows[i], alongU, u, alongV, v, size);
      }
    }
  }

  /** Adds a multiple of one row to another, and then the same for the columns. */
  void combine(int target, double factor, int source) {
    Vectors.addScaled(rows[target], factor, rows[source], size);
    for (int i = 0; i < size; i++) {
      rows[i][target] += factor * rows[i][source];
    }
  }

  private void reserve(int wanted) {
    if (wanted > rows.length) {
      int capacity = wanted + wanted / 4 + 4;
      double[][] old = rows;
      rows = new double[capacity][];
      Arrays.setAll(rows, i -> i < size ? Arrays.copyOf(old[i], capacity) : new double[capacity]);
    }
  }
}
