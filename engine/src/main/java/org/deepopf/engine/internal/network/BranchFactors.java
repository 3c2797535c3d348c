package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Every branch's distribution factors, computed when first needed and kept within a budget. What is
 * kept equals what would be computed again, so the cache cannot change a result.
 */
final class BranchFactors {
  private static final long BUDGET_BYTES =
      Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16);

  private final Network network;
  private final Outages outages;
  private final AtomicReferenceArray<Factors> cache;
  private final AtomicInteger cached = new AtomicInteger();
  private final long bytesEach;

  /**
   * One branch's factors.
   *
   * @param ptdf power transfer distribution factors: its flow for each MW from each unit
   * @param lodf line outage distribution factors: its flow for each MW lost in each outage term
   */
  record Factors(double[] ptdf, double[] lodf) {}

  BranchFactors(Network network, Outages outages) {
    this.network = network;
    this.outages = outages;
    cache = new AtomicReferenceArray<>(network.wiring().branchCount());
    bytesEach = 8L * (network.wiring().unitCount() + outages.element.length + 8);
  }

  Factors of(int branch) {
    Factors factors = cache.get(branch);
    if (factors == null) {
      factors = compute(branch);
      if (cached.get() * bytesEach < BUDGET_BYTES && cache.compareAndSet(branch, null, factors)) {
        cached.incrementAndGet();
      }
    }
    return factors;
  }

  Factors compute(int branch) {
    BranchSensitivity sensitivity = BranchSensitivity.of(network, branch);
    int[] unitBus = network.wiring().unitBus;
    double[] ptdf = new double[unitBus.length];
    Arrays.setAll(ptdf, unit -> sensitivity.busPtdf()[unitBus[unit]]);
    return new Factors(ptdf, outages.lodf(sensitivity));
  }

  long mostBytes() {
    return Math.min(BUDGET_BYTES, bytesEach * cache.length());
  }
}
