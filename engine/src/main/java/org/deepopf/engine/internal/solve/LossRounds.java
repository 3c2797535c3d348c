package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.CONVERGED_PRICE;
import static org.deepopf.engine.internal.numerics.Tolerances.NEARLY_EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.SETTLED_LOSS_MW;
import static org.deepopf.engine.internal.numerics.Tolerances.SETTLED_TIE_SHARE;

import java.util.Objects;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.network.BranchLosses;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.Bend;
import org.deepopf.engine.internal.problem.DrawnLosses;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.rows.Enforcement;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot's way from its lossless optimum to the one with losses. The solver keeps its rows
 * and its balance, and each round changes only the loads and the costs:
 *
 * <pre>
 * loads:   the losses at the last flows are drawn at the branches' ends
 * costs:   cost(p) − q · (p − centre) + ½ · stiffness · (p − centre)²
 * </pre>
 *
 * The centre is the last dispatch, and q is from {@link LossPrices}. Once the dispatch stays at its
 * centre, it is optimal for the problem that is linearised there, and its gap is proven for that
 * one. The losses are then settled to the watt, and only that dispatch is checked and published.
 *
 * <p><b>One step.</b> Unit A, at 20 $/MWh, serves 100 MW over a line that loses 0.0005 · f².
 * Without losses f is 100 MW, so 2.5 MW are drawn at each end, and the prices differ by 0.0005 ·
 * 100 · (20 + 20) = 2 $/MWh. The next round finds f = 102.5 and A = 105. They settle at 102.63 and
 * 105.27, and the load's price at 22.16 $/MWh.
 */
public final class LossRounds {
  private static final int MOST_ROUNDS = 600;

  /**
   * After so many rounds come as many that go only half of their way, against cycles, and so on now
   * and then.
   */
  private static final int BOLD_ROUNDS = 40;

  /**
   * Rounds go on beyond the proof of the gap, until they have visited so many branches. So a small
   * grid's set-points converge in full, at no cost that matters.
   */
  private static final int POLISHING_VISITS = 12_000;

  /** Limits that must hold get at least this many times their penalty, and at least its square. */
  private static final double STRICTNESS = 1e3;

  /** A gap is not worth proving while a price is off by more than this share of the largest. */
  private static final double ROUGH_PRICE = 2e-3;

  /**
   * After so many rounds, the limits become {@link LossyRow}s, which take several power flows each.
   */
  private static final int PLAIN_ROUNDS = 14;

  private static final int MOST_TIE_PASSES = 8;

  /** The first round's step often overshoots, and breaks limits that never bind. */
  private static final int FIRST_CHECK = 2;

  private static final int ROUNDS_PER_CHECK = 12;

  /**
   * Rounds that do not converge are finished this often, and the best of those dispatches is kept.
   */
  private static final int ROUNDS_PER_TRY = 100;

  private final IntervalProblem base;
  private final Wiring wiring;
  private final Resolver resolver;
  private final LossPrices lossPrices;
  private final Stiffness stiffness;
  private final boolean softLimits;
  private final Scratch scratch;

  /** By bus: what the last round's costs had for q. */
  private double[] added;

  /** By bus: the prices from which that followed. */
  private double[] prices;

  private Resolver.Iterate answer;
  private Bend bend;

  /** Whether the losses settled only once the DC lines were held. */
  private boolean held;

  private LossRounds(
      Solution start, Resolver resolver, double[] curvatures, boolean softLimits, Scratch scratch) {
    this.resolver = resolver;
    this.softLimits = softLimits;
    this.scratch = scratch;
    base = start.problem();
    wiring = base.network().wiring();
    lossPrices = new LossPrices(base);
    stiffness = new Stiffness(curvatures);
    answer = resolver.startAt(start);
    prices = start.multipliers().busPrices(start.balancePrices(), base.offers());
    added = new double[prices.length];
    bend = new Bend(answer.valuesMw(), new double[0], new double[0]);
  }

  /**
   * Returns the optimum with losses, with its ties settled. If the rounds do not converge, it is
   * their best dispatch with its true gap.
   *
   * @param start the optimum with no losses, or with fixed ones
   * @param curvatures as {@link BranchLosses#curvatures} gives them, on any topology of the grid
   * @throws InputException if the losses have no steady value
   */
  public static Solution solve(
      Solution start, Resolver resolver, double[] curvatures, boolean softLimits, Scratch scratch) {
    resolver.multiplyPenalties(1);
    Solution soft =
        Objects.requireNonNull(
            new LossRounds(start, resolver, curvatures, softLimits, scratch).run(Enforcement.SOFT));
    if (softLimits
        || soft.point().holds()
        || soft.multipliers().provesOverload(soft.problem(), soft.point(), soft.balancePrices())) {
      return soft;
    }
    resolver.multiplyPenalties(
        STRICTNESS * Math.max(1, STRICTNESS / soft.problem().topologyModel().overloadPenalty()));
    try {
      Solution hard =
          new LossRounds(soft, resolver, curvatures, false, scratch).run(Enforcement.HARD);
      return hard != null && hard.point().holds() ? hard : soft;
    } catch (InputException e) {
      // Only flows whose losses have no steady value could relieve the overload.
      return soft;
    }
  }

