package org.deepopf.series.internal.loads;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * As many of a sequence's items as a budget holds, spread evenly over all of it. Item n has the
 * rank n · φ modulo 1, and the lowest ranks are kept. Unlike every k-th item, those never fall in
 * step with the hours of a day.
 */
final class EvenPart<T> {
  private static final double GOLDEN_RATIO = 0.6180339887498949;
  private static final double SHRINK = 0.9;

  private final ToLongFunction<T> size;
  private final long mostSize;
  private final int mostItems;
  private final List<Ranked<T>> kept = new ArrayList<>();
  private long keptSize;
  private long offered;
  private double share = 1;

  private record Ranked<T>(T item, double rank, long size) {}

  EvenPart(ToLongFunction<T> size, long mostSize, int mostItems) {
    this.size = size;
    this.mostSize = mostSize;
    this.mostItems = mostItems;
  }

  void offer(T item) {
    double rank = ++offered * GOLDEN_RATIO % 1;
    if (rank < share) {
      kept.add(new Ranked<>(item, rank, size.applyAsLong(item)));
      keptSize += kept.get(kept.size() - 1).size;
    }
    while (keptSize > mostSize || kept.size() > mostItems) {
      share *= SHRINK;
      kept.removeIf(it -> it.rank >= share);
      keptSize = kept.stream().mapToLong(Ranked::size).sum();
    }
  }

  boolean isWhole() {
    return share == 1;
  }

  long offered() {
    return offered;
  }

  /** Returns the items in their order. */
  List<T> kept() {
    return kept.stream().map(Ranked::item).toList();
  }
}
