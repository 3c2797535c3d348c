package org.deepopf.export.internal.evaluation;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.deepopf.engine.InputException;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** Draws plots as PNG. Series differ in dash as well as in colour. */
public final class Plots {
  static {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  private static final int WIDTH = 760;
  private static final int HEIGHT = 380;
  private static final int CURVE_POINTS = 1000;
  private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  private static final List<Color> COLOURS =
      List.of(new Color(0x0072B2), new Color(0xD55E00), new Color(0x009E73), new Color(0x555555));
  private static final float[][] DASHES = {{1, 0}, {8, 4}, {2, 3}, {10, 3, 2, 3}};

  private Plots() {}

  /** Refuses a machine on which Java can draw no text, as slim containers are. */
  public static void checkFonts() {
    try {
      FONT.getStringBounds("0", new FontRenderContext(null, true, true));
    } catch (RuntimeException | InternalError | LinkageError e) {
      throw new InputException(
          "Plots need a font, and Java finds none. Install fontconfig and a font, such as Debian's"
              + " fonts-dejavu-core.",
          e);
    }
  }

  /** Draws the cumulative distribution of each series of sorted, positive values. */
  public static byte[] distributions(String label, Map<String, double[]> series) {
    var data = new DefaultXYDataset();
    series.forEach(
        (name, sorted) -> {
          double[][] points = new double[2][CURVE_POINTS + 1];
          for (int i = 0; i <= CURVE_POINTS; i++) {
            points[0][i] =
                sorted[
                    Math.min(sorted.length - 1, (int) ((long) i * sorted.length / CURVE_POINTS))];
            points[1][i] = 100.0 * i / CURVE_POINTS;
          }
          data.addSeries(name, points);
        });
    ValueAxis x = logarithmic(label, bounds(data));
    return draw(data, x, linear("samples at or below, %"), true, false);
  }

  /** Draws each series of {xs, ys} as points, joined or not. */
  public static byte[] points(
      String labelX, String labelY, Map<String, double[][]> series, boolean joined) {
    var data = new DefaultXYDataset();
    series.forEach(data::addSeries);
    return draw(data, linear(labelX), linear(labelY), joined, true);
  }

  private static double[] bounds(DefaultXYDataset data) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int s = 0; s < data.getSeriesCount(); s++) {
      least = Math.min(least, data.getXValue(s, 0));
      most = Math.max(most, data.getXValue(s, CURVE_POINTS));
    }
    return new double[] {least, most};
  }

  private static ValueAxis linear(String label) {
    var axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setNumberFormatOverride(plainNumbers());
    return axis;
  }

  private static ValueAxis logarithmic(String label, double[] bounds) {
    var axis = new LogAxis(label);
    axis.setRange(
        0.9 * Math.pow(10, Math.floor(Math.log10(bounds[0]))),
        1.5 * Math.pow(10, Math.ceil(Math.log10(bounds[1]))));
    axis.setTickUnit(new NumberTickUnit(1, plainNumbers(), 9));
    axis.setNumberFormatOverride(plainNumbers());
    axis.setMinorTickMarksVisible(true);
    return axis;
  }

  private static DecimalFormat plainNumbers() {
    return new DecimalFormat("#,##0.########", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }

  private static byte[] draw(
      DefaultXYDataset data, ValueAxis x, ValueAxis y, boolean lines, boolean marks) {
    var renderer = new XYLineAndShapeRenderer(lines, marks);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Line2D.Double(-16, 0, 16, 0));
    for (int s = 0; s < data.getSeriesCount(); s++) {
      renderer.setSeriesPaint(s, COLOURS.get(s % COLOURS.size()));
      float[] dash = DASHES[s % DASHES.length];
      renderer.setSeriesStroke(
          s, new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dash, 0));
      if (!lines) {
        renderer.setSeriesShape(s, new Ellipse2D.Double(-1.5 - s, -1.5 - s, 3 + 2 * s, 3 + 2 * s));
      }
    }
    for (ValueAxis axis : List.of(x, y)) {
      axis.setLabelFont(FONT);
      axis.setTickLabelFont(FONT);
    }
    var chart = new JFreeChart(null, FONT, new XYPlot(data, x, y, renderer), true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.getLegend().setItemFont(FONT);
    var png = new ByteArrayOutputStream();
    try {
      ChartUtils.writeChartAsPNG(png, chart, WIDTH, HEIGHT);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return png.toByteArray();
  }
}
