package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.amount;
import static org.deepopf.reports.internal.pages.Numerals.cell;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.percent;
import static org.deepopf.reports.internal.pages.Numerals.signed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.FlowBias;
import org.deepopf.engine.GridAnalysis.UnitRange;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.Result;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.BusPrices;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.Fuels;
import org.deepopf.reports.internal.totals.LimitTotal;
import org.deepopf.reports.internal.totals.RunRecord;

/** One snapshot's result in full, in MW and $/h. */
final class SnapshotSections {
  private final RunRecord run;
  private final Dispatcher dispatcher;
  private final Grid grid;
  private final Captions captions;
  private final LimitWords words;
  private final Dispatched dispatched;
  private final Result result;
  private final List<UnitRange> ranges;
  private final PlanSections plan;

  SnapshotSections(RunRecord run, RunRecord.Whole only, Dispatcher dispatcher) {
    this.run = run;
    this.dispatcher = dispatcher;
    grid = dispatcher.grid();
    captions = new Captions(grid);
    words = new LimitWords(captions);
    dispatched = only.dispatched();
    result = only.result();
    ranges = dispatcher.analyse(only.snapshot(), result).unitRanges();
    plan = new PlanSections(only, captions);
  }

  void write(Page page) {
    writeFacts(page);
    writeIslands(page);
    writeOverloads(page);
    writeBinding(page);
    writeSetPoints(page);
    writeUnmet(page);
    writePrices(page);
    writeReserves(page);
    plan.write(page);
  }

  private void writeFacts(Page page) {
    Map<String, String> facts = new LinkedHashMap<>();
    Double gap = result.gapBound();
    String proof =
        gap == null || result.lmp() != null
            ? ""
            : ", within %s of the optimum".formatted(percent(Math.ceil(1e5 * gap) / 1e5, 3));
    facts.put("cost", number(result.cost(), 2) + " $/h" + proof);
    if (run.totals().penalties() > 0) {
      facts.put("penalties", number(run.totals().penalties() / run.totals().hours(), 2) + " $/h");
    }
    Double horizonCost = result.horizonCost();
    if (horizonCost != null && !result.ahead().isEmpty()) {
      facts.put("cost of the horizon", number(horizonCost, 2) + " $");
    }
    facts.put("load", number(dispatched.loadMw(), 1) + " MW");
    if (dispatcher.settings().losses()) {
      facts.put(
          "losses",
          "%s MW, %s of the load"
              .formatted(amount(result.lossesMw()), percent(run.totals().lossShare(), 2)));
    }
    FlowBias bias = result.worstFlowBias();
    if (bias != null) {
      facts.put(
          "largest bias",
          signed(bias.mw(), 1) + " MW on branch " + captions.branchAndBuses(bias.branch()));
    }
    facts.put("worst loading", percent(result.worstLoading(), 1) + " of a limit");
    if (run.curtailment().curtailableMwh() > 0) {
      facts.put("curtailed", amount(run.curtailment().totalMw().most()) + " MW");
    }
    page.facts(facts);
  }

  private void writeIslands(Page page) {
    List<IslandBalance> unbalanced =
        result.islands().stream()
            .filter(it -> it.imbalanceMw() != 0)
            .sorted(Comparator.comparingDouble(it -> -Math.abs(it.imbalanceMw())))
            .toList();
    if (!unbalanced.isEmpty()) {
      page.heading("Islands that are not balanced");
      Rankings.write(
          page,
          new TextTable(2, 0, List.of("island of", "its units give", "MW")),
          unbalanced,
          it ->
              List.of(
                  captions.bus(it.referenceBus()),
                  it.imbalanceMw() > 0 ? "too little" : "too much",
                  cell(Math.abs(it.imbalanceMw()))),
          "islands are nearer to balance.");
    }
  }

  private void writeOverloads(Page page) {
    if (!dispatched.overloads().isEmpty()) {
      page.heading("Overloads");
      Rankings.write(
          page,
          new TextTable(
              2, 2, List.of("limit", "after the loss of", "over, MW", "limit, MW", "flow, MW")),
          dispatched.gravestOverloads(),
          it ->
              List.of(
                  words.limit(it) + LimitWords.ownPenalty(it),
                  words.outage(it),
                  cell(it.excessMw()),
                  number(it.limitMw(), 1),
                  number(it.direction() * it.flowMw(), 1)),
          "overloads are less grave.");
    }
    if (!result.coverage().uncovered().isEmpty()) {
      page.heading("Losses that the other units cannot cover");
      Rankings.write(
          page,
          new TextTable(1, 0, List.of("after the loss of", "short, MW")),
          result.coverage().uncovered(),
          it -> List.of(captions.contingency(it.contingency()), cell(it.shortMw())),
          "losses leave less uncovered.");
    }
  }

  private void writeBinding(Page page) {
    List<LimitFlow> binding =
        result.binding().stream()
            .filter(it -> result.pricingRun() || it.excessMw() <= Security.TOLERANCE_MW)
            .sorted(Comparator.comparingDouble(LimitFlow::shadowPrice).reversed())
            .toList();
    boolean priced = result.lmp() != null;
    page.heading("Limits that bind");
    if (binding.isEmpty()) {
      page.paragraph(
          (dispatched.overloads().isEmpty() ? "No flow" : "No other flow")
              + " is at its limit."
              + (priced
                  ? ""
                  : " Without prices, a limit that holds the dispatch back may not show."));
      return;
    }
    Rankings.write(
        page,
        new TextTable(
            2, 1, List.of("limit", "after the loss of", "limit, MW", "$/MWh", "rent, $/h")),
        binding,
        it ->
            List.of(
                words.limit(it),
                words.outage(it),
                number(it.limitMw(), 1),
                number(priced ? it.shadowPrice() : Double.NaN, 2),
                number(priced ? LimitTotal.rentPerHour(it) : Double.NaN, 0)),
        "limits bind, at no higher a price.");
    page.explanation(
        "$/MWh is the shadow price: what one more MW of the limit would save"
            + (result.pricingRun()
                ? " in the pricing run, where a broken limit is raised to its flow."
                : "."));
  }

