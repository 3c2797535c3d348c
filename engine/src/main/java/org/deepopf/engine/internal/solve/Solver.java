package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;

import java.util.Arrays;
import java.util.function.Supplier;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.Counts.Event;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.rows.Enforcement;
import org.jspecify.annotations.Nullable;

/**
 * Our own solver, for one thread. It chooses where the {@link LimitRounds} start, and under what
 * penalty.
 *
 * <p>Overloads are at first allowed at the penalty. A result that has some stands only with a proof
 * that no dispatch is secure. So the penalty is then lifted, and the method goes on until it finds
 * that proof or a secure optimum, which only boundless ranges excuse. Under soft limits, the
 * penalty stays, and so does that of a limit which has its own.
 */
public final class Solver {

  /**
   * Over so wide a range, factors that are mere rounding seem to relieve an overload, and no solver
   * may be able to prove either status.
   */
  private static final double BOUNDLESS_MW = 1e5;

  private final Scratch scratch;
  final LimitRounds rounds;
  final DualActiveSet method;
  private final WorkingSet set;
  private final Constraints rows;

  /**
   * How much work a solve may take. It is counted, not timed, so that results stay reproducible.
   *
   * @param iterationsPerRow for each round, for each known row and a few more
   * @param restarts how often the method may start again from its prices, to shed rounding
   */
  record Budget(int rounds, int iterationsPerRow, int restarts) {
    static final Budget USUAL = new Budget(300, 50, 3);
  }

  /**
   * How a solve ended.
   *
   * @param solution null if the solver gave up
   */
  public record Outcome(Termination termination, @Nullable Solution solution, int iterations) {}

  /** Makes a solver for any topology of one grid. */
  public Solver(Scratch scratch) {
    this(scratch, Budget.USUAL);
  }

  Solver(Scratch scratch, Budget budget) {
    this.scratch = scratch;
    method = new DualActiveSet(scratch.counts);
    set = method.set;
    rows = set.rows;
    rounds = new LimitRounds(method, scratch, budget);
  }

  /** Solves a topology's typical snapshot, and keeps what helps with the others. */
  public WarmStart warmStart(TopologyModel usual) {
    IntervalProblem typical = usual.typical();
    TopologyModel topologyModel = typical.topologyModel();
    rounds.startCold(typical);
    Solution solution = rounds.run(typical, Enforcement.SOFT, EXACT_GAP).solution;
    if (solution == null) {
      return new WarmStart(topologyModel);
    }
    WorkingSet kept = set.compacted(typical);
    Multipliers proof = solution.multipliers();
    if (solution.point().secure()) {
      proof = Multipliers.none(topologyModel);
    } else if (!proof.provesOverload(typical, solution.point())) {
      boolean proven = withoutPenalty(typical, solution).termination == Termination.INFEASIBLE;
      proof =
          proven
              ? rounds.multipliers(topologyModel, method.ray(), Enforcement.HARD)
              : Multipliers.none(topologyModel);
    }
    return new WarmStart(
        typical, kept, solution.multipliers().withReservesAt(solution.balancePrices()), proof);
  }

  /**
   * Solves a snapshot to within a gap.
   *
   * @param start asked for only if the snapshot has the case's own offers, since it helps only then
   */
  public Outcome solve(
      IntervalProblem problem, Supplier<WarmStart> start, double maxGap, boolean softLimits) {
    method.iterations = 0;
    WorkingSet warm = problem.hasOwnOffers() ? start.get().setFor(problem) : null;
    if (warm == null) {
      rounds.startCold(problem);
    } else if (!start.get().hasLimitsOf(problem)) {
      rounds.startLike(problem, warm.rows);
    } else {
      set.copy(problem, warm);
      rounds.measure(problem);
    }
    return settle(problem, rounds.run(problem, Enforcement.SOFT, maxGap), softLimits);
  }

