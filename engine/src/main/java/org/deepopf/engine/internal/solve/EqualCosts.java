package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_MOVE_MW;
import static org.deepopf.engine.internal.numerics.Tolerances.NEW_ROW_MW;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.NearestPoint;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Variables;
import org.deepopf.engine.internal.rows.Finding;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * The dispatches that cost as little as an exact solution. Its prices describe them all: only tied
 * variables move, each limit with a price stays tight, and every other one holds.
 *
 * <p>Moves are measured from that solution, in units of √span. The rule for ties then asks for the
 * {@link NearestPoint} to where the units come from.
 */
final class EqualCosts {
  private static final int MOST_ROUNDS = 100;

  private final Solution exact;
  private final IntervalProblem problem;
  private final Variables variables;
  private final TiedVariables tied;
  private final double tolerance;
  private final boolean softLimits;
  private final double[] scale;
  private final Set<RowKey> known = new HashSet<>();

  /**
   * By group that pays its penalty: one of its worst rows. The others may be as bad, but no worse.
   */
  private final Map<Integer, Row> worst = new TreeMap<>();

  EqualCosts(Solution exact, TiedVariables tied, double tolerance, boolean softLimits) {
    this.exact = exact;
    this.tied = tied;
    this.tolerance = tolerance;
    this.softLimits = softLimits;
    problem = exact.problem();
    variables = problem.offers().variables();
    scale = byMove(v -> Math.sqrt(tied.rule.spanMw(v)));
    findWorstRows(softLimits || !exact.point().holds());
  }

  private double[] byMove(IntToDoubleFunction ofVariable) {
    double[] values = new double[tied.variable.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = ofVariable.applyAsDouble(tied.variable[i]);
    }
    return values;
  }

  /** Returns a row, given its entry for a megawatt of each variable. */
  private double[] row(IntToDoubleFunction entry) {
    double[] row = byMove(entry);
    for (int i = 0; i < row.length; i++) {
      row[i] *= scale[i];
    }
    return row;
  }

  private double[] scaled(IntToDoubleFunction mw) {
    double[] moves = byMove(mw);
    Arrays.setAll(moves, i -> moves[i] / scale[i]);
    return moves;
  }

  private void findWorstRows(boolean allSoft) {
    Multipliers prices = exact.multipliers();
    Map<Integer, Double> sums = new HashMap<>();
    for (int r = 0; r < prices.rows().size(); r++) {
      Row row = prices.rows().get(r);
      if ((allSoft || row.isSoft())
          && prices.shadowPrice(r) > tolerance
          && sums.merge(row.key().group(), prices.shadowPrice(r), Double::sum)
              >= row.penalty() - tolerance) {
        worst.put(row.key().group(), row);
      }
    }
  }

