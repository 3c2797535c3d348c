package org.deepopf.engine.internal.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Settings;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.network.Biases;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.prediction.Candidate;
import org.deepopf.engine.internal.problem.DrawnLosses;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Variables;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Finding;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.screening.Topology;
import org.deepopf.engine.internal.solve.Multipliers;
import org.deepopf.engine.internal.solve.OneWaySolution;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * The dispatch to publish. Its status is read from the check of that very dispatch, whatever a
 * solver believed.
 *
 * @param exact the solution that gives prices, if the dispatch is exactly optimal
 * @param eased whether those are the prices of a pricing run
 */
public record Decision(
    IntervalProblem problem,
    OperatingPoint point,
    DispatchPath path,
    @Nullable Double gap,
    @Nullable Solution exact,
    SolvedBy solver,
    int iterations,
    boolean eased) {
  private static final int MOST_VIOLATIONS = 10;
  private static final double[] NONE = {};

  private static final Comparator<LimitFlow> BY_ROW =
      Comparator.comparing(LimitFlow::constraint, Comparator.nullsFirst(Comparator.naturalOrder()))
          .thenComparingInt(LimitFlow::interfaceId)
          .thenComparingInt(LimitFlow::branch);
  private static final Comparator<LimitFlow> WORST_FIRST =
      Comparator.comparingDouble(LimitFlow::excessMw).reversed();

  public static Decision unrefined(
      IntervalProblem problem, OperatingPoint point, DispatchPath path, @Nullable Double gap) {
    return new Decision(problem, point, path, gap, null, SolvedBy.NONE, 0, false);
  }

  public static Decision solved(OneWaySolution found, double wantedGap) {
    Solution exact = found.solution().hasPrices(wantedGap) ? found.solution() : null;
    return new Decision(
        found.solution().problem(),
        found.solution().point(),
        DispatchPath.SOLVED,
        found.gap(),
        exact,
        SolvedBy.NONE,
        0,
        false);
  }

  public Decision by(SolvedBy refiner, int steps) {
    return new Decision(problem, point, path, gap, exact, refiner, steps, eased);
  }

  /** Returns whether its result has prices. */
  public boolean hasPrices(Settings settings) {
    return exact != null && (problem.balanced() || settings.shortagePrice().isPresent());
  }

  /**
   * Returns the same dispatch with the prices of a pricing run, or with none if that has found
   * none.
   */
  public Decision pricedBy(@Nullable Solution run) {
    // With other losses, the run may have left an island short, whose prices then mean nothing.
    Solution priced =
        exact != null && run != null && run.problem().balanced() == problem.balanced()
            ? exact.pricedBy(run)
            : null;
    return new Decision(problem, point, path, gap, priced, solver, iterations, priced != null);
  }

  /** Returns which contingencies the check of a dispatch has left out. */
  public static Coverage coverageOf(IntervalProblem problem, OperatingPoint point) {
    return problem.topology().coverage(problem.demandMw(point.valuesMw()), point.flows());
  }

  /** Returns the status of a balanced dispatch. */
  public static Status statusOf(OperatingPoint point, Coverage coverage) {
    return point.all().secure() && coverage.uncovered().isEmpty()
        ? Status.SECURE
        : Status.OVERLOADED;
  }

  /** Writes the result of a last step that began at the given {@link System#nanoTime()}. */
  public DispatchResult publish(
      Candidate candidate, @Nullable PlanAhead plan, Settings settings, long start) {

    if (!point.admissible() || !problem.dcLines().runOneWay(point.valuesMw())) {
      throw new IllegalStateException(
          "A dispatch broke a range or the balance, or ran a DC line both ways.");
    }
    Topology topology = problem.topology();
    Check screening = point.all();
    Coverage coverage = coverageOf(problem, point);
    Settings.ShortagePrice shortage = settings.shortagePrice().orElse(null);
    Solution priced = hasPrices(settings) ? exact : null;
    Prices prices = priced == null ? null : Prices.of(problem, priced, shortage);
    OperatingPoint predicted = candidate.guess().point();
    double[] imbalanceMw = problem.adequacy().imbalanceMw();

    Variables variables = problem.offers().variables();
    double[] valuesMw = point.valuesMw();
    double[] reserveShortMw =
        variables.zones().isEmpty() ? NONE : new double[variables.zones().size()];
    for (int z = 0; z < reserveShortMw.length; z++) {
      reserveShortMw[z] = problem.offers().reserves().lackMw(z, valuesMw);
    }
    PlanAhead ahead = Objects.requireNonNullElse(plan, PlanAhead.NONE);
    return new DispatchResult(
        /* status= */ problem.balanced() ? statusOf(point, coverage) : Status.UNBALANCED,
        /* generationMw= */ point.generationMw(),
        /* anglesDeg= */ point.flows().anglesDeg(),
        /* flowsMw= */ point.flows().flowsMw(),
        /* cost= */ point.cost(),
        /* lmp= */ prices == null ? null : prices.byBus(),
        /* imbalanceMw= */ Vectors.sum(imbalanceMw, imbalanceMw.length),
        /* islands= */ islands(prices),
        /* path= */ path,
        /* predictionFeasible= */ candidate.feasible(),
        /* violations= */ predicted == null ? List.of() : broken(predicted.all(), MOST_VIOLATIONS),
        /* projectionDistanceMw= */ distanceMw(predicted, candidate.projected()),
        /* worstLoading= */ screening.worstLoading(),
        /* overloadMw= */ screening.reportedOverloadMw(),
        /* overloads= */ broken(screening, Integer.MAX_VALUE),
        /* binding= */ priced == null ? atLimit() : priced(topology, priced.multipliers()),
        /* gapBound= */ problem.balanced() ? gap : null,
        /* outOfRange= */ candidate.outOfRange(),
        /* contingenciesChecked= */ topology.checkedCount(),
        /* coverage= */ coverage,
        /* computeMicros= */ (candidate.nanos() + System.nanoTime() - start) / 1e3,
        /* solver= */ solver,
        /* iterations= */ iterations,
        /* reserveMw= */ reserveShortMw.length == 0 ? NONE : variables.reserves.of(valuesMw),
        /* reserveShortMw= */ reserveShortMw,
        /* reserveShortCost= */ point.reserveShortCost(),
        /* reservePrices= */ prices == null ? NONE : prices.byZone(),
        /* generatorReservePrices= */ prices == null ? NONE : prices.byUnit(),
        /* dcLinesMw= */ problem.dcLines().sentMw(valuesMw),
        /* withdrawalsMw= */ prices == null ? NONE : withdrawalsMw(),
        /* heldBy= */ Holds.of(problem.offers(), valuesMw, plan),
        /* lossesMw= */ DrawnLosses.totalMw(problem),
        /* lossPrices= */ prices == null ? NONE : prices.ofLosses(problem, point.flows()),
        /* missedTargets= */ Holds.missedTargets(problem.offers().terms().stated(), valuesMw),
        /* worstFlowBias= */ problem.given().biases().worst(),
        /* ignoredFlows= */ problem.given().biases().ignored(),
        /* storageGenerators= */ ahead.storageGenerators(),
        /* storageMwh= */ ahead.storageMwh(),
        /* ahead= */ ahead.ahead(),
        /* horizonCost= */ plan == null
            ? candidate.minutes() / 60 * point.totalCost(imbalanceMw, settings.balancePenalty())
            : plan.horizonCost(),
        /* penaltyAhead= */ ahead.penaltyAhead(),
        /* pricingRun= */ eased,
        /* hubPrices= */ prices == null
            ? Map.of()
            : HubPrices.of(settings.hubs(), problem, prices.byBus()),
        /* overloadCost= */ screening.penaltyCost());
  }

  /**
   * What a bus draws is its generation, less what its branches carry away and lose. A bias comes
   * from no bus.
   */
  private double[] withdrawalsMw() {
    Wiring wiring = problem.network().wiring();
    double[] withdrawalsMw = new double[wiring.busCount()];
    for (int unit = 0; unit < wiring.unitCount(); unit++) {
      withdrawalsMw[wiring.unitBus[unit]] += point.generationMw()[unit];
    }
    double[] flowsMw = point.flows().flowsMw();
    for (int l = 0; l < flowsMw.length; l++) {
      withdrawalsMw[wiring.fromBus[l]] -= flowsMw[l];
      withdrawalsMw[wiring.toBus[l]] += flowsMw[l];
    }
    Biases biases = problem.given().biases();
    for (int i = 0; i < biases.branches().length; i++) {
      withdrawalsMw[wiring.fromBus[biases.branches()[i]]] += biases.mw()[i];
      withdrawalsMw[wiring.toBus[biases.branches()[i]]] -= biases.mw()[i];
    }
    if (problem.given().lossy()) {
      Vectors.addScaled(withdrawalsMw, -1, DrawnLosses.in(problem), withdrawalsMw.length);
    }
    return withdrawalsMw;
  }

  private List<IslandBalance> islands(@Nullable Prices prices) {
    int count = problem.adequacy().imbalanceMw().length;
    return count == 1
        ? List.of(island(0, prices))
        : IntStream.range(0, count).mapToObj(i -> island(i, prices)).toList();
  }

  private IslandBalance island(int i, @Nullable Prices prices) {
    return new IslandBalance(
        problem.network().islands().referenceBusNumber(i),
        problem.adequacy().imbalanceMw()[i],
        prices == null ? null : prices.byIsland()[i]);
  }

  private static List<LimitFlow> broken(Check screening, int most) {
    if (screening.secure()) {
      return List.of();
    }
    List<LimitFlow> broken = new ArrayList<>();
    for (Finding finding : screening.near()) {
      if (finding.excessMw() > Security.TOLERANCE_MW) {
        broken.add(finding.describe());
      }
    }
    broken.sort(WORST_FIRST);
    return broken.size() > most ? List.copyOf(broken.subList(0, most)) : broken;
  }

  private List<LimitFlow> atLimit() {

    List<Finding> near = point.all().near();
    List<LimitFlow> binding = new ArrayList<>();
    for (int i = 0; i < near.size(); i++) {
      Finding finding = near.get(i);
      if (Math.abs(finding.excessMw()) <= Security.TOLERANCE_MW) {
        binding.add(finding.describe());
      }
    }
    binding.sort(BY_ROW);
    return binding;
  }

  private List<LimitFlow> priced(Topology topology, Multipliers multipliers) {
    List<LimitFlow> binding = new ArrayList<>();
    for (int r = 0; r < multipliers.rows().size(); r++) {
      Row row = multipliers.rows().get(r);
      binding.add(
          row.describe(topology, point.valuesMw(), point.flows(), multipliers.shadowPrice(r)));
    }
    binding.sort(BY_ROW);
    return binding;
  }

  private static double distanceMw(@Nullable OperatingPoint from, @Nullable OperatingPoint to) {
    double sumMw = 0;
    for (int unit = 0; from != null && to != null && unit < to.generationMw().length; unit++) {
      sumMw += Math.abs(to.generationMw()[unit] - from.generationMw()[unit]);
    }
    return sumMw;
  }
}