  /** Takes one round from predicted prices. */
  public FirstRound attempt(IntervalProblem problem, PriceStart start, double maxGap) {
    method.iterations = 0;
    rounds.startAt(problem, start.balancePrices(), start.rows(), i -> start.shadowPrices()[i]);
    int moves =
        rows.measureFrom(
            problem, set.supply.valuesMw(problem.offers()), start.originMw(), start.origin());
    rounds.countPasses(1);
    scratch.counts.add(Event.ENTRY_VISITED, (long) moves * rows.count);
    if (rounds.optimise(problem, Enforcement.SOFT) != Termination.OPTIMAL) {
      return new FirstRound(null, null, null, method.iterations);
    }
    // This is likely to be the answer, so a hasty check would only have to be repeated.
    OperatingPoint point = problem.evaluateSolved(set.supply.valuesMw(problem.offers()), scratch);
    Solution solution =
        rounds.candidate(
            problem,
            point,
            rounds.addBroken(problem, point.enforced(), point.valuesMw(), point.flows()),
            Enforcement.SOFT,
            maxGap);
    solution = solution != null && solution.gap() <= maxGap ? solution : null;
    WorkingSet rest = null;
    if (solution == null || !point.holds()) {
      rest = new WorkingSet();
      rest.copy(problem, set);
      rounds.countPasses(3);
    }
    return new FirstRound(point, solution, rest, method.iterations);
  }

  /**
   * Ends what an attempt began. If its prices lead nowhere, the solve starts again without them.
   */
  public Outcome finish(
      IntervalProblem problem, FirstRound attempt, double maxGap, boolean softLimits) {
    method.iterations = attempt.iterations;

    Outcome outcome = rounds.end(Termination.OPTIMAL, attempt.solution);
    if (attempt.rest != null) {
      set.copy(problem, attempt.rest);
      outcome =
          settle(
              problem,
              attempt.solution == null ? rounds.run(problem, Enforcement.SOFT, maxGap) : outcome,
              softLimits);
    }
    if (outcome.solution != null) {
      return outcome;
    }
    rounds.startCold(problem);
    return settle(problem, rounds.run(problem, Enforcement.SOFT, maxGap), softLimits);
  }

  /** Solves from the prices of an answer that HiGHS could not make exact. */
  public Outcome polish(IntervalProblem problem, Solution near, double maxGap, boolean softLimits) {
    method.iterations = 0;
    Multipliers prices = near.multipliers().withinPenalties();
    rounds.startAt(problem, near.balancePrices(), prices.rows(), prices::shadowPrice);
    rounds.measure(problem);
    return settle(problem, rounds.run(problem, Enforcement.SOFT, maxGap), softLimits);
  }

  private Outcome settle(IntervalProblem problem, Outcome outcome, boolean softLimits) {
    Solution solution = outcome.solution;
    return solution == null || softLimits || solution.point().holds()
        ? outcome
        : withoutPenalty(problem, solution);
  }

  /** Returns a secure optimum, or else the overloaded one once it is proven that there is none. */
  private Outcome withoutPenalty(IntervalProblem problem, Solution overloaded) {
    set.uncapAll();
    Outcome outcome = rounds.run(problem, Enforcement.HARD, EXACT_GAP);
    if (outcome.termination == Termination.INFEASIBLE) {
      double[] ray = method.ray();
      boolean proven =
          rounds
              .multipliers(problem.topologyModel(), ray, Enforcement.HARD)
              .provesOverload(problem, overloaded.point(), Arrays.copyOf(ray, rows.balances));
      outcome =
          proven
              ? rounds.end(Termination.INFEASIBLE, overloaded)
              : rounds.end(Termination.UNBOUNDED, null);
    }
    boolean boundless = Vectors.largest(set.supply.widthMw, set.supply.count) > BOUNDLESS_MW;
    return outcome.solution == null && boundless
        ? rounds.end(Termination.UNDECIDED, overloaded)
        : outcome;
  }
}
