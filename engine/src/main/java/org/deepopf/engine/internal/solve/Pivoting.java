package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Takes any basis to the optimal one for the limits it knows, one exchange at a time.
 *
 * <p>The <em>goal</em> solves the basis's equations, but may break bounds. <em>Now</em> keeps every
 * bound, and so is optimal for some nearby problem. We walk from now toward the goal until a value
 * reaches its bound, and change that index's state, which moves the goal. Where costs are linear or
 * rows dependent, one change alone would be singular, and a ratio test finds the second. This is
 * Dantzig's parametric self-dual method. Rounding in now is harmless, since any nearby problem
 * does.
 */
final class Pivoting {
  private static final double PRIMAL_TOLERANCE_MW = 1e-9;
  private static final double DUAL_TOLERANCE = 1e-10;
  private static final double SMALLEST_RATE = 1e-9;
  private static final double SAFE_CURVATURE = 1e-7;
  private static final double ROUNDING_CURVATURE = 1e-17;

  private static final double LARGEST_DRIFT = 1e-8;

  private final Basis basis;
  private final Equations equations;
  private final Iterate now = new Iterate();
  private final Iterate first = new Iterate();
  private final Iterate second = new Iterate();
  private final Basis.Column firstColumn = new Basis.Column();
  private final Basis.Column secondColumn = new Basis.Column();

  /** An index that reaches a bound after a step, and the side of that bound. */
  private record Block(int index, int side, double step) {}

  Pivoting(Basis basis, Equations equations) {
    this.basis = basis;
    this.equations = equations;
  }

  /** Makes the goal optimal. Returns false if that failed, or took too many exchanges. */
  boolean optimise(Conditions conditions, double penalty, Iterate goal, int mostExchanges) {
    double[] widthMw = conditions.offers().widthMw();
    double dualTolerance = Math.max(DUAL_TOLERANCE, 1e-14 * penalty);
    equations.solve(conditions, penalty, goal);
    startInside(goal, widthMw);
    boolean fresh = false;
    double allowedDrift = LARGEST_DRIFT;
    int work = 0;
    while (work++ < mostExchanges) {
      Block block = firstBlock(goal, widthMw, dualTolerance);
      if (block == null) {
        return true;
      }
      if (basis.isKey(block.index) && !basis.demoteKey(block.index)) {
        return false;
      }
      basis.column(block.index, firstColumn);
      equations.direction(conditions.problem(), firstColumn, first);
      // Passing through a nearly singular basis leaves errors in the inverse.
      double drift = drift(block.index);
      allowedDrift = fresh ? Math.max(LARGEST_DRIFT, 4 * drift) : allowedDrift;
      fresh = drift > allowedDrift;
      if (fresh) {
        work += basis.slotCount() / 8;
        if (!basis.invertAgain()) {
          return false;
        }
        equations.solve(conditions, penalty, goal);
      } else {
        now.approach(block.step, goal);
        if (!exchange(conditions.problem(), block, goal, widthMw)) {
          return false;
        }
      }
    }
    return false;
  }

  /** Returns how far the first direction moves the values that the other slots hold at zero. */
  private double drift(int moving) {
    double drift = 0;
    for (int slot = 0; slot < basis.slotCount(); slot++) {
      int index = basis.member(slot);
      if (index >= 0 && index != moving) {
        drift += Math.abs(basis.isSegment(index) ? first.dual[index] : first.primal[index]);
      }
    }
    return drift;
  }

  /** Puts now at the goal, but a little inside each bound, and unevenly so that no two tie. */
  private void startInside(Iterate goal, double[] widthMw) {
    now.copyFrom(goal);
    byte[] side = basis.sides();

    for (int i = 0; i < basis.indexCount(); i++) {
      double margin = 1 + ((i * 0x9E3779B9) >>> 8) * 0x1p-24;
      if (side[i] == 0) {
        double marginMw = Math.min(0.1, 0.2 * width(i, widthMw)) * margin;
        now.primal[i] = Vectors.clamp(now.primal[i], marginMw, width(i, widthMw) - marginMw);
      } else {
        now.dual[i] = side[i] * Math.max(side[i] * now.dual[i], 1e-4 * margin);
      }
    }
  }

  private @Nullable Block firstBlock(Iterate goal, double[] widthMw, double dualTolerance) {
    byte[] side = basis.sides();
    int index = -1;
    int boundSide = 0;
    double step = 1;
    for (int i = 0; i < basis.indexCount(); i++) {
      double primalMw = goal.primal[i];
      if (-side[i] * goal.dual[i] <= dualTolerance
          && primalMw >= -PRIMAL_TOLERANCE_MW
          && primalMw <= width(i, widthMw) + PRIMAL_TOLERANCE_MW) {
        continue;
      }
      double beyond;
      double room;
      int at;
      if (side[i] != 0) {
        at = side[i];
        beyond = -at * goal.dual[i];
        if (beyond <= dualTolerance || width(i, widthMw) == 0) {
          continue;
        }
        room = at * now.dual[i];
      } else {
        at = goal.primal[i] < 0 ? 1 : -1;
        double boundMw = at > 0 ? 0 : width(i, widthMw);
        beyond = at * (boundMw - goal.primal[i]);

        room = at * (now.primal[i] - boundMw);
      }
      double share = room > 0 ? room / (room + beyond) : 0;
      if (index < 0 || share < step) {
        index = i;
        boundSide = at;
        step = share;
      }
    }
    return index < 0 ? null : new Block(index, boundSide, step);
  }

