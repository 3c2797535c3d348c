package org.deepopf.engine.internal.analysis;

import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_SHIFT_FACTOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.engine.Result;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.network.BranchLosses;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.PowerFlow;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.screening.Limit;

/**
 * Takes a result's prices apart, from its price of energy and its shadow prices alone.
 *
 * <pre>  π(bus) = λ · Σ injections − Σ μ · (what the injections add to each limit's flow)</pre>
 *
 * The injections are one MW at the bus, less the further losses that this causes at the ends of
 * each branch. The reference bus takes what is left, so the first term is energy and losses.
 */
final class PriceParts {
  /** Parts that miss a price by this share of the largest are not those of its result. */
  private static final double MISFIT = 1e-6;

  /** The same where losses count, whose prices are settled less finely. */
  private static final double LOSSY_MISFIT = 1e-3;

  private static final double SETTLED_MW = 1e-12;

  /** By bus: the published price, or what follows from the parts if it was left out. */
  final double[] byBus;

  private final IntervalProblem problem;
  private final Network network;
  private final Wiring wiring;
  private final double[] flowsMw;
  private final double[] lossPrices;
  private final double[] energy;
  private final List<LimitFlow> binding;
  private final List<Limit> limits;

  /**
   * By island: whether its prices come from a solve, and not from a scarcity or a want of units.
   */
  private final boolean[] solved;

  /**
   * Takes a result that has prices, its problem with its losses drawn, its flows, and each of its
   * binding limits.
   */
  PriceParts(Result result, IntervalProblem problem, double[] flowsMw, List<Limit> limits) {
    this.problem = problem;
    this.flowsMw = flowsMw;
    this.limits = limits;
    network = problem.network();
    wiring = network.wiring();
    binding = result.binding();
    lossPrices = result.lossPrices();
    energy =
        result.islands().stream()
            .mapToDouble(it -> Objects.requireNonNull(it.energyPrice()))
            .toArray();
    solved = new boolean[energy.length];
    boolean unbalanced = result.status() == Status.UNBALANCED;
    for (int island = 0; island < solved.length; island++) {
      solved[island] =
          problem.offers().runsIn(island)
              && !(unbalanced && problem.adequacy().scarcity()[island] != 0);
    }
    double[] published = result.lmp();
    // Where losses have fixed the DC lines, a scarcity does not cross them. It shows in a single
    // price.
    for (int bus = 0; published != null && bus < published.length; bus++) {
      if (published[bus] != energyAt(bus) && network.islands().ofBus(bus) >= 0) {
        solved[network.islands().ofBus(bus)] = true;
      }
    }
    byBus = published == null ? fromParts() : published;
  }

  private double energyAt(int bus) {
    int island = network.islands().ofBus(bus);
    return island < 0 ? 0 : energy[island];
  }

  boolean isSolved(int bus) {
    int island = network.islands().ofBus(bus);
    return island >= 0 && solved[island];
  }

  private double[] fromParts() {
    SortedMap<Integer, Double> weights = new TreeMap<>();
    for (int i = 0; i < limits.size(); i++) {
      limits
          .get(i)
          .addBranchWeights(
              -limits.get(i).sign() * binding.get(i).shadowPrice(), wiring.branchCount(), weights);
    }
    double[] lossless = network.busPtdf(weights);
    Arrays.setAll(lossless, bus -> energyAt(bus) + lossless[bus]);
    double[] prices =
        problem.given().lossy()
            ? BranchLosses.settle(
                lossless,
                0,
                last -> Vectors.plus(lossless, BranchLosses.marginalCosts(network, flowsMw, last)))
            : lossless;
    Arrays.setAll(prices, bus -> isSolved(bus) ? prices[bus] : energyAt(bus));
    return prices;
  }

