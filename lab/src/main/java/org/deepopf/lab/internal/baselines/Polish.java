package org.deepopf.lab.internal.baselines;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.MeritOrder;
import org.deepopf.engine.internal.solve.Gap;
import org.deepopf.lab.internal.baselines.LinearProgram.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * Closes the gap that coarse secants leave. A second, small program holds only the blocks whose
 * price is near their cost, and its secants are laid ever more closely around its last answer.
 */
final class Polish {
  private static final int MOST_SOLVES = 40;

  /** A block is free if a change of its price by this many usual misses would move it. */
  private static final double BAND = 2;

  /** The time that HiGHS's runs have taken. */
  long nanos;

  private final IntervalProblem problem;
  private final Blocks blocks;
  private final List<LinearRow> rows;
  private final double[] margin;

  /** By block: how far its price lies from the marginal cost at its fill, where that is wrong. */
  private final double[] miss;

  private double usualMiss;

  Polish(IntervalProblem problem, Blocks blocks, List<LinearRow> rows) {
    this.problem = problem;
    this.rows = rows;
    this.blocks = blocks;
    margin = new double[blocks.slope.length];
    miss = new double[margin.length];
  }

  /** Returns whether an answer's duality gap is within a share of its objective. */
  boolean isClose(Vertex answer, double maxGap) {
    Arrays.fill(margin, 0);
    for (int r = 0; r < rows.size(); r++) {
      if (answer.duals()[r] != 0) {
        rows.get(r).addTo(margin, answer.duals()[r]);
      }
    }
    double[] curvature = blocks.curvature;
    double objective = problem.offers().floorCost() + answer.overloadCost();
    double gap = 0;
    int missed = 0;
    for (int j = 0; j < margin.length; j++) {
      double fillMw = answer.fillMw()[j];
      margin[j] -= blocks.slope[j];
      double bestMw = MeritOrder.bestFillMw(margin[j], curvature[j], blocks.widthMw[j]);
      objective += fillMw * (blocks.slope[j] + 0.5 * curvature[j] * fillMw);
      gap += (fillMw - bestMw) * (0.5 * curvature[j] * (fillMw + bestMw) - margin[j]);
      miss[j] = Math.abs(fillMw - bestMw) * curvature[j];
      missed += miss[j] > 1e-12 ? 1 : 0;
    }
    usualMiss = Vectors.sum(miss, miss.length) / Math.max(1, missed);
    return Gap.between(objective, objective - gap) <= 0.9 * maxGap;
  }

  /** Improves an answer that was found not to be close. Returns null if HiGHS gave up. */
  @Nullable Vertex improve(Vertex coarse, Formulation form, boolean hard, double maxGap) {
    BitSet free = new BitSet();
    Vertex answer = coarse;
    for (int solves = 0; solves < MOST_SOLVES; ) {
      widen(free, answer, BAND * usualMiss);
      double[] fixedMw = answer.fillMw().clone();
      free.stream().forEach(j -> fixedMw[j] = 0);
      try (var small =
          new LinearProgram(blocks, free.stream().toArray(), form.finePieces(), form.devex())) {

        small.setHard(hard);
        small.add(rows);
        small.bound(rows, fixedMw);
        do {
          small.columns.layAround(answer.fillMw(), j -> Math.max(miss[j], usualMiss));
          answer = small.solve(fixedMw);
          nanos += small.nanos;
          small.nanos = 0;
          if (answer == null || isClose(answer, maxGap)) {
            return answer;
          }
        } while (++solves < MOST_SOLVES && !widen(free, answer, 0));
      }
    }
    return null;
  }

  /** Frees the blocks that a change of price within a band would move. Returns if any was new. */
  private boolean widen(BitSet free, Vertex answer, double band) {
    int before = free.cardinality();
    for (int j = 0; j < margin.length; j++) {
      double fillMw = answer.fillMw()[j];
      double gain = margin[j] - blocks.curvature[j] * fillMw;
      if ((fillMw < blocks.widthMw[j] - 1e-9 && gain > -band) || (fillMw > 1e-9 && gain < band)) {
        free.set(j);
      }
    }
    return free.cardinality() > before;
  }
}
