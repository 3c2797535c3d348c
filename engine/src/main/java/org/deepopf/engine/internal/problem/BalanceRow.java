package org.deepopf.engine.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An island's balance as a solver sees it: its shortage changes by perSegment · Δx.
 *
 * @param typicalPrice the price of energy at the typical demand, if no limit binds
 */
public record BalanceRow(int island, double[] perSegment, double typicalPrice) {
  static List<BalanceRow> of(Segments segments, double[] typicalPrices) {
    Map<Integer, BalanceRow> byIsland = new TreeMap<>();
    for (int j = 0; j < segments.count(); j++) {
      byIsland.computeIfAbsent(
                  segments.island()[j],
                  it -> new BalanceRow(it, new double[segments.count()], typicalPrices[it]))
              .perSegment[j] =
          -1;
    }
    return List.copyOf(byIsland.values());
  }
}
