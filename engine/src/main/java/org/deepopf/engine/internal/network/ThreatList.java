package org.deepopf.engine.internal.network;

import java.util.Arrays;

/**
 * The outages that can move one branch's flow the most, in falling order of their reach: Σ |LODF| ·
 * scale over their terms. The last reach bounds all the outages that are not listed.
 *
 * @param firstLodf where each listed outage's factors start
 */
record ThreatList(float[] reachMw, int[] outage, int[] firstLodf, double[] listedLodf) {

  /** Every rated branch has a list, so this bounds the memory that many contingencies take. */
  private static final int LONGEST = 512;

  static ThreatList of(int branch, double[] lodf, double[] scaleMw, Outages outages) {
    int length = Math.min(outages.count(), Math.min(LONGEST, 24 + outages.count() / 64));
    long[] ranked = rank(branch, lodf, scaleMw, outages, length + 1);
    float[] reachMw = new float[length + 1];
    int[] outage = new int[length];
    int[] firstLodf = new int[length + 1];
    reachMw[length] = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < ranked.length; i++) {
      reachMw[i] = Float.intBitsToFloat(Integer.MAX_VALUE - (int) (ranked[i] >>> 32));
    }
    for (int i = 0; i < length; i++) {
      int c = (int) ranked[i];
      outage[i] = c;
      firstLodf[i + 1] = firstLodf[i] + outages.firstTerm[c + 1] - outages.firstTerm[c];
    }
    double[] listedLodf = new double[firstLodf[length]];
    for (int i = 0; i < length; i++) {
      int terms = firstLodf[i + 1] - firstLodf[i];
      System.arraycopy(lodf, outages.firstTerm[outage[i]], listedLodf, firstLodf[i], terms);
    }
    return new ThreatList(reachMw, outage, firstLodf, listedLodf);
  }

  /** Returns the best keys in order. A key packs the reach, rounded up, above the outage. */
  private static long[] rank(
      int branch, double[] lodf, double[] scaleMw, Outages outages, int wanted) {
    long[] keys = new long[2 * wanted];
    int count = 0;
    long cutOff = Long.MAX_VALUE;
    for (int c = 0; c < outages.count(); c++) {
      double reachMw = 0;
      boolean tripsItself = false;
      for (int term = outages.firstTerm[c]; term < outages.firstTerm[c + 1]; term++) {
        reachMw += Math.abs(lodf[term]) * scaleMw[term];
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
    return 12L * reachMw.length + 8L * listedLodf.length + 100;
  }
}
