package org.deepopf.lab.internal.baselines;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Segments;

/** The columns of a program: one for each of some segments, and more for those that are curved. */
final class Secants {
  /** Around a fill, each piece is this many times as wide as the one inside it. */
  private static final double RATIO = 3;

  /** By column. A segment's pieces are neighbours. */
  final int[] segment;

  final double[] costs;
  final double[] widthMw;
  private final int pieces;

  Secants(Segments all, int[] members, int pieces) {
    this.pieces = pieces;
    segment =
        Arrays.stream(members)
            .flatMap(
                j ->
                    IntStream.generate(() -> j)
                        .limit(all.curvature()[j] > 0 ? Math.max(1, pieces) : 1))
            .toArray();
    costs = new double[segment.length];
    widthMw = new double[segment.length];
  }

  /** Where a segment's pieces meet. */
  @FunctionalInterface
  private interface Breaks {
    double atMw(int segment, int number);
  }

  void layEvenly(Offers offers) {
    lay(offers, (j, number) -> offers.widthMw()[j] * number / pieces);
  }

  /** Lays the pieces closely around some fills, out to a distance that is given in $/MWh. */
  void layAround(Offers offers, double[] fillMw, IntToDoubleFunction reach) {
    double[] share = new double[pieces];
    Arrays.setAll(
        share,
        k ->
            Integer.signum(k - pieces / 2)
                * Math.pow(RATIO, Math.abs(k - pieces / 2) + 1 - pieces / 2));
    double[] curvature = offers.segments().curvature();
    lay(offers, (j, number) -> fillMw[j] + share[number] * reach.applyAsDouble(j) / curvature[j]);
  }

  private void lay(Offers offers, Breaks breaks) {
    double[] curvature = offers.segments().curvature();
    double fromMw = 0;
    int number = 0;
    for (int c = 0; c < segment.length; c++) {
      int j = segment[c];
      boolean last = c + 1 == segment.length || segment[c + 1] != j;
      number = last ? 0 : number + 1;
      double toMw =
          last
              ? offers.widthMw()[j]
              : Vectors.clamp(breaks.atMw(j, number), 0, offers.widthMw()[j]);
      costs[c] = offers.slope()[j] + (pieces == 0 ? 0 : curvature[j] * (fromMw + toMw) / 2);
      widthMw[c] = toMw - fromMw;
      fromMw = last ? 0 : toMw;
    }
  }
}
