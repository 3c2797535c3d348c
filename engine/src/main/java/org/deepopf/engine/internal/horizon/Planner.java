package org.deepopf.engine.internal.horizon;

import static org.deepopf.engine.internal.numerics.Tolerances.EXACT_GAP;
import static org.deepopf.engine.internal.numerics.Tolerances.NEARLY_EXACT_GAP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.SolverException;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.prediction.Horizon;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.program.PiecewiseSolver;
import org.deepopf.engine.internal.program.PricedPoint;
import org.deepopf.engine.internal.result.Decision;
import org.deepopf.engine.internal.result.PlanAhead;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.simplex.Simplex;
import org.deepopf.engine.internal.solve.PriceStart;
import org.deepopf.engine.internal.solve.Solution;
import org.jspecify.annotations.Nullable;

/** One horizon's way through the steps of the package's description. */
public final class Planner {
  private final Horizon horizon;
  private final Alone alone;
  private final Settings settings;
  private final double[] lossCurvatures;
  private final Stages stages;
  private final Stage first;
  private final Ways ways;
  private final double[] startPrices;

  /** By stage: its dispatch by itself, where that has been needed. */
  private final Map<Integer, Decision> apart = new HashMap<>();

  private @Nullable FirstLosses losses;

  /** The overloads that the first interval may have, once its limits are hard. */
  private @Nullable Check allowed;

  /** What no plan can undercut, within the ranges of the last solve. */
  private double bound = Double.NEGATIVE_INFINITY;

  /** The dispatch of the first interval, and what the horizon adds to its result. */
  public record Planned(Decision decision, PlanAhead plan) {}

  /**
   * Finds where to start. Takes the curvatures of the grid's losses, or none if they do not count.
   */
  public Planner(
      Horizon horizon, Alone alone, Settings settings, double[] lossCurvatures, Scratch scratch) {
    this.horizon = horizon;
    this.alone = alone;
    this.settings = settings;
    this.lossCurvatures = lossCurvatures;
    List<Optional<PriceStart>> starts = new ArrayList<>();
    List<double[]> originsMw = new ArrayList<>();
    for (int t = 0; t < horizon.periods().size(); t++) {
      PriceStart start = start(t);
      starts.add(Optional.ofNullable(start));
      originsMw.add(
          start == null ? balanced(horizon.periods().get(t).problem()) : start.originMw());
    }
    requireRoom(starts);
    stages = new Stages(horizon, originsMw, settings.balancePenalty(), scratch);
    first = stages.first();
    ways = new Ways(stages);
    Map<Integer, Double> rowPrices = new HashMap<>();
    for (Stage stage : stages.all) {
      starts.get(stage.index).ifPresent(it -> stage.startAt(it, rowPrices));
    }
    startPrices =
        IntStream.range(0, stages.program.couplings().size())
            .mapToDouble(r -> rowPrices.getOrDefault(r, 0.0))
            .toArray();
  }

  /** Refuses a plan that no solver could hold. */
  private static void requireRoom(List<Optional<PriceStart>> starts) {
    int binding =
        starts.stream().flatMap(Optional::stream).mapToInt(it -> 1 + it.rows().size()).sum();
    if (binding > Simplex.LARGEST_KERNEL) {
      throw new InputException(
          "In the snapshot's %d intervals, about %d balances and limits bind, and a plan can hold %d. Give fewer intervals, and make the later ones longer."
              .formatted(starts.size(), binding, Simplex.LARGEST_KERNEL));
    }
  }

  private static double[] balanced(IntervalProblem problem) {
    double[] valuesMw = problem.valuesMw(new double[0]);
    problem.balance(valuesMw);
    return valuesMw;
  }

  private @Nullable PriceStart start(int t) {
    Horizon.Period period = horizon.periods().get(t);
    if (!period.problem().given().lossy()) {
      return alone.guess(period, Apart.of(horizon, t));
    }
    try {
      Solution exact = apart(t).exact();
      return exact == null ? null : PriceStart.of(exact);
    } catch (InputException e) {
      // A forecast whose losses have no steady value is planned without them, and spoils nothing.
      if (t == 0) {
        throw e;
      }
      return null;
    }
  }

