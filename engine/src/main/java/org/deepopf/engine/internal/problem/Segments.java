package org.deepopf.engine.internal.problem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;

/**
 * The variables of a dispatch: each movable unit's range, cut where its cost has a kink. Costs are
 * convex, so a unit's segments fill in order, and output = min + Σ x over them.
 *
 * @param fromMw where each segment starts, before the unit's limits cut it
 * @param linear the marginal cost along each segment is linear + curvature · output
 */
public record Segments(
    int[] unit, int[] island, double[] fromMw, double[] toMw, double[] linear, double[] curvature) {

  private record Piece(int unit, double fromMw, double toMw, double linear, double curvature) {}

  /** Returns the segments of the running units that have a range, or are in the freed rows. */
  static Segments of(Network network, List<Integer> freedRows) {
    List<Generator> generators = network.wiring().grid().generators();
    List<Piece> pieces = new ArrayList<>();
    boolean[] running = network.wiring().runningUnits();
    double far = Double.POSITIVE_INFINITY;
    for (int unit = 0; unit < generators.size(); unit++) {
      Generator generator = generators.get(unit);
      boolean movable = generator.maxMw() > generator.minMw() || freedRows.contains(unit + 1);
      if (!running[unit] || !movable) {
        continue;
      }
      if (generator.cost() instanceof Cost.Polynomial cost) {
        pieces.add(new Piece(unit, -far, far, cost.linear(), 2 * cost.quadratic()));
      } else if (generator.cost() instanceof Cost.PiecewiseLinear cost) {
        pieces.addAll(upperEnvelope(unit, cost.lines()));
      }
    }
    return new Segments(
        pieces.stream().mapToInt(Piece::unit).toArray(),
        pieces.stream().mapToInt(piece -> network.islands().ofUnit(piece.unit)).toArray(),
        pieces.stream().mapToDouble(Piece::fromMw).toArray(),
        pieces.stream().mapToDouble(Piece::toMw).toArray(),
        pieces.stream().mapToDouble(Piece::linear).toArray(),
        pieces.stream().mapToDouble(Piece::curvature).toArray());
  }

  private static List<Piece> upperEnvelope(int unit, List<Cost.Line> lines) {
    List<Cost.Line> rising = new ArrayList<>(lines);
    rising.sort(
        Comparator.comparingDouble(Cost.Line::slope).thenComparingDouble(Cost.Line::intercept));
    List<Cost.Line> hull = new ArrayList<>();
    List<Double> startsMw = new ArrayList<>();
    for (Cost.Line line : rising) {
      double startMw = Double.NEGATIVE_INFINITY;
      for (int top = hull.size() - 1; top >= 0; top--) {
        Cost.Line under = hull.get(top);
        double crossingMw = (under.intercept() - line.intercept()) / (line.slope() - under.slope());
        if (line.slope() > under.slope() && crossingMw > startsMw.get(top)) {
          startMw = crossingMw;
          break;
        }
        hull.remove(top);
        startsMw.remove(top);
      }
      hull.add(line);
      startsMw.add(startMw);
    }
    startsMw.add(Double.POSITIVE_INFINITY);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < hull.size(); i++) {
      pieces.add(new Piece(unit, startsMw.get(i), startsMw.get(i + 1), hull.get(i).slope(), 0));
    }
    return pieces;
  }

  public int count() {
    return unit.length;
  }
}
