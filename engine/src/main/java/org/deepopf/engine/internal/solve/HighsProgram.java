package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.TANGENT_COST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Segments;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.rows.KeyedRows;
import org.deepopf.engine.internal.rows.Row;
import org.jspecify.annotations.Nullable;

/**
 * The dispatch problem in a HiGHS instance: a column for each segment, a row for each balance and
 * each shared width, and limits added as they are violated.
 */
public final class HighsProgram implements AutoCloseable {
  private static final int MOST_ROUNDS = 300;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Highs highs = Highs.borrow();
  private final RowBatch batch = new RowBatch();
  private final Form form;
  private final Offers offers;
  private final Scratch scratch;

  /** The rows from {@link #firstLimit} on: a limit, or null for a tangent. */
  private final List<@Nullable Row> rows = new ArrayList<>();

  private final KeyedRows known = new KeyedRows(this::append);
  private final Map<Integer, Integer> overloadColumn = new HashMap<>();
  private final int firstLimit;
  private final int[] curved;
  private final IntervalProblem problem;
  private final Flows atMinimum;
  private boolean infeasible;

  /**
   * How the problem is posed.
   *
   * @param tangents whether curved costs are replaced by tangents, or left to the QP solver
   */
  record Form(Enforcement limits, boolean tangents) {}

  HighsProgram(IntervalProblem problem, Form form, Scratch scratch) {
    this.problem = problem;
    this.form = form;
    this.scratch = scratch;
    offers = problem.offers();
    atMinimum = problem.flows(offers.minMw(), scratch);
    Segments segments = offers.segments();
    curved =
        IntStream.range(0, segments.count()).filter(j -> segments.curvature()[j] > 0).toArray();
    firstLimit = addSegments(problem, !form.tangents(), highs, batch);
    if (form.tangents()) {
      highs.addColumns(curved.length, 1, 0, INFINITY);
    }
  }

  /**
   * Adds a column for each segment, and a row for each balance and each shared width. Returns the
   * number of rows.
   */
  public static int addSegments(
      IntervalProblem problem, boolean quadratic, Highs highs, RowBatch batch) {
    Offers offers = problem.offers();
    Segments segments = offers.segments();
    highs.addColumns(segments.slope(), new double[segments.count()], segments.widthMw());
    if (quadratic && Arrays.stream(segments.curvature()).anyMatch(q -> q > 0)) {
      highs.setCurvature(segments.curvature());
    }
    if (segments.count() == 0) {
      // HiGHS declines a model with no columns.
      highs.addColumns(1, 0, 0, 0);
    }
    int rows = 0;
    for (; rows < problem.fillMw().length; rows++) {
      batch.row(problem.fillMw()[rows], problem.fillMw()[rows]);
      for (int j = 0; j < segments.count(); j++) {
        batch.entry(j, offers.variables().share(segments.variable()[j], rows));
      }
    }
    for (int j = 0; j < segments.count(); j++) {
      if (segments.shared()[j]) {
        batch.row(-INFINITY, segments.widthMw()[j]);
        batch.entry(j, 1);
        batch.entry(j + 1, 1);
        rows++;
      }
    }
    return rows;
  }

  /** Adds a limit's entries for each segment to the latest row. */
  public static void addEntries(Row row, Segments segments, RowBatch batch) {
    for (int j = 0; j < segments.count(); j++) {
      batch.entry(j, row.entries().at(segments.variable()[j]));
    }
  }

  private void append(Row row) {
    rows.add(row);
    batch.row(-INFINITY, -row.excessMw(offers.minMw(), atMinimum));
    addEntries(row, offers.segments(), batch);
    if (form.limits == Enforcement.SOFT || row.isSoft()) {
      batch.entry(
          overloadColumn.computeIfAbsent(
              row.key().group(), unused -> highs.addColumns(1, row.penalty(), 0, INFINITY)),
          -1);
    }
  }

  /**
   * Returns the solution with the narrowest gap, having aimed for the given one. Returns null if
   * there is none, or HiGHS gave up.
   */
  @Nullable Solution solve(double maxGap) {
    Solution best = null;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (!batch.isEmpty()) {
        highs.addRows(batch);
      }
      Highs.ModelStatus outcome = highs.run();
      infeasible = outcome == Highs.ModelStatus.INFEASIBLE;
      if (outcome != Highs.ModelStatus.OPTIMAL) {
        break;
      }
      Highs.Optimum answer = highs.answer();
      Solution solution = read(answer);
      boolean usable =
          form.limits == Enforcement.SOFT
              ? solution.point().admissible()
              : solution.point().holds();
      boolean grown = known.addBroken(solution.point().enforced()) > 0;
      if (usable && (best == null || solution.gap() <= best.gap())) {
        best = solution;
      }
      boolean done = usable && !grown && solution.gap() <= maxGap;
      if (done || !((form.tangents() && addTangents(answer.columnValues())) || grown)) {
        break;
      }
    }
    return best;
  }

  /** Returns whether the last run found that no dispatch meets the limits. */
  boolean infeasible() {
    return infeasible;
  }

  private Solution read(Highs.Optimum answer) {

    Multipliers.Builder prices = new Multipliers.Builder();
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      if (row != null) {
        prices.add(row, -answer.rowDuals()[firstLimit + r]);
      }
    }

    return Solution.of(
        problem,
        problem.evaluateSolved(offers.valuesMw(answer.columnValues()), scratch),
        prices.build(problem.topologyModel(), form.limits),
        Arrays.copyOf(answer.rowDuals(), problem.fillMw().length),
        form.limits);
  }

  /** Adds t ≥ q·x₀·x − ½·q·x₀² wherever a column t lies below its ½·q·x². */
  private boolean addTangents(double[] values) {
    boolean added = false;
    int n = offers.segments().count();
    for (int k = 0; k < curved.length; k++) {
      double slope = offers.segments().curvature()[curved[k]] * values[curved[k]];
      double cost = 0.5 * slope * values[curved[k]];
      if (cost - values[n + k] > TANGENT_COST) {
        rows.add(null);
        batch.row(-INFINITY, cost);
        batch.entry(curved[k], slope);
        batch.entry(n + k, -1);
        added = true;
      }
    }
    return added;
  }

  @Override
  public void close() {
    highs.close();
  }
}