  private Decision apart(int t) {
    return apart.computeIfAbsent(
        t,
        it ->
            alone.solve(
                horizon.periods().get(t), Apart.of(horizon, t), t > 0 || settings.softLimits()));
  }

  /** Plans with our own solver, and with HiGHS where that gives up. */
  public Planned plan() {

    return plan(new Simplex(stages.program, startPrices), true);
  }

  public Planned planByHighs() {
    return plan(null, true);
  }

  /** Plans with a solver that we compare with, and leaves the ties as it does. */
  public Planned planBy(Function<Stages, PiecewiseSolver> solver) {
    return plan(solver.apply(stages), false);
  }

  private Planned plan(@Nullable PiecewiseSolver solver, boolean withTies) {
    if (settings.losses()) {
      apart.forEach((t, decision) -> FirstLosses.fix(stages.all.get(t), decision));
      losses =
          first.period.problem().mainIsland() < 0
              ? null
              : new FirstLosses(stages, apart(0), lossCurvatures);
    }
    try (var rounds = new PlanRounds(stages, solver)) {
      boolean found = optimise(rounds);
      double convex = bound;
      while (found) {
        PricedPoint optimum = rounds.answer();
        boolean exact = stages.gap(bound) <= NEARLY_EXACT_GAP || ways.areBoth(optimum.values());
        TiedPlans ties = withTies && exact ? TiedPlans.of(stages, optimum) : null;
        double[] values = ties == null ? optimum.values() : settle(ties, rounds);
        if (!direct(values)) {
          return priced(finish(rounds, optimum, convex, true), ties, rounds);
        }
        found = optimise(rounds);
      }
      holdFirst(rounds);
      return finish(rounds, rounds.answer(), convex, false);
    }
  }

  /** Returns false if no plan was found whose first interval is as good as by itself. */
  private boolean optimise(PlanRounds rounds) {
    double found;
    try {
      found =
          losses != null
              ? losses.converge(rounds)
              : rounds.settle(0) ? stages.bound(rounds.answer()) : Double.NaN;
    } catch (InputException e) {
      // The plan has led to flows whose losses have no steady value.
      return false;
    }
    if (Double.isNaN(found)) {
      return false;
    }
    bound = found;
    if (losses != null && !first.served().balanced() && apart(0).problem().balanced()) {
      return false;
    }
    if (settings.softLimits() || first.point().holds() || !apart(0).point().holds()) {
      return first.point().admissible();
    }
    if (allowed != null) {
      return false;
    }
    allowed = apart(0).point().enforced();
    first.limits.allow(allowed);
    return optimise(rounds);
  }

  /** The first interval may be balanced and secure only in the directions that it has by itself. */
  private boolean direct(double[] values) {
    return ways.direct(values, () -> apart(0).point().valuesMw());
  }

  /**
   * Returns the plan that the rule for ties picks among those that go one way, and has it checked.
   * If all go both ways, it returns the one that wastes least, and puts the costs back.
   */
  private double[] settle(TiedPlans ties, PlanRounds rounds) {
    double[] vertex = rounds.answer().values();
    double gap = ways.areBoth(vertex) ? NEARLY_EXACT_GAP : stages.gap(bound) + EXACT_GAP;
    Check secure = first.point().holds() ? first.point().enforced() : null;
    // A vertex that goes both ways mostly does so since that pays, and the rule then has no say
    // yet.
    double[] thrifty = ways.areBoth(vertex) ? thriftiest(ties, secure, rounds) : null;
    boolean found = thrifty == null || !ways.areBoth(thrifty);
    if (found) {
      ties.pose(secure);
      found = rounds.settleTies();
    }
    if (found && ways.areBoth(rounds.answer().values())) {
      thrifty = thrifty == null ? thriftiest(ties, secure, rounds) : thrifty;
      found =
          thrifty != null && !ways.areBoth(thrifty) && settleLike(thrifty, ties, secure, rounds);
    }
    if (thrifty != null && ways.areBoth(thrifty)) {
      ties.restore(allowed);
      return thrifty;
    }
    if (found
        && stages.gap(bound) <= gap
        && first.point().admissible()
        && (secure == null || first.point().holds())) {
      return rounds.answer().values();
    }
    ties.restore(allowed);
    stages.all.forEach(it -> it.check(vertex));
    return vertex;
  }

