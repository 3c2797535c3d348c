package org.deepopf.grid.internal.matpower;

import java.util.stream.IntStream;
import org.deepopf.grid.Cost;
import org.deepopf.grid.internal.cases.CostCurves;

/** Turns a row of {@code gencost} into a convex cost. */
final class CostRows {
  static final int STARTUP = 2;
  static final int SHUTDOWN = 3;

  private static final int MODEL = 1;
  private static final int NCOST = 4;
  private static final int PIECEWISE_LINEAR = 1;
  private static final int POLYNOMIAL = 2;

  private CostRows() {}

  static Cost read(TableRow row) {
    row.requireWidth(NCOST);
    return row.whole(MODEL, "MODEL", PIECEWISE_LINEAR, POLYNOMIAL) == POLYNOMIAL
        ? polynomial(row, row.whole(NCOST, "NCOST", 0, CostCurves.MAX_POINTS))
        : piecewiseLinear(row, row.whole(NCOST, "NCOST", 2, CostCurves.MAX_POINTS));
  }

  private static Cost polynomial(TableRow row, int terms) {
    row.requireWidth(NCOST + terms);
    double[] byPower = new double[3];
    for (int power = terms - 1; power >= 0; power--) {
      double coefficient = row.finite(NCOST + terms - power, "a coefficient");
      if (power < byPower.length) {
        byPower[power] = coefficient;
      } else if (coefficient != 0) {
        throw row.error(
            "is a polynomial of degree %d. Give a quadratic, or a convex piecewise-linear cost."
                .formatted(power));
      }
    }
    return CostCurves.quadratic(byPower[2], byPower[1], byPower[0], row::error);
  }

  private static Cost piecewiseLinear(TableRow row, int points) {
    row.requireWidth(NCOST + 2L * points);
    return CostCurves.through(
        IntStream.range(0, points)
            .mapToDouble(it -> row.finite(NCOST + 2 * it + 1, "an output"))
            .toArray(),
        IntStream.range(0, points)
            .mapToDouble(it -> row.finite(NCOST + 2 * it + 2, "a cost"))
            .toArray(),
        row::error);
  }
}