  /**
   * Returns the dispatch that the rule for ties picks, after its check. It is null if there is
   * none, or if rounding keeps it from being as secure and as cheap.
   *
   * @param held further sums that must not change, each as its entry by variable
   * @param idle tied legs of DC lines that must send nothing
   */
  @Nullable OperatingPoint fairest(List<IntToDoubleFunction> held, int[] idle, Scratch scratch) {
    OperatingPoint first = exact.point();
    double[] least = scaled(tied::downMw);
    double[] most = scaled(tied::upMw);
    for (int leg : idle) {
      int i = Arrays.binarySearch(tied.variable, leg);
      least[i] = Vectors.clamp(-first.valuesMw()[leg] / scale[i], least[i], most[i]);
      most[i] = least[i];
    }
    var nearest =
        new NearestPoint(
            scaled(v -> tied.rule.fromMw(v) - first.valuesMw()[v]),
            least,
            most,
            equations(held),
            Vectors.largest(scale, scale.length));
    if (!nearest.hasRoom()) {
      return null;
    }
    limitReserves(nearest);
    worst
        .values()
        .forEach(it -> nearest.limit(row(v -> -it.entries().at(v)), Math.max(0, excessMw(it))));
    OperatingPoint point = first;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] moves = nearest.solve();
      if (moves == null) {
        break;
      }
      double[] valuesMw = point.valuesMw().clone();
      for (int i = 0; i < moves.length; i++) {
        valuesMw[tied.variable[i]] = first.valuesMw()[tied.variable[i]] + moves[i] * scale[i];
      }
      if (Vectors.distance(valuesMw, point.valuesMw()) <= LEAST_MOVE_MW) {
        return asGood(point);
      }
      point = problem.evaluateNear(first, valuesMw, scratch);
      if (!limitBroken(point, nearest)) {
        return asGood(point);
      }
    }
    return null;
  }

  private @Nullable OperatingPoint asGood(OperatingPoint point) {
    OperatingPoint first = exact.point();
    boolean kept =
        point.admissible() && (point.holds() || !first.holds() || (softLimits && !worst.isEmpty()));
    double allowed =
        Math.max(
            EXACT_GAP * Math.abs(first.objective()),
            2 * tolerance * (1 + Vectors.distance(point.valuesMw(), first.valuesMw())));
    return kept && point.objective() - first.objective() <= allowed ? point : null;
  }

  private List<double[]> equations(List<IntToDoubleFunction> held) {
    List<double[]> equations = new ArrayList<>();
    held.forEach(it -> equations.add(row(it)));
    for (int b = 0; b < variables.balances(); b++) {
      int zone = variables.zoneBalances.indexOf(b);
      if (zone < 0
          || !(tied.has(variables.shortfalls.at(zone)) || tied.has(variables.spares.at(zone)))) {
        equations.add(balance(b, 1));
      }
    }
    tied.full.stream().forEach(unit -> equations.add(outputAndReserve(unit)));
    Multipliers prices = exact.multipliers();
    for (int r = 0; r < prices.rows().size(); r++) {
      Row row = prices.rows().get(r);
      if (prices.shadowPrice(r) > tolerance
          && known.add(row.key())
          && !row.equals(worst.get(row.key().group()))) {
        equations.add(beyondWorst(row));
      }
    }
    return equations;
  }

  private double[] balance(int balance, int sign) {
    return row(v -> sign * variables.share(v, balance));
  }

  private double[] outputAndReserve(int unit) {
    return row(v -> v == unit || v == variables.reserves.at(unit) ? 1 : 0);
  }

  /** Returns by how much a move raises a row's excess over that which its group pays for. */
  private double[] beyondWorst(Row row) {
    Row paid = worst.get(row.key().group());
    return row(v -> row.entries().at(v) - (paid == null ? 0 : paid.entries().at(v)));
  }

  /** A zone whose reserve is free may hold more, and one that pays the penalty may lack more. */
  private void limitReserves(NearestPoint nearest) {
    double[] valuesMw = exact.point().valuesMw();
    for (int z = 0; z < variables.zones().size(); z++) {
      boolean spares = tied.has(variables.spares.at(z));
      if (spares != tied.has(variables.shortfalls.at(z))) {
        nearest.limit(
            balance(variables.zoneBalances.at(z), spares ? -1 : 1),
            valuesMw[(spares ? variables.spares : variables.shortfalls).at(z)]);
      }
    }
    for (int unit = 0; unit < variables.reserves.count(); unit++) {
      if (tied.has(unit) && tied.has(variables.reserves.at(unit)) && !tied.full.get(unit)) {
        nearest.limit(outputAndReserve(unit), tied.headroomMw(unit));
      }
    }
  }

  /**
   * Adds the limits that a dispatch breaks and that are not known yet. Returns whether there were
   * any.
   */
  private boolean limitBroken(OperatingPoint point, NearestPoint nearest) {
    boolean grown = false;
    for (Finding finding : point.enforced().near()) {
      if (finding.excessMw() > NEW_ROW_MW && known.add(finding.key())) {
        Row row = finding.row();
        Row paid = worst.get(row.key().group());
        nearest.limit(
            beyondWorst(row), Math.max(0, (paid == null ? 0 : excessMw(paid)) - excessMw(row)));
        grown = true;
      }
    }
    return grown;
  }

  private double excessMw(Row row) {
    return row.excessMw(exact.point().valuesMw(), exact.point().flows());
  }
}