  /** Returns null once it is proven that limits which must hold cannot. */
  private @Nullable Solution run(Enforcement limits) {
    Solution best = null;
    boolean growing = true;
    double wantedGap = 0.9 * NEARLY_EXACT_GAP;
    advance(0, 1, prices, lossPrices.sweep(answer.flows().flowsMw(), prices));
    for (int round = 1; ; round++) {

      // Once a check finds nothing, the next is seldom needed before that of the finished dispatch.
      if (round >= FIRST_CHECK && (growing || round % ROUNDS_PER_CHECK == 0)) {
        growing = resolver.addBroken(answer.check(scratch));
      }
      double[] now = Vectors.plus(answer.losslessPrices(), added);
      double[] next = lossPrices.sweep(answer.flows().flowsMw(), now);
      if (limits == Enforcement.HARD && answer.provesOverload(next)) {
        return null;
      }
      if (round % ROUNDS_PER_TRY == 0 || (!growing && isConverged(round, now, next, wantedGap))) {
        Solution solution = finish(next, limits);
        growing = resolver.addBroken(solution.point().enforced());
        if (!growing && isFinal(solution, limits)) {
          return solution;
        }
        best = best == null || beats(solution, best) ? solution : best;
        if (round == MOST_ROUNDS) {
          return best;
        }
        wantedGap = growing ? wantedGap : NEARLY_EXACT_GAP / 8;
        now = Vectors.plus(answer.losslessPrices(), added);
        next = lossPrices.sweep(answer.flows().flowsMw(), now);
      }
      double share =
          stiffness.learn(
              wiring,
              now,
              bend,
              answer.valuesMw(),
              answer.origin().flowsMw(),
              answer.flows().flowsMw());
      advance(round, Math.min(round / BOLD_ROUNDS % 3 == 1 ? 0.5 : 1, share), now, next);
    }
  }

  private boolean beats(Solution one, Solution other) {
    if (one.problem().balanced() != other.problem().balanced()) {
      return one.problem().balanced();
    }
    if (!softLimits && one.point().holds() != other.point().holds()) {
      return one.point().holds();
    }
    return one.point().objective() < other.point().objective();
  }

  private boolean isConverged(int round, double[] now, double[] next, double wantedGap) {
    boolean polished = round * (wiring.branchCount() + 100) > POLISHING_VISITS;
    double error =
        bend.priceError(base, answer.valuesMw(), next)
            / Math.max(10, Vectors.largest(now, now.length));
    return error <= CONVERGED_PRICE
        || (polished && error <= ROUGH_PRICE && answer.gap(next) <= wantedGap);
  }

  /** Returns whether more rounds would be of no use to a solution that breaks no unknown limit. */
  private boolean isFinal(Solution solution, Enforcement limits) {
    return held
        || solution.gap() <= NEARLY_EXACT_GAP
        || (limits == Enforcement.HARD && !solution.point().holds());
  }

  /**
   * Moves the centre by a share of the last step, which is less than all if that overshot, and
   * solves.
   */
  private void advance(int round, double share, double[] now, double[] next) {
    double[] centreMw = answer.valuesMw();
    double[] flowsMw = answer.flows().flowsMw();
    if (share < 1) {
      centreMw = Vectors.between(bend.centreMw(), centreMw, share);
      flowsMw = Vectors.between(answer.origin().flowsMw(), flowsMw, share);
    }
    boolean lossyRows = round >= PLAIN_ROUNDS;
    if (lossyRows) {
      double[] atMw = flowsMw;
      boolean anew = round % PLAIN_ROUNDS == 0;
      resolver.relist(
          base,
          row -> (anew ? LossyRow.plain(row) : row) instanceof FlowRow it ? lossy(it, atMw) : row);
    }
    prices = share < 1 && !lossyRows ? Vectors.between(prices, now, share) : now;
    added = share < 1 ? lossPrices.sweep(flowsMw, prices) : next;
    if (round <= 1) {
      stiffness.price(wiring, prices, answer.balancePrices()[base.mainIsland()]);
    }
    bend = Bend.ofLosses(wiring, added, centreMw, stiffness.values());
    take(resolver.solve(base.drawing(DrawnLosses.at(base, flowsMw)), bend));
  }

