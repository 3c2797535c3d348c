package org.deepopf.engine.internal.horizon;

import static org.deepopf.engine.internal.numerics.Tolerances.BALANCE_MW;
import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_MOVE_MW;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.prediction.Horizon;
import org.deepopf.engine.internal.problem.Bend;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Shedding;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.program.Pieces;
import org.deepopf.engine.internal.program.Program;
import org.deepopf.engine.internal.solve.PriceStart;
import org.jspecify.annotations.Nullable;

/** One interval in the program: its balances, and the check of what a solver gives it. */
final class Stage {
  /** No shortage comes near this many times all load and generation. */
  private static final double FAR = 3;

  final int index;
  final Horizon.Period period;

  /** Its length, in lengths of the first. */
  final double weight;

  final StageCosts costs;
  final StageLimits limits;

  /** By bus: what losses add to its price, or nothing where they do not count. */
  double[] lossCosts = {};

  private final Program program;
  private final Scratch scratch;
  private final double balancePenalty;
  private final int firstBalance;
  private final int[] shortage;
  private final double farMw;

  /** By island: the shortage, or the surplus, that a pricing run lets it have for nothing. */
  private final double[] easedMw;

  /** That of the period, under the limits of any pricing run. */
  private IntervalProblem lossless;

  /**
   * With any losses. In a later stage, its units may be held for an imbalance, which is ignored.
   */
  private IntervalProblem problem;

  // The dispatch that was checked last.
  private double[] solvedMw = {};
  private double[] shortMw;
  private IntervalProblem served;
  private IntervalProblem.@Nullable Draft draft;
  private @Nullable OperatingPoint point;

  /** Takes any dispatch that is about balanced, and each balance's entries by slot. */
  Stage(Stages all, int index, double[] originMw, double[][] balances) {
    this.index = index;
    program = all.program;
    scratch = all.scratch;
    balancePenalty = all.balancePenalty;
    period = all.horizon.periods().get(index);
    weight = period.minutes() / all.horizon.periods().get(0).minutes();
    lossless = period.problem();
    problem = lossless;
    served = problem;
    Offers offers = index == 0 ? problem.offers() : problem.given().offers();
    costs = new StageCosts(program, index, weight, offers);
    farMw = FAR * sizeMw(problem);
    shortage = new int[index == 0 ? 0 : offers.variables().islands()];
    shortMw = new double[shortage.length];
    easedMw = new double[shortage.length];
    firstBalance = program.couplings().size();
    for (int b = 0; b < balances.length; b++) {
      if (b < shortage.length) {
        shortage[b] = program.add(index, Program.NONE, shortageCost(0));
        program.couple(index, balances[b], new int[] {shortage[b]}, new double[] {1}, 0);
      } else {
        program.couple(index, balances[b], new int[0], new double[0], 0);
      }
    }
    limits = new StageLimits(program, index, weight, farMw, shortage, origin(originMw));
    boundBalances();
  }

  private Pieces shortageCost(double freeMw) {
    double penalty = weight * balancePenalty;
    return freeMw == 0
        ? new Pieces(new double[] {-farMw, 0, farMw}, new double[] {-penalty, penalty}, 0)
        : new Pieces(
            new double[] {-farMw, Math.min(0, freeMw), Math.max(0, freeMw), farMw},
            new double[] {-penalty, 0, penalty},
            0);
  }

  private static double sizeMw(IntervalProblem problem) {
    Offers offers = problem.given().offers();
    double sumMw = 1;
    for (double mw : problem.demandMw()) {
      sumMw += Math.abs(mw);
    }
    for (int v = 0; v < offers.variables().injections(); v++) {
      sumMw += Math.abs(offers.minMw()[v]) + Math.abs(offers.maxMw()[v]);
    }
    return sumMw;
  }

  private StageLimits.Anchor origin(double[] valuesMw) {
    IntervalProblem whole = serving(new double[shortage.length]);
    return new StageLimits.Anchor(whole, valuesMw, whole.flows(valuesMw, scratch));
  }

  private IntervalProblem serving(double[] lessMw) {
    return index == 0 ? problem : Shedding.of(problem, lessMw);
  }

  private void boundBalances() {
    double[] wantedMw = index == 0 ? problem.supplyMw() : Shedding.wantedMw(problem);
    for (int b = 0; b < wantedMw.length; b++) {
      program.setBound(firstBalance + b, wantedMw[b]);
    }
  }

  /** Lets the buses draw these losses, and bends the costs for them. */
  void draw(double[] lossMw, Bend bend) {
    problem = lossless.drawing(lossMw);
    costs.set(index == 0 ? problem.offers() : problem.given().offers(), bend);
    boundBalances();
    limits.moveTo(origin(bend.centreMw()));
    solvedMw = new double[0];
  }

