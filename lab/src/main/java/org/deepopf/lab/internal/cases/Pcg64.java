package org.deepopf.lab.internal.cases;

import java.math.BigInteger;

/**
 * The PCG64 (XSL RR 128/64) generator, in the state that NumPy's {@code default_rng(0)} starts
 * from. The ratings of case118-heavy are defined on its numbers, and the JDK does not have it.
 */
final class Pcg64 {
  private static final BigInteger MULTIPLIER =
      new BigInteger("2360ed051fc65da44385df649fccf645", 16);
  private static final BigInteger INCREMENT =
      new BigInteger("418ddadb3af71a82588133bc447873a9", 16);
  private static final BigInteger MASK = BigInteger.ONE.shiftLeft(128).subtract(BigInteger.ONE);

  private BigInteger state = new BigInteger("1aa1b5345996452d09585eb7a69561e3", 16);

  /** Returns a number from 0 up to, and without, 1. */
  double nextDouble() {
    state = state.multiply(MULTIPLIER).add(INCREMENT).and(MASK);
    long high = state.shiftRight(64).longValue();
    long bits = Long.rotateRight(high ^ state.longValue(), (int) (high >>> 58));
    return (bits >>> 11) * 0x1.0p-53;
  }
}
