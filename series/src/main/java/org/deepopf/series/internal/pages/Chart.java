package org.deepopf.series.internal.pages;

import java.util.List;

/** What a chart shows, apart from how it is drawn. */
public record Chart(String title, Axis x, Axis y, List<Curve> curves) {

  /** How an axis spaces its values. */
  public enum Scale {
    LINEAR,
    /** For positive values only. */
    LOGARITHMIC,
    /** Linear near zero and logarithmic beyond, for prices that spike either way. */
    SPIKY,
    /** Milliseconds since 1970, shown in UTC. */
    TIME
  }

  /** An axis, whose label gives its unit. */
  public record Axis(String label, Scale scale) {
    public static final Axis TIME = new Axis("time, UTC", Scale.TIME);

    public static Axis linear(String label) {
      return new Axis(label, Scale.LINEAR);
    }
  }

  /** How a curve is drawn. */
  public enum Mark {
    /** A line, in a faint band from its lows to its highs. */
    LINE,
    POINTS,
    JOINED_POINTS,
    /** The area from its lows to its highs. */
    AREA
  }

  /** A named series of points. A line breaks where y is NaN. */
  public record Curve(String name, Mark mark, double[] x, double[] y, double[] low, double[] high) {
    /** A curve with no band. */
    public Curve(String name, Mark mark, double[] x, double[] y) {
      this(name, mark, x, y, y, y);
    }
  }
}