  private void writeSetPoints(Page page) {
    double[] mw = result.generationMw();
    boolean reserves = result.reserveMw().length > 0;
    // A small fleet is shown whole, and in the order of the case.
    boolean whole = mw.length <= RunRecord.SHORT_RUN;
    List<Integer> ranked =
        Rankings.byFalling(mw.length, unit -> whole ? -unit : Math.abs(mw[unit])).stream()
            .filter(unit -> whole || ranges.get(unit).running())
            .toList();
    List<String> header = new ArrayList<>(List.of("unit", "held at", "MW", "$/MWh"));
    header.addAll(reserves ? List.of("reserve", "min", "max") : List.of("min", "max"));
    var table = new TextTable(2, 2, header);
    page.heading("Set-points");
    if (whole) {
      ranked.forEach(unit -> table.add(setPoint(unit, reserves)));
      page.table(table);
    } else {
      Rankings.write(
          page,
          table,
          ranked,
          unit -> setPoint(unit, reserves),
          "units run. --format csv lists them all.");
    }
    Fuels fuels = run.totals().fuels();
    if (fuels.known()) {
      double[] byFuel = fuels.sums(mw);
      var sums = new TextTable(1, 0, List.of("fuel", "MW"));
      Rankings.byFalling(byFuel.length, it -> byFuel[it])
          .forEach(it -> sums.add(List.of(fuels.names().get(it), number(byFuel[it], 1))));
      page.table(sums);
    }
  }

  private List<String> setPoint(int unit, boolean reserves) {
    double[] lmp = result.lmp();
    int bus = run.busAt(grid.generators().get(unit).bus());
    List<String> cells = new ArrayList<>();
    cells.add(captions.generatorOrBus(unit + 1));
    cells.add(heldAt(unit));
    cells.add(number(result.generationMw()[unit], 1));
    cells.add(number(lmp == null ? Double.NaN : lmp[bus], 2));
    if (reserves) {
      cells.add(number(result.reserveMw()[unit], 1));
    }
    cells.add(number(ranges.get(unit).minMw(), 1));
    cells.add(number(ranges.get(unit).maxMw(), 1));
    return cells;
  }

  private String heldAt(int unit) {
    HeldBy held = result.heldBy().get(unit);
    return switch (held) {
      case PRICE -> "";
      case RAMP_UP, RAMP_DOWN -> "ramp";
      case MAXIMUM -> ranges.get(unit).minMw() == ranges.get(unit).maxMw() ? "fixed" : "maximum";
      default -> held.name().toLowerCase(Locale.ROOT);
    };
  }

  private void writeUnmet(Page page) {
    if (!result.missedTargets().isEmpty()) {
      page.heading("Targets that are not reached");
      Rankings.write(
          page,
          new TextTable(1, 0, List.of("unit", "still to go, MW")),
          result.missedTargets().stream()
              .sorted(Comparator.comparingDouble(MissedTarget::mw).reversed())
              .toList(),
          it -> List.of(captions.generatorOrBus(it.generator()), cell(it.mw())),
          "units are nearer to theirs.");
    }
    if (!result.ignoredFlows().isEmpty()) {
      page.heading("Measured flows that were ignored");
      Rankings.write(
          page,
          new TextTable(2, 0, List.of("branch", "because")),
          result.ignoredFlows(),
          it -> List.of(captions.branchAndBuses(it.branch()), it.reason()),
          "flows were ignored. --format jsonl lists them all.");
    }
  }

  private void writePrices(Page page) {
    page.heading("Prices");
    BusPrices prices = dispatched.prices();
    if (prices != null) {
      Map<String, String> facts = new LinkedHashMap<>();
      facts.put("mean paid by the load", number(prices.mean(), 2) + " $/MWh");
      if (!number(prices.highest(), 2).equals(number(prices.lowest(), 2))) {
        facts.put("highest", priceAt(prices.highest(), prices.highestBus()));
        facts.put("lowest", priceAt(prices.lowest(), prices.lowestBus()));
      } else {
        facts.put("at every bus", number(prices.highest(), 2) + " $/MWh");
      }
      if (result.lossesMw() > 0) {
        facts.put("surplus from losses", number(dispatched.lossSurplus(), 2) + " $/h");
      }
      page.facts(facts);
      PriceSection.explainLosses(page, run.totals());
      HubTables.write(page, dispatched);
    }
    new PriceNotes(run, dispatcher).write(page);
  }

  private String priceAt(double price, int bus) {
    return number(price, 2) + " $/MWh at " + captions.bus(grid.buses().get(bus).number());
  }

  private void writeReserves(Page page) {
    double[] shortMw = result.reserveShortMw();
    double[] prices = result.reservePrices();
    if (shortMw.length > 0) {
      page.heading("Reserve");
      Rankings.write(
          page,
          new TextTable(1, 0, List.of("zone", "short, MW", "$/MWh")),
          Rankings.byFalling(shortMw.length, zone -> shortMw[zone]),
          zone ->
              List.of(
                  "zone " + (zone + 1),
                  cell(shortMw[zone]),
                  number(prices.length == 0 ? Double.NaN : prices[zone], 2)),
          "zones lack no more.");
    }
  }
}
