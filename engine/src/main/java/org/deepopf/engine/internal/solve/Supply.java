package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Offers;

/**
 * How each segment answers to its price. One whose margin, which is its price less its marginal
 * cost, is negative stays empty, and one whose margin is positive is full. The others are marginal.
 * A curved marginal segment follows its price. A linear one holds its price, and its fill is free.
 */
final class Supply {
  static final double EMPTY = 1;
  static final double FULL = -1;

  /** A marginal cost that rises by less than this over a whole segment counts as constant. */
  private static final double LEAST_RISE = 1e-10;

  private static final double GOLDEN_RATIO = 0.6180339887498949;

  int count;
  double[] widthMw = {};
  double[] curvature = {};
  double[] fillMw = {};
  double[] margin = {};

  /** The way in which a segment at a bound can move. It is 0 if it is marginal, or has no width. */
  double[] side = {};

  /** The curved segments that are marginal. */
  int[] curved = {};

  int curvedCount;

  /** Takes the offers, with no segment marginal. Margins and fills are yet to be set. */
  void reset(Offers offers) {
    widthMw = offers.widthMw();
    count = widthMw.length;
    curvature = offers.segments().curvature();
    curvedCount = 0;
    if (fillMw.length != count) {
      fillMw = new double[count];
      margin = new double[count];
      side = new double[count];
      curved = new int[count];
    }
  }

  void copy(Offers offers, Supply other) {
    reset(offers);
    System.arraycopy(other.fillMw, 0, fillMw, 0, count);
    System.arraycopy(other.margin, 0, margin, 0, count);
    System.arraycopy(other.side, 0, side, 0, count);
    System.arraycopy(other.curved, 0, curved, 0, other.curvedCount);
    curvedCount = other.curvedCount;
  }

  /**
   * Gives each segment the fill that pays best at the rows' prices.
   *
   * @param perturbation the most that is added to a slope, unevenly, so that no two costs tie
   */
  void respond(Offers offers, Constraints rows, double perturbation) {
    reset(offers);
    double[] slope = offers.slope();
    double uneven = 0;
    for (int j = 0; j < count; j++) {
      uneven += uneven < 1 - GOLDEN_RATIO ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
      margin[j] = -slope[j] - perturbation * uneven;
    }
    for (int r = 0; r < rows.count; r++) {
      if (rows.price[r] != 0) {
        Vectors.addScaled(margin, -rows.price[r], rows.entries[r], count);
      }
    }
    for (int j = 0; j < count; j++) {
      double rise = isCurved(j) ? curvature[j] * widthMw[j] : 0;
      if (margin[j] <= 0 || widthMw[j] == 0) {
        fillMw[j] = 0;
        side[j] = widthMw[j] == 0 ? 0 : EMPTY;
      } else if (margin[j] >= rise) {
        fillMw[j] = widthMw[j];
        margin[j] -= rise;
        side[j] = FULL;
      } else {
        fillMw[j] = margin[j] / curvature[j];
        margin[j] = 0;
        side[j] = 0;
        curved[curvedCount++] = j;
      }
    }
  }

  boolean isCurved(int segment) {
    return curvature[segment] * widthMw[segment] > LEAST_RISE;
  }

  /** Puts a segment at a bound, and returns how far that moved it. */
  double bind(int segment, double bound) {
    double beforeMw = fillMw[segment];
    side[segment] = bound;
    fillMw[segment] = bound == EMPTY ? 0 : widthMw[segment];
    return fillMw[segment] - beforeMw;
  }

  void removeCurved(int segment) {
    int at = 0;
    while (curved[at] != segment) {
      at++;
    }
    curved[at] = curved[--curvedCount];
  }
}
