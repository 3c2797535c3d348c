package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.problem.Segments;

/**
 * The linear equations that tie all values to those in the slots of a basis:
 *
 * <pre>
 *   reduced cost = slope + curvature · fill + Σ μ · row − λ     for each segment
 *   distance     = excess(key) − excess(piece)                  for each piece
 *   Σ μ          = penalty                                      for each group
 *   Σ fill       = supply above the minimum                     for each island
 * </pre>
 */
final class Equations {
  private final Basis basis;
  private final Scratch scratch;
  private final Flows flows;
  private final Iterate correction = new Iterate();
  private final Accumulator sum = new Accumulator();
  private double[] excessMw = new double[0];
  private double[] residual = new double[0];
  private double[] step = new double[0];

  Equations(Basis basis, Problem problem, Scratch scratch) {
    this.basis = basis;
    this.scratch = scratch;
    flows = Flows.blank(problem.network().wiring());
  }

  /**
   * Turns any iterate into the solution of the basis, by one Newton step. The residuals come from a
   * power flow, so a second call also removes the rounding of the first.
   */
  void solve(Conditions conditions, double penalty, Iterate it) {
    Problem problem = conditions.problem();
    Offers offers = conditions.offers();
    Segments segments = problem.segments();
    Pieces pieces = basis.pieces;
    int n = segments.count();
    byte[] side = basis.sides();
    it.resize(basis.indexCount(), conditions.fillMw().length);
    reserve();
    holdAtBounds(offers, it);
    double[] shortMw = conditions.fillMw().clone();
    for (int j = 0; j < n; j++) {

      it.dual[j] = offers.slope()[j];
      shortMw[segments.island()[j]] -= it.primal[j];
    }
    if (pieces.count() > 0) {
      offers.outputs(it.primal, flows.generationMw());
      problem.network().solveInto(conditions.demandMw(), flows, scratch);
    }
    for (int piece = 0; piece < pieces.count(); piece++) {
      Row row = pieces.row(piece);
      excessMw[piece] = row == null ? 0 : row.limit().excessMw(flows);
      if (!basis.hasSlot(n + piece)) {
        it.dual[n + piece] = side[n + piece] == 0 ? 0 : penalty;
      }
    }
    for (int slot = 0; slot < basis.slotCount(); slot++) {
      int index = basis.member(slot);
      if (index >= n) {
        it.dual[n + basis.keyOf(index - n)] -= it.dual[index];
      }
    }
    complete(segments, it);
    for (int slot = 0; slot < basis.slotCount(); slot++) {
      int index = basis.member(slot);
      if (index < 0) {
        residual[slot] = shortMw[-1 - index];
      } else {
        residual[slot] = index < n ? -it.dual[index] : it.primal[index];
      }
    }
    basis.solve(residual, step);
    expand(problem, step, -1, correction);
    it.add(1, correction);
  }

  /** Puts the tight segments exactly at their bounds. */
  void holdAtBounds(Offers offers, Iterate it) {
    byte[] side = basis.sides();
    for (int j = 0; j < basis.segmentCount(); j++) {
      if (side[j] != 0) {
        it.primal[j] = side[j] > 0 ? 0 : offers.widthMw()[j];
      }
    }
  }

  /** Writes how everything moves along a column. */
  void direction(Problem problem, Basis.Column column, Iterate direction) {
    reserve();
    expand(problem, column.values, basis.hasSlot(column.index) ? -1 : column.index, direction);
  }

  private void expand(Problem problem, double[] bySlot, int entering, Iterate out) {
    int n = basis.segmentCount();
    out.clear(basis.indexCount(), problem.network().islands().count());
    Arrays.fill(excessMw, 0, basis.pieces.count(), 0);
    sum.begin(excessMw, basis.pieces.count());
    for (int slot = 0; slot < basis.slotCount(); slot++) {
      if (bySlot[slot] != 0) {
        move(basis.member(slot), bySlot[slot], n, out);
      }
    }
    if (entering >= 0) {
      move(entering, 1, n, out);
    }
    sum.end();
    complete(problem.segments(), out);
  }

  private void move(int index, double amount, int n, Iterate out) {
    if (index < 0) {
      out.energyPrices[-1 - index] = -amount;
    } else if (index < n) {
      out.primal[index] = amount;
      sum.add(amount, basis.pieces.column(index));
    } else {
      out.dual[index] = amount;
      out.dual[n + basis.keyOf(index - n)] -= amount;
    }
  }

  /** Derives distances from excesses, and adds to reduced costs what fills and prices bring. */
  private void complete(Segments segments, Iterate it) {
    int n = segments.count();
    for (int j = 0; j < n; j++) {
      it.dual[j] += segments.curvature()[j] * it.primal[j] - it.energyPrices[segments.island()[j]];
    }
    sum.begin(it.dual, n);
    for (int piece = 0; piece < basis.pieces.count(); piece++) {
      it.primal[n + piece] = excessMw[basis.keyOf(piece)] - excessMw[piece];
      if (it.dual[n + piece] != 0) {
        Row row = basis.pieces.row(piece);
        if (row != null) {
          sum.add(it.dual[n + piece], row.perSegment());
        }
      }
    }
    sum.end();
  }

  private void reserve() {
    int wanted = Math.max(basis.pieces.count(), basis.slotCount());
    if (excessMw.length < wanted) {
      excessMw = new double[2 * wanted];
      residual = new double[2 * wanted];
      step = new double[2 * wanted];
    }
  }
}
