package org.deepopf.engine.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.InputException;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.engine.Result;
import org.deepopf.engine.SetPointExplanation;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.CostCurve;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Variables;
import org.deepopf.engine.internal.result.Holds;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** Says why one result has its prices and its set-points. */
final class Explainer {
  /** An offer sets a price that it is this near to, as a share of that price, or of 10 $/MWh. */
  private static final double SAME_PRICE = 1e-6;

  /** The same in a pricing run with losses, where nothing finer tells. */
  private static final double SAME_LOSSY_PRICE = 2e-3;

  final Result result;
  private final IntervalProblem problem;
  private final Wiring wiring;
  private final Offers offers;
  private final List<GridAnalysis.UnitRange> ranges;
  private final @Nullable PriceParts prices;
  private final double[] generationMw;
  private final double[] reserveMw;
  private final List<HeldBy> heldBy;
  private final Map<Integer, List<Integer>> marginalByIsland = new HashMap<>();

  /** Takes the parts of the result's prices, or null if it has none. */
  Explainer(
      Result result,
      IntervalProblem problem,
      List<GridAnalysis.UnitRange> ranges,
      @Nullable PriceParts prices) {
    this.result = result;
    this.problem = problem;
    this.ranges = ranges;
    this.prices = prices;
    wiring = problem.network().wiring();
    offers = problem.given().offers();
    generationMw = result.generationMw();
    reserveMw = Arrays.copyOf(result.reserveMw(), generationMw.length);
    heldBy =
        result.heldBy().isEmpty()
            ? IntStream.range(0, generationMw.length).mapToObj(this::hold).toList()
            : result.heldBy();
  }

  /** Returns what holds a unit in a result that does not say. */
  private HeldBy hold(int unit) {
    return offers.running()[unit]
        ? Holds.of(unit, offers.terms().stated(), generationMw[unit], reserveMw[unit])
        : HeldBy.OFF;
  }

  PriceExplanation price(int number) {
    int bus = wiring.busAt(number);
    if (bus < 0) {
      throw new InputException(
          "The case has no bus %d. Give the number of one of its buses.".formatted(number));
    }
    PriceParts parts = prices;
    if (parts == null) {
      throw new InputException(
          result.status() == Status.UNBALANCED
              ? "The result has no prices, since it is UNBALANCED. Set a shortage price to get"
                  + " some."
              : "The result has no prices, since it is not exactly optimal. Allow a gap of 0 to get"
                  + " them.");
    }
    return parts.at(
        bus,
        parts.isSolved(bus)
            ? marginalByIsland.computeIfAbsent(
                problem.network().islands().ofBus(bus), it -> marginalUnits(it, parts))
            : List.of());
  }

  SetPointExplanation setPoint(int row) {
    if (row < 1 || row > generationMw.length) {
      throw new InputException(
          "The case has no generator %d. Give a row from 1 to %d."
              .formatted(row, generationMw.length));
    }
    int unit = row - 1;
    CostCurve cost = offers.terms().costs()[unit];
    double mw = generationMw[unit];
    return new SetPointExplanation(
        row,
        mw,
        heldBy.get(unit),
        ranges.get(unit),
        cost.marginal(cost.pieceAt(mw - Security.TOLERANCE_MW), mw),
        cost.marginal(cost.pieceAt(mw + Security.TOLERANCE_MW), mw),
        reserveMw[unit],
        reserveMargin(unit),
        prices == null ? null : price(wiring.grid().generators().get(unit).bus()),
        prices == null ? List.of() : prices.ownTo(unit));
  }

  private double reserveMargin(int unit) {
    double[] byZone = result.reservePrices();
    if (byZone.length == 0 || reserveMw[unit] <= Security.TOLERANCE_MW) {
      return 0;
    }
    Variables variables = offers.variables();
    return IntStream.of(variables.balancesOf(variables.reserves.at(unit)))
            .mapToDouble(it -> byZone[variables.zoneBalances.indexOf(it)])
            .sum()
        - offers.reserves().price(unit);
  }

  /**
   * A unit that a later interval holds sets a price only together with that interval's, and is
   * named if no other does.
   */
  private List<Integer> marginalUnits(int island, PriceParts parts) {
    List<Integer> own = new ArrayList<>();
    List<Integer> later = new ArrayList<>();
    for (int unit : offers.runningUnits()) {
      if (problem.network().islands().ofUnit(unit) != island
          || ranges.get(unit).highMw() <= ranges.get(unit).lowMw()) {
        continue;
      }
      if (isMarginal(unit, parts)) {
        own.add(unit + 1);
      } else if (heldBy.get(unit) == HeldBy.LATER && isInsideBlock(unit)) {
        later.add(unit + 1);
      }
    }
    return List.copyOf(own.isEmpty() ? later : own);
  }

  /**
   * The dispatch of a pricing run is not published, so only its prices can tell which units it left
   * at the margin.
   */
  private boolean isMarginal(int unit, PriceParts parts) {
    HeldBy hold = heldBy.get(unit);
    if (hold == HeldBy.RESERVE
        && reserveMw[unit] < offers.reserves().offeredMw(unit) - Security.TOLERANCE_MW
        && isInsideBlock(unit)) {
      return true;
    }
    return result.pricingRun()
        ? offersItsWorth(unit, parts)
        : hold == HeldBy.PRICE && (isInsideBlock(unit) || offersItsWorth(unit, parts));
  }

  private boolean isInsideBlock(int unit) {
    CostCurve cost = offers.terms().costs()[unit];
    double mw = generationMw[unit];
    return cost.price()[cost.pieceAt(mw - Security.TOLERANCE_MW)]
        == cost.price()[cost.pieceAt(mw + Security.TOLERANCE_MW)];
  }

  /** Returns whether some output within a unit's reach costs at the margin what it is worth. */
  private boolean offersItsWorth(int unit, PriceParts parts) {
    double worth =
        parts.byBus[wiring.unitBus[unit]]
            + parts.ownTo(unit).stream().mapToDouble(PriceExplanation.Part::price).sum();
    double slack =
        (problem.given().lossy() && result.pricingRun() ? SAME_LOSSY_PRICE : SAME_PRICE)
            * Math.max(10, Math.abs(worth));
    CostCurve cost = offers.terms().costs()[unit];
    double highMw = ranges.get(unit).highMw();
    double fromMw = ranges.get(unit).lowMw();
    for (int piece = cost.pieceAt(fromMw); fromMw < highMw; piece++) {
      double toMw = Math.min(cost.endMw(piece), highMw);
      if (worth >= cost.marginal(piece, fromMw) - slack
          && worth <= cost.marginal(piece, toMw) + slack) {
        return true;
      }
      fromMw = toMw;
    }
    return false;
  }
}
