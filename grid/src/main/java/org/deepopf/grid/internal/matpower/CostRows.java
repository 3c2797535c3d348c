package org.deepopf.grid.internal.matpower;

import java.util.ArrayList;
import org.deepopf.grid.Cost;
import org.deepopf.grid.internal.text.Messages;

/** Turns a row of {@code gencost} into a convex cost. */
final class CostRows {
  static final int STARTUP = 2;
  static final int SHUTDOWN = 3;

  private static final int MODEL = 1;
  private static final int NCOST = 4;
  private static final int PIECEWISE_LINEAR = 1;
  private static final int POLYNOMIAL = 2;
  private static final int MAX_TERMS = 1000;

  /** Slopes may fall by this fraction, as they do when points on a line are rounded. */
  private static final double ROUNDING_DIP = 1e-4;

  private CostRows() {}

  static Cost read(TableRow row) {
    row.requireWidth(NCOST);
    return row.whole(MODEL, "MODEL", PIECEWISE_LINEAR, POLYNOMIAL) == POLYNOMIAL
        ? polynomial(row, row.whole(NCOST, "NCOST", 0, MAX_TERMS))
        : piecewiseLinear(row, row.whole(NCOST, "NCOST", 2, MAX_TERMS));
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
    if (byPower[2] < 0) {
      throw row.error(
          "is not convex: its quadratic coefficient is %s. Make it 0 or more."
              .formatted(Messages.number(byPower[2])));
    }
    return new Cost.Polynomial(byPower[2], byPower[1], byPower[0]);
  }

  private static Cost piecewiseLinear(TableRow row, int points) {
    row.requireWidth(NCOST + 2L * points);
    var lines = new ArrayList<Cost.Line>();
    double steepest = Double.NEGATIVE_INFINITY;
    for (int point = 1; point < points; point++) {
      int column = NCOST + 2 * point - 1;
      double fromMw = row.finite(column, "an output");
      double fromCost = row.finite(column + 1, "a cost");
      double widthMw = row.finite(column + 2, "an output") - fromMw;
      double rise = row.finite(column + 3, "a cost") - fromCost;
      if (widthMw == 0 && rise == 0) {
        continue;
      }
      double slope = rise / widthMw;
      if (widthMw <= 0 || Math.abs(slope) > TableRow.MAX_MAGNITUDE) {
        throw row.error(
            "has point %d at no greater output than point %d. List the points by rising MW."
                .formatted(point + 1, point));
      }
      if (slope < steepest - ROUNDING_DIP * Math.abs(steepest)) {
        throw row.error(
            "is not convex: its slope falls from %s to %s $/MWh at %s MW. Give slopes that never fall."
                .formatted(
                    Messages.number(steepest), Messages.number(slope), Messages.number(fromMw)));
      }
      steepest = Math.max(steepest, slope);
      lines.add(new Cost.Line(slope, fromCost - slope * fromMw));
    }
    return lines.isEmpty()
        ? new Cost.Polynomial(0, 0, row.raw(NCOST + 2))
        : new Cost.PiecewiseLinear(lines);
  }
}
