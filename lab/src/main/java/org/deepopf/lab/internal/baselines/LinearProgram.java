package org.deepopf.lab.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.engine.internal.problem.FlowRow;
import org.jspecify.annotations.Nullable;

/** Some blocks and rows in a HiGHS instance, with a column for each monitored flow's overload. */
final class LinearProgram implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final Secants columns;

  /** The time that HiGHS's runs have taken. */
  long nanos;

  private final Highs highs = Highs.borrow();
  private final RowBatch batch = new RowBatch();

  private final int firstOverload;
  private final Map<Integer, Integer> overloadColumn = new HashMap<>();
  private double[] sentCurvature = {};
  private double[] sentCosts = {};
  private double[] sentWidthMw = {};
  private boolean hard;

  /** By column of an overload: the last row that gave it its penalty. */
  private final List<FlowRow> priced = new ArrayList<>();

  /** Whether HiGHS has yet to hear of a change in those penalties, or in what may be overloaded. */
  private boolean repriced;

  /**
   * An optimum.
   *
   * @param fillMw by block
   * @param duals by row
   */
  record Vertex(double[] fillMw, double[] duals, double overloadCost) {}

  LinearProgram(Blocks blocks, int[] members, int pieces, boolean devex) {

    columns = new Secants(blocks, members, pieces);
    highs.tune("dual_simplex_cost_perturbation_multiplier", "0");
    highs.tune("simplex_dual_edge_weight_strategy", devex ? "1" : "2");

    // HiGHS declines a model with no columns.
    firstOverload = Math.max(1, columns.block.length);
    highs.addColumns(firstOverload, 0, 0, 0);
  }

  /** Adds rows, whose bounds are yet to be set. */
  void add(List<LinearRow> rows) {
    for (LinearRow row : rows) {
      batch.row(-INFINITY, INFINITY);
      for (int c = columns.firstFrom[row.first];
          c < columns.firstFrom[row.first + row.entries.length];
          c++) {
        batch.entry(c, row.entries[columns.block[c] - row.first]);
      }
      if (row.limit != null) {
        batch.entry(overloadColumn(row.limit), -1);
      }
    }
    if (!batch.isEmpty()) {
      highs.addRows(batch);
    }
  }

  /** Returns the column of a limit's overload, which from now on has that limit's penalty. */
  private int overloadColumn(FlowRow limit) {
    int column =
        overloadColumn.computeIfAbsent(
            limit.limit().monitored(),
            unused -> {
              priced.add(limit);
              return highs.addColumns(1, limit.penalty(), 0, mostOverloadMw(limit));
            });
    FlowRow last = priced.set(column - firstOverload, limit);
    repriced |= last.penalty() != limit.penalty() || last.isSoft() != limit.isSoft();
    return column;
  }

  private double mostOverloadMw(FlowRow limit) {
    return hard && !limit.isSoft() ? 0 : INFINITY;
  }

  /** Takes the penalty of a limit whose row is kept from another snapshot. */
  void reprice(FlowRow limit) {
    overloadColumn(limit);
  }

  void delete(int[] rows) {
    if (rows.length > 0) {
      highs.deleteRows(rows);
    }
  }

  /** Sets the bounds of all rows, given the fills of the blocks that have no column, if any. */
  void bound(List<LinearRow> rows, double[] fixedMw) {
    double[] lower = new double[rows.size()];
    double[] upper = new double[rows.size()];
    for (int r = 0; r < upper.length; r++) {
      upper[r] = rows.get(r).boundMw - (fixedMw.length == 0 ? 0 : rows.get(r).times(fixedMw));
      lower[r] = rows.get(r).isBalance ? upper[r] : -INFINITY;
    }
    highs.setRowBounds(lower, upper);
  }

  /** Forbids the overloads that have no penalty of their own, or allows them again. */
  void setHard(boolean wanted) {
    repriced |= hard != wanted && !priced.isEmpty();
    hard = wanted;
  }

  /** Returns the optimum with its fills added to the given ones, or null if HiGHS found none. */
  @Nullable Vertex solve(double[] fixedMw) {
    if (!Arrays.equals(columns.curvature(), sentCurvature)) {
      sentCurvature = columns.curvature().clone();
      highs.setCurvature(Arrays.copyOf(sentCurvature, firstOverload + overloadColumn.size()));
    }
    if (repriced) {
      repriced = false;
      sentCosts = columns.costs.clone();
      highs.setCosts(
          DoubleStream.concat(
                  DoubleStream.of(Arrays.copyOf(sentCosts, firstOverload)),
                  priced.stream().mapToDouble(FlowRow::penalty))
              .toArray());
      highs.setUpperBounds(
          firstOverload, priced.stream().mapToDouble(this::mostOverloadMw).toArray());
    }
    if (!Arrays.equals(columns.costs, sentCosts)) {
      sentCosts = columns.costs.clone();
      highs.setCosts(sentCosts);
    }
    if (!Arrays.equals(columns.widthMw, sentWidthMw)) {
      sentWidthMw = columns.widthMw.clone();
      highs.setUpperBounds(0, sentWidthMw);
    }
    long start = System.nanoTime();
    Highs.ModelStatus status = highs.run();

    nanos += System.nanoTime() - start;
    if (status != Highs.ModelStatus.OPTIMAL) {
      return null;
    }
    double[] values = highs.answer().columnValues();
    double[] fillMw = fixedMw.clone();
    for (int c = 0; c < columns.block.length; c++) {
      fillMw[columns.block[c]] += values[c];
    }
    double overloadCost = 0;
    for (int c = firstOverload; c < values.length; c++) {
      overloadCost += priced.get(c - firstOverload).penalty() * values[c];
    }
    return new Vertex(fillMw, highs.answer().rowDuals(), overloadCost);
  }

  @Override
  public void close() {
    highs.close();
  }
}