  private LossyRow lossy(FlowRow row, double[] flowsMw) {
    double[] lossless =
        Multipliers.one(base.topologyModel(), row)
            .busPrices(new double[base.supplyMw().length], base.offers());
    return LossyRow.of(
        row, lossPrices.settle(flowsMw, lossless, new double[lossless.length]), wiring);
  }

  /** Takes an answer, and keeps q and the bend in step with the prices of its lossy rows. */
  private void take(Resolver.Iterate next) {
    answer = next;
    if (next.moreAdded().length > 0) {
      added = Vectors.plus(added, next.moreAdded());
      bend = Bend.ofLosses(wiring, added, bend.centreMw(), bend.curvature());
    }
  }

  /** Settles the losses, their prices and the ties, and checks that dispatch in full. */
  private Solution finish(double[] guess, Enforcement limits) {
    double[] settled = guess;
    double[] fairMw = null;
    for (int pass = 1; ; pass++) {
      double[] lossMw = settleLosses();
      double[] lossless = answer.losslessPrices();
      settled = lossPrices.settle(answer.flows().flowsMw(), lossless, settled);
      Solution solution = checked(settled, limits);
      if (solution.gap() > NEARLY_EXACT_GAP
          || pass == MOST_TIE_PASSES
          || (fairMw != null && isNear(fairMw))) {
        return solution;
      }
      Solution fair =
          LossTies.settle(
              solution,
              Vectors.plus(lossless, settled),
              bend.priceError(base, answer.valuesMw(), settled),
              softLimits,
              scratch);
      fairMw = fair.point().valuesMw();
      double[] itsLossMw = DrawnLosses.at(base, fair.point().flows().flowsMw());
      if (Vectors.distance(itsLossMw, lossMw) <= 2 * SETTLED_LOSS_MW) {
        return fair;
      }
      // The centre moves with the tied units, so that they stay there but for the change in losses.
      double[] centreMw = Vectors.plus(bend.centreMw(), fairMw);
      Vectors.addScaled(centreMw, -1, answer.valuesMw(), centreMw.length);
      bend = new Bend(centreMw, bend.slope(), bend.curvature());
      take(resolver.solve(base.drawing(itsLossMw), bend));
    }
  }

  /** Returns whether the answer has about these outputs, transfers and reserves. */
  private boolean isNear(double[] fairMw) {
    double sumMw = 0;
    for (int v = 0; v < base.offers().variables().reserves.end(); v++) {
      sumMw += Math.abs(answer.valuesMw()[v] - fairMw[v]);
    }
    return sumMw <= SETTLED_TIE_SHARE * base.largestSupplyMw();
  }

  /** Checks the answer. Its gap is for the DC lines' whole ranges, even if they have been held. */
  private Solution checked(double[] settled, Enforcement limits) {
    IntervalProblem problem = answer.problem();
    if (held && problem.balanced()) {
      problem = base.drawing(DrawnLosses.in(problem));
    }
    return Solution.of(
        problem,
        problem.evaluateSolved(answer.valuesMw().clone(), scratch),
        answer.multipliers().withLosses(settled),
        answer.balancePrices(),
        limits);
  }

  /**
   * Solves under the same costs until the losses that are drawn are those of the flows, and returns
   * them.
   */
  private double[] settleLosses() {
    double[] drawnMw = DrawnLosses.in(answer.problem());
    IntervalProblem from = base;
    held = false;
    for (int sweep = 0; sweep < MOST_ROUNDS; sweep++) {
      double[] lossMw = DrawnLosses.at(base, answer.flows().flowsMw());
      if (Vectors.distance(lossMw, drawnMw) <= SETTLED_LOSS_MW) {
        return drawnMw;
      }
      drawnMw = sweep < BOLD_ROUNDS ? lossMw : Vectors.between(drawnMw, lossMw, 0.5);
      if (sweep > 2 * BOLD_ROUNDS && !held && base.offers().variables().transfers.count() > 0) {
        // Other transfers change the losses so much that the island can be balanced in one sweep
        // and not in the next.
        held = true;
        // A line that is held both ways could balance what no true transfer can.
        double[] sentMw = base.dcLines().sentMw(answer.valuesMw());
        from = base.holdingTransfers(base.valuesMw(new double[0], sentMw));
        take(resolver.solve(from.drawing(drawnMw), bend));
      } else {
        take(resolver.solveAgain(from.drawing(drawnMw), bend, answer));
      }
    }
    throw BranchLosses.excessive();
  }
}