  /** Returns the tied plan that wastes least, or null if the solver gives up. */
  private static double @Nullable [] thriftiest(
      TiedPlans ties, @Nullable Check secure, PlanRounds rounds) {
    ties.pose(secure);
    ties.avoidWaste();
    return rounds.settleTies() ? rounds.answer().values() : null;
  }

  /**
   * Settles the ties within the directions of a tied plan. Returns false if the solver gives up.
   */
  private boolean settleLike(
      double[] oneWay, TiedPlans ties, @Nullable Check secure, PlanRounds rounds) {
    ties.pose(secure);
    ways.follow(oneWay);
    boolean found;
    do {
      found = rounds.settleTies();
    } while (found && ways.direct(rounds.answer().values(), () -> oneWay));
    return found;
  }

  /**
   * Returns a plan with the prices of a pricing run, where one is wanted and has something to ease.
   * That run goes on from the plan, in its directions and with the losses of its later intervals.
   */
  private Planned priced(Planned planned, @Nullable TiedPlans ties, PlanRounds rounds) {
    if (!settings.pricingRun()
        || !planned.decision().hasPrices(settings)
        || stages.all.stream().noneMatch(Stage::needsEasing)) {
      return planned;
    }
    if (ties != null) {
      ties.restore(allowed);
    }
    stages.all.forEach(Stage::ease);
    Planned run = withPrices(rounds);
    if (run != null && !settings.softLimits() && !first.point().holds()) {
      // The eased first interval can be secure, so its limits are hard, as they would be by itself.
      first.limits.allow(new Check(0, List.of(), true));
      run = Objects.requireNonNullElse(withPrices(rounds), run);
    }
    return new Planned(
        planned.decision().pricedBy(run == null ? null : run.decision().exact()),
        planned.plan().pricedBy(run == null ? null : run.plan()));
  }

  /** Solves again, and returns that plan if it has prices. */
  private @Nullable Planned withPrices(PlanRounds rounds) {
    while (optimise(rounds)) {
      if (stages.gap(bound) <= NEARLY_EXACT_GAP) {
        return finish(rounds, rounds.answer(), bound, true);
      }
      if (!direct(rounds.answer().values())) {
        break;
      }
    }
    return null;
  }

  /**
   * The last resort: the first interval is dispatched by itself, and the rest is planned from
   * there.
   */
  private void holdFirst(PlanRounds rounds) {
    double[] valuesMw = apart(0).point().valuesMw();
    if (settings.losses()) {
      FirstLosses.fix(first, apart(0));
    }
    first.hold(valuesMw);
    stages.stores.forEach(it -> it.startWith(valuesMw[it.unit]));
    do {
      if (!rounds.settle(0)) {
        throw new SolverException();
      }
    } while (direct(rounds.answer().values()));
  }

  /**
   * Writes the result for the plan that was checked last.
   *
   * @param convex the bound over all directions
   * @param optimal false if the first interval has been held
   */
  private Planned finish(PlanRounds rounds, PricedPoint optimum, double convex, boolean optimal) {
    double ownGap = stages.gap(bound);
    boolean priced = optimal && ownGap <= NEARLY_EXACT_GAP;
    double[] rowPrices = Arrays.copyOf(optimum.rowPrices(), stages.program.couplings().size());
    double gap = stages.gap(Math.min(convex, bound));
    Solution exact =
        priced
            ? new Solution(
                first.served(),
                first.point(),
                Advice.multipliers(first, rowPrices),
                first.balancePrices(rowPrices),
                ownGap)
            : null;
    return new Planned(
        new Decision(
            first.served(),
            first.point(),
            DispatchPath.SOLVED,
            Double.isFinite(gap) ? gap : null,
            exact,
            rounds.solvedBy(),
            rounds.iterations(),
            false),
        Advice.of(stages, priced ? rowPrices : null, stages.heldLater(optimum.prices())));
  }
}