  /**
   * Returns whether the dispatch that was checked last pays for an overload, or for a later
   * shortage or surplus.
   */
  boolean needsEasing() {
    return !point().enforced().secure()
        || Vectors.largest(beyondEasedMw(), shortage.length) > BALANCE_MW;
  }

  /** Allows a little more than that dispatch's overloads and imbalances, for nothing. */
  void ease() {
    TopologyModel eased = problem.topologyModel().eased(point().flows(), scratch);
    lossless = lossless.under(eased);
    problem = problem.under(eased);
    limits.ease(origin(limits.origin().valuesMw()));
    for (int island = 0; island < shortage.length; island++) {
      if (Math.abs(shortMw[island]) > BALANCE_MW) {
        easedMw[island] = shortMw[island] + Math.copySign(TopologyModel.EASING_MW, shortMw[island]);
        program.setCurve(shortage[island], shortageCost(easedMw[island]));
      }
    }
    solvedMw = new double[0];
  }

  /** Holds every slot as in a dispatch, whatever its rounding leaves of the balances. */
  void hold(double[] valuesMw) {
    for (int slot = 0; slot < valuesMw.length; slot++) {
      costs.hold(slot, valuesMw[slot]);
    }
    for (int b = 0; b < problem.supplyMw().length; b++) {
      program.setBound(
          firstBalance + b,
          Vectors.dot(
              program.couplings().get(firstBalance + b).dense(), valuesMw, valuesMw.length));
    }
    limits.allow(null);
  }

  /** Checks a solver's values hastily, and adds the limits that they break. Returns how many. */
  int check(double[] values) {
    double[] valuesMw = program.slotsOf(index, values);
    double[] lessMw = new double[shortage.length];
    Arrays.setAll(
        lessMw, i -> Math.abs(values[shortage[i]]) > BALANCE_MW / 10 ? values[shortage[i]] : 0);
    if (draft == null
        || solvedMw.length == 0
        || Vectors.distance(valuesMw, solvedMw) + Vectors.distance(lessMw, shortMw)
            > LEAST_MOVE_MW) {
      solvedMw = valuesMw;
      shortMw = lessMw;
      served = serving(lessMw);
      draft = served.draft(valuesMw.clone(), false, scratch);
      point = null;
    }
    return limits.addBroken(draft.enforced());
  }

  /** Returns the dispatch that was checked last, with its check completed. */
  OperatingPoint point() {
    if (point == null) {
      point = served.complete(Objects.requireNonNull(draft), scratch);
    }
    return point;
  }

  /** Returns the problem of that dispatch, whose loads have shared any shortage. */
  IntervalProblem served() {
    return served;
  }

  /** Returns what each island lacks in that dispatch. A surplus is negative. */
  double[] imbalanceMw() {
    return index == 0 ? problem.adequacy().imbalanceMw() : shortMw;
  }

  /** Returns its cost with every penalty, in $/h. */
  double objective() {
    return point().totalCost(beyondEasedMw(), balancePenalty);
  }

  /** Returns the part of each island's imbalance that pays the penalty. */
  private double[] beyondEasedMw() {
    double[] mw = imbalanceMw().clone();
    for (int island = 0; island < easedMw.length; island++) {
      mw[island] -=
          Vectors.clamp(mw[island], Math.min(0, easedMw[island]), Math.max(0, easedMw[island]));
    }
    return mw;
  }

  /**
   * Returns the part of that which is a choice, with the price of its losses. What the first stage
   * pays for an island that cannot be balanced is none, and its losses are priced where it stands.
   */
  double chosenCost() {
    return index == 0 ? point().objective() : objective() + costs.bendCost(point().valuesMw());
  }

  /** Returns the price of each balance, for each hour of this stage. */
  double[] balancePrices(double[] rowPrices) {
    double[] prices = new double[problem.supplyMw().length];
    Arrays.setAll(prices, b -> 0.0 - rowPrices[firstBalance + b] / weight);
    return prices;
  }

  /** Adds the limits of a start, and writes its prices by coupling. */
  void startAt(PriceStart start, Map<Integer, Double> rowPrices) {
    for (int b = 0; b < problem.supplyMw().length; b++) {
      double scarcity = b < shortage.length ? Math.signum(problem.adequacy().imbalanceMw()[b]) : 0;
      rowPrices.put(
          firstBalance + b,
          -weight * (scarcity == 0 ? start.balancePrices()[b] : scarcity * balancePenalty));
    }
    for (int r = 0; r < start.rows().size(); r++) {
      rowPrices.put(program.couplings().size(), weight * start.shadowPrices()[r]);
      limits.add(start.rows().get(r));
    }
  }
}
