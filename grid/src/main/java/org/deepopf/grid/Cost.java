package org.deepopf.grid;

import java.util.List;

/** A unit's convex cost in $/h, as a function of its output. */
public sealed interface Cost {
  /** Returns the cost at an output. */
  double at(double mw);

  /** Returns the slope at an output, in $/MWh. At a kink it is the slope of either side. */
  double marginalAt(double mw);

  /** Cost = quadratic · p² + linear · p + constant, with quadratic ≥ 0. */
  record Polynomial(double quadratic, double linear, double constant) implements Cost {
    @Override
    public double at(double mw) {
      return (quadratic * mw + linear) * mw + constant;
    }

    @Override
    public double marginalAt(double mw) {
      return 2 * quadratic * mw + linear;
    }
  }

  /** Cost = the maximum over one or more lines, so the end segments extend without limit. */
  record PiecewiseLinear(List<Line> lines) implements Cost {
    /** Copies the list. */
    public PiecewiseLinear {
      lines = List.copyOf(lines);
    }

    @Override
    public double at(double mw) {
      return highestAt(mw).at(mw);
    }

    @Override
    public double marginalAt(double mw) {
      return highestAt(mw).slope();
    }

    private Line highestAt(double mw) {
      Line highest = lines.get(0);
      for (int i = 1; i < lines.size(); i++) {
        if (lines.get(i).at(mw) > highest.at(mw)) {
          highest = lines.get(i);
        }
      }
      return highest;
    }
  }

  /** One segment of a piecewise-linear cost: slope · p + intercept. */
  record Line(double slope, double intercept) {
    /** Returns the cost on this line at an output. */
    public double at(double mw) {
      return slope * mw + intercept;
    }
  }
}
