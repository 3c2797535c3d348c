package org.deepopf.export.internal.mlp;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * Products of row-major matrices. OpenBLAS runs on the caller's thread alone, so that the order of
 * its sums, and with it every bit, is the same on any number of cores.
 */
public final class Blas {
  static {
    openblas_nolapack.blas_set_num_threads(1);
  }

  private Blas() {}

  /** C (m × n) += A (m × k) · B (k × n). */
  public static void addProduct(int m, int n, int k, float[] a, float[] b, float[] c) {
    if (m > 0 && n > 0 && k > 0) {
      openblas_nolapack.cblas_sgemm(
          CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, 1, a, k, b, n, 1, c, n);
    }
  }

  /** C (m × n) = Aᵀ · B, for A (k × m) and B (k × n). */
  static void firstTransposed(int m, int n, int k, float[] a, float[] b, float[] c) {
    openblas_nolapack.cblas_sgemm(
        CblasRowMajor, CblasTrans, CblasNoTrans, m, n, k, 1, a, m, b, n, 0, c, n);
  }

  /** C (m × n) = A · Bᵀ, for A (m × k) and B (n × k). */
  static void secondTransposed(int m, int n, int k, float[] a, float[] b, float[] c) {
    openblas_nolapack.cblas_sgemm(
        CblasRowMajor, CblasNoTrans, CblasTrans, m, n, k, 1, a, k, b, k, 0, c, n);
  }
}