  private boolean exchange(Problem problem, Block block, Iterate goal, double[] widthMw) {
    int i = block.index;

    double curvature = Math.abs(firstColumn.pivot);
    double miss = miss(block, goal, widthMw);
    Block partner = null;
    if (curvature < SAFE_CURVATURE) {
      boolean tight = basis.sides()[i] != 0;
      double sign = block.side * Math.signum(tight ? first.primal[i] : first.dual[i]);
      partner = tight ? primalRatioTest(i, sign, widthMw) : dualRatioTest(sign, widthMw);
      boolean closesAlone =
          curvature > ROUNDING_CURVATURE
              && (partner == null || Math.abs(miss) <= curvature * Math.abs(partner.step));
      if (closesAlone) {
        partner = null;
      } else if (partner == null) {
        return false;
      }
    }
    if (partner == null) {
      goal.add(-miss / basic(i, first), first);
      basis.exchange(firstColumn, block.side);
    } else {
      now.add(partner.step, first);
      exchangePair(problem, block, partner, goal, widthMw);
    }
    return true;
  }

  private void exchangePair(
      Problem problem, Block block, Block partner, Iterate goal, double[] widthMw) {
    int i = block.index;
    int j = partner.index;
    if (i == j) {
      goal.add(block.side * widthMw[i], first);
      basis.flip(i);
      return;
    }
    if (basis.isKey(j)) {
      if (!basis.demoteKey(j)) {
        goal.add(goal.dual[j], first);
        double riseMw = -goal.primal[i];
        int n = basis.segmentCount();
        for (int piece = basis.pieces.group(i - n); piece >= 0; piece = basis.pieces.next(piece)) {
          goal.primal[n + piece] += riseMw;
        }
        basis.replaceKey(i);
        return;
      }
      // The direction is the same, but the slots now hold other equations.
      basis.column(i, firstColumn);
    }
    basis.column(j, secondColumn);
    equations.direction(problem, secondColumn, second);
    double missI = miss(block, goal, widthMw);
    double missJ = miss(partner, goal, widthMw);
    double determinant = basic(i, first) * basic(j, second) - basic(i, second) * basic(j, first);
    goal.add((missJ * basic(i, second) - missI * basic(j, second)) / determinant, first);
    goal.add((missI * basic(j, first) - missJ * basic(i, first)) / determinant, second);
    basis.exchange(firstColumn, block.side, secondColumn, partner.side);
  }

  /** Finds the first primal value to reach a bound along the first direction. */
  private @Nullable Block primalRatioTest(int moving, double sign, double[] widthMw) {
    byte[] side = basis.sides();
    int index = -1;
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < basis.indexCount(); i++) {
      double rate = sign * first.primal[i];
      if (Math.abs(rate) > SMALLEST_RATE && (side[i] == 0 || i == moving)) {
        // The tolerance in the numerator settles near-ties in favour of the larger pivot.
        double ratio = (primalRoomMw(i, rate, widthMw) + PRIMAL_TOLERANCE_MW) / Math.abs(rate);
        if (ratio < best) {
          best = ratio;
          index = i;
        }
      }
    }
    if (index < 0) {
      return null;
    }
    double rate = sign * first.primal[index];
    double step = sign * primalRoomMw(index, rate, widthMw) / Math.abs(rate);
    return new Block(index, rate < 0 ? 1 : -1, step);
  }

  private double primalRoomMw(int index, double rate, double[] widthMw) {
    double roomMw = rate < 0 ? now.primal[index] : width(index, widthMw) - now.primal[index];
    return roomMw > 0 ? roomMw : 0;
  }

  /** Finds the first dual value to reach zero along the first direction. */
  private @Nullable Block dualRatioTest(double sign, double[] widthMw) {
    byte[] side = basis.sides();
    int index = -1;
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < basis.indexCount(); i++) {
      double fall = -side[i] * sign * first.dual[i];
      double padded = Math.abs(now.dual[i]) + DUAL_TOLERANCE;
      // The first test seldom passes. The second is a coin toss, which no processor predicts.
      if (padded < best * fall && fall > SMALLEST_RATE && width(i, widthMw) > 0) {
        best = padded / fall;
        index = i;
      }
    }
    if (index < 0) {
      return null;
    }
    double room = Math.max(0, side[index] * now.dual[index]);
    return new Block(index, side[index], sign * room / Math.abs(first.dual[index]));
  }

  /** Returns the value of an index that its state leaves free to vary. */
  private double basic(int index, Iterate it) {
    return basis.sides()[index] == 0 ? it.primal[index] : it.dual[index];
  }

  /** Returns how far that value lies from the bound that blocks it. */
  private double miss(Block block, Iterate goal, double[] widthMw) {
    boolean atWidth = basis.sides()[block.index] == 0 && block.side < 0;
    return basic(block.index, goal) - (atWidth ? widthMw[block.index] : 0);
  }

  private static double width(int index, double[] widthMw) {
    return index < widthMw.length ? widthMw[index] : Double.POSITIVE_INFINITY;
  }
}