  /** Returns the parts of the price at a bus, which is given by its position. */
  PriceExplanation at(int bus, List<Integer> marginalUnits) {
    int number = wiring.grid().buses().get(bus).number();
    double loss = 0;
    List<PriceExplanation.Part> parts = new ArrayList<>();
    if (isSolved(bus)) {
      double[] injectedMw = injectionsMw(bus);
      double[] movedMw = flowsOf(injectedMw);
      for (int i = 0; i < limits.size(); i++) {
        addPart(i, element -> element < movedMw.length ? movedMw[element] : 0, parts);
      }
      loss =
          lossPrices.length > 0
              ? lossPrices[bus]
              : energyAt(bus) * (Vectors.sum(injectedMw, injectedMw.length) - 1) + 0.0;
    }
    double rest =
        byBus[bus]
            - energyAt(bus)
            - loss
            - parts.stream().mapToDouble(PriceExplanation.Part::price).sum();
    boolean lossy = problem.given().lossy();
    if (!(Math.abs(rest)
            <= (lossy ? LOSSY_MISFIT : MISFIT) * Math.max(1, Vectors.largest(byBus, byBus.length)))
        || (!lossy && lossPrices.length > 0)) {
      throw new InputException(
          "The price at bus %d does not follow from this snapshot. Give the snapshot that the result answers, with the same grid, and count losses if it did."
              .formatted(number));
    }
    if (lossy && !absorb(rest, parts)) {
      loss += rest;
    }
    parts.sort(Comparator.comparingDouble(it -> -Math.abs(it.price())));
    return new PriceExplanation(
        number, byBus[bus], energyAt(bus), loss, List.copyOf(parts), marginalUnits);
  }

  /** Shares out the rounding of the losses' prices, unless the parts are too small to take it. */
  private static boolean absorb(double rest, List<PriceExplanation.Part> parts) {
    double size = parts.stream().mapToDouble(it -> Math.abs(it.price())).sum();
    if (size <= Math.abs(rest)) {
      return false;
    }
    parts.replaceAll(
        it ->
            new PriceExplanation.Part(
                it.limit(), it.shiftFactor() * (1 + Math.signum(it.price()) * rest / size)));
    return true;
  }

  /**
   * Returns what the limits add for one unit's output, beside their part in the price at its bus.
   */
  List<PriceExplanation.Part> ownTo(int unit) {
    List<PriceExplanation.Part> parts = new ArrayList<>();
    for (int i = 0; i < limits.size() && isSolved(wiring.unitBus[unit]); i++) {
      addPart(i, element -> element == wiring.branchCount() + unit ? 1 : 0, parts);
    }
    return List.copyOf(parts);
  }

  private void addPart(int index, IntToDoubleFunction movedMw, List<PriceExplanation.Part> parts) {
    Limit limit = limits.get(index);
    double factor = 0;
    for (int e = 0; e < limit.elements().length; e++) {
      factor += limit.sign() * limit.factors()[e] * movedMw.applyAsDouble(limit.elements()[e]);
    }
    if (Math.abs(factor) >= LEAST_SHIFT_FACTOR && binding.get(index).shadowPrice() > 0) {
      parts.add(new PriceExplanation.Part(binding.get(index), factor));
    }
  }

  private double[] injectionsMw(int bus) {
    double[] oneMw = new double[wiring.busCount()];
    oneMw[bus] = 1;
    if (!problem.given().lossy()) {
      return oneMw;
    }
    return BranchLosses.settle(
        oneMw,
        SETTLED_MW,
        last -> {
          double[] movedMw = flowsOf(last);
          double[] nextMw = oneMw.clone();
          for (int l = 0; l < movedMw.length; l++) {
            double halfMw = wiring.resistance[l] * flowsMw[l] * movedMw[l];
            nextMw[wiring.fromBus[l]] -= halfMw;
            nextMw[wiring.toBus[l]] -= halfMw;
          }
          return nextMw;
        });
  }

  private double[] flowsOf(double[] injectedMw) {
    PowerFlow.Cause cause = network.powerFlow().cause();
    for (int bus = 0; bus < injectedMw.length; bus++) {
      if (injectedMw[bus] != 0) {
        cause.inject(bus, injectedMw[bus]);
      }
    }
    return cause.respond().flowsMw();
  }
}
