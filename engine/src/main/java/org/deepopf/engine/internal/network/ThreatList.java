package org.deepopf.engine.internal.network;

import java.util.Arrays;

/**
 * The outages that can move one branch's flow the most, in falling order of their reach: Σ |factor|
 * · scale over their terms. The last reach bounds all the outages that are not listed.
 *
 * @param firstFactor where each listed outage's factors start
 */
record ThreatList(float[] reachMw, int[] outage, int[] firstFactor, double[] factors) {

  static ThreatList of(int branch, double[] perTerm, double[] scaleMw, Outages outages) {
    int length = Math.min(outages.count(), 24 + outages.count() / 64);
    long[] ranked = rank(branch, perTerm, scaleMw, outages, length + 1);
    float[] reachMw = new float[length + 1];
    int[] outage = new int[length];
    int[] firstFactor = new int[length + 1];
    reachMw[length] = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < ranked.length; i++) {
      reachMw[i] = Float.intBitsToFloat(Integer.MAX_VALUE - (int) (ranked[i] >>> 32));
    }
    for (int i = 0; i < length; i++) {
      int c = (int) ranked[i];
      outage[i] = c;
      firstFactor[i + 1] = firstFactor[i] + outages.firstTerm[c + 1] - outages.firstTerm[c];
    }
    double[] factors = new double[firstFactor[length]];
    for (int i = 0; i < length; i++) {
      int terms = firstFactor[i + 1] - firstFactor[i];
      System.arraycopy(perTerm, outages.firstTerm[outage[i]], factors, firstFactor[i], terms);
    }
    return new ThreatList(reachMw, outage, firstFactor, factors);
  }

  /** Returns the best keys in order. A key packs the reach, rounded up, above the outage. */
  private static long[] rank(
      int branch, double[] perTerm, double[] scaleMw, Outages outages, int wanted) {
    long[] keys = new long[2 * wanted];
    int count = 0;
    long cutOff = Long.MAX_VALUE;
    for (int c = 0; c < outages.count(); c++) {
      double reachMw = 0;
      boolean tripsItself = false;
      for (int term = outages.firstTerm[c]; term < outages.firstTerm[c + 1]; term++) {
        reachMw += Math.abs(perTerm[term]) * scaleMw[term];
        tripsItself |= outages.element[term] == branch;
      }
      int bits = Float.floatToRawIntBits(tripsItself ? 0 : Math.nextUp((float) reachMw));
      long key = (long) (Integer.MAX_VALUE - bits) << 32 | c;
      if (key < cutOff) {
        keys[count++] = key;
      }
      if (count == keys.length) {
        Arrays.sort(keys);
        count = wanted;
        cutOff = keys[wanted - 1];
      }
    }
    Arrays.sort(keys, 0, count);
    return Arrays.copyOf(keys, Math.min(count, wanted));
  }

  long bytes() {
    return 12L * reachMw.length + 8L * factors.length + 100;
  }
}
