package org.deepopf.engine.internal.solve;

import java.util.List;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.jspecify.annotations.Nullable;

/**
 * Our own solver, for one thread. Each round finds the optimum for the limits known so far, checks
 * it in full and learns the limits it breaks, until the gap is proven.
 *
 * <p>Overloads are always allowed at a penalty. A result that has some stands only with a proof
 * that no dispatch is secure. Failing that the penalty rises, until there is such a proof or no
 * overload.
 */
public final class Refiner {
  private static final int MOST_ROUNDS = 200;
  private static final int MOST_IDLE_ROUNDS = 3;
  private static final double HIGHEST_PENALTY = 1e10;

  /** A prediction that loads a branch beyond this says less about the optimum than the anchor. */
  private static final double WILD_GUESS = 1.2;

  private final Scratch scratch;
  private final Basis basis;
  private final Equations equations;
  private final Pivoting pivoting;
  private final Iterate goal = new Iterate();
  private final Starts starts;

  /** Makes a solver for any topology of the problem's grid. */
  public Refiner(Problem problem, Scratch scratch) {
    this.scratch = scratch;
    basis = new Basis(problem);
    equations = new Equations(basis, problem, scratch);
    pivoting = new Pivoting(basis, equations);
    starts = new Starts(basis, goal);
  }

  /** Solves a problem's typical snapshot, and keeps what helps with the others. */
  public Anchor anchor(Problem usual) {
    Conditions typical = usual.typical();
    Problem problem = typical.problem();
    Solution solution =
        starts.atMeritOrder(typical) ? rounds(typical, problem.overloadPenalty(), Gap.EXACT) : null;
    Basis kept = solution == null ? null : starts.compacted(typical, solution.point());
    if (solution == null || kept == null) {
      return new Anchor(problem);
    }
    Multipliers proof = Multipliers.none(problem);
    if (!solution.point().secure()) {
      Solution settled = settle(typical, solution, true);
      if (settled != null && !settled.point().secure()) {
        proof = settled.multipliers();
      }
    }
    Anchor anchor = new Anchor(problem, kept, solution.multipliers(), proof);
    anchor.iterate.clear(kept.indexCount(), typical.fillMw().length);
    new Equations(kept, problem, scratch).solve(typical, problem.overloadPenalty(), anchor.iterate);
    return anchor;
  }

  /**
   * Returns a solution within the gap, or null if none was found in a fixed number of steps.
   *
   * @param guess a prediction, whose bounds and limits correct the anchor's basis
   */
  public @Nullable Solution solve(
      Conditions conditions, Anchor anchor, @Nullable OperatingPoint guess, double maxGap) {
    if (!starts.atAnchor(conditions, anchor) && !starts.atMeritOrder(conditions)) {
      return null;
    }
    if (guess != null && !anchor.overloaded() && guess.screening().worstLoading() < WILD_GUESS) {
      starts.follow(conditions, guess);
    }
    Solution solution = rounds(conditions, conditions.problem().overloadPenalty(), maxGap);
    if (solution == null
        || solution.point().secure()
        || anchor.provesOverload(conditions, solution.point())) {
      return solution;
    }
    Solution settled = settle(conditions, solution, false);
    return settled == null || settled.point().secure() ? settled : solution;
  }

  /** Returns a secure solution, or one whose prices prove that there is none, or null. */
  private @Nullable Solution settle(Conditions conditions, Solution overloaded, boolean firmly) {
    Solution solution = overloaded;
    double penalty = conditions.problem().overloadPenalty();
    boolean enough = !firmly;
    while (solution != null && !solution.point().secure()) {
      if (enough && solution.multipliers().provesOverload(conditions, solution.point())) {
        break;
      }
      enough = true;
      penalty = Math.max(1, penalty) * 30;
      solution = penalty > HIGHEST_PENALTY ? null : rounds(conditions, penalty, Gap.EXACT);
    }
    return solution;
  }

  private @Nullable Solution rounds(Conditions conditions, double penalty, double maxGap) {
    int idleRounds = 0;
    for (int round = 0; round < MOST_ROUNDS && idleRounds < MOST_IDLE_ROUNDS; round++) {

      if (!pivoting.optimise(conditions, penalty, goal, 100 + 10 * basis.indexCount())) {
        return null;
      }
      Solution solution = read(conditions, penalty);
      boolean learnt = learn(conditions.problem(), solution.point());
      // A secure optimum of fewer limits is the optimum. An overloaded one may only be close
      // enough.
      boolean close = maxGap > Gap.EXACT && !solution.point().secure();
      if (solution.gap() <= maxGap && (!learnt || close)) {
        return solution;
      }
      if (!learnt && ++idleRounds > 1 && !basis.invertAgain()) {
        return null;
      }
    }
    return null;
  }

  private Solution read(Conditions conditions, double penalty) {
    Problem problem = conditions.problem();
    double[] generationMw = new double[problem.network().wiring().unitCount()];
    equations.holdAtBounds(conditions.offers(), goal);
    conditions.offers().outputs(goal.primal, generationMw);
    Multipliers.Builder prices = new Multipliers.Builder();
    for (int piece = 0; piece < basis.pieces.count(); piece++) {
      Row row = basis.pieces.row(piece);
      int index = basis.segmentCount() + piece;
      if (row != null && basis.sides()[index] != 0) {
        prices.add(row, goal.dual[index]);
      }
    }
    return Solution.of(
        conditions,
        conditions.evaluateSolved(generationMw, scratch),
        prices.build(problem, penalty),
        goal.energyPrices.clone(),
        penalty);
  }

  /** Adds broken limits that are not known yet. Returns whether there were any. */
  private boolean learn(Problem problem, OperatingPoint point) {
    Pieces known = basis.pieces;
    List<Loading> fresh =
        Violations.unknown(
            point, known.count(), it -> known.find(it.branch(), it.outage(), it.sign()) >= 0);
    for (Loading loading : fresh) {
      basis.add(problem.row(loading));
    }
    return !fresh.isEmpty();
  }
}
