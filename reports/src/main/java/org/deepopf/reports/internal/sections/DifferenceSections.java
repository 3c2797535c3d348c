package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.signed;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.DurationCurve;
import org.deepopf.reports.internal.totals.Fuels;
import org.deepopf.reports.internal.totals.LimitTotal;
import org.deepopf.reports.internal.totals.PriceTotals;
import org.deepopf.reports.internal.totals.RunTotals;
import org.deepopf.reports.internal.totals.WeightedMean;

/** One grid's part of a replay's page, after {@link GridComparison its main figures}. */
record DifferenceSections(String gridId, ComparedRuns runs, Basis basis) {

  void write(Page page) {
    page.explanation(
        "An audit lists only each branch's worst overload. A branch that is overloaded now, and"
            + " more so after an outage, counts here as overloaded after that outage.");
    new TimeNotes(runs.weights()).explain(page);
    writeStatuses(page);
    if (basis.overTime()) {
      writeCost(page);
    }
    writeGeneration(page);
    writePrices(page);
    writeConstraints(page);
  }

  private List<String> energyRow(String name, double liveMwh, double replayedMwh) {
    return GridComparison.row(name, basis.figure(liveMwh), basis.figure(replayedMwh), 1);
  }

  private void writeStatuses(Page page) {
    if (!runs.statusChanges().isEmpty()) {
      page.heading(gridId + ": the first snapshots whose status changed");
      var table = new TextTable(4, 0, List.of("snapshot", "time", "live", "replayed"));
      for (ComparedRuns.Both both : runs.statusChanges()) {
        table.add(
            List.of(
                both.live().snapshotId(),
                time(both.live().time()),
                RunVerdict.name(both.live()),
                RunVerdict.name(both.replayed())));
      }
      page.table(table);
    }
  }

  private void writeCost(Page page) {
    page.heading(gridId + ": cost and load");
    page.chart(
        () ->
            Charts.overTime(
                "Cost",
                "$/h",
                Charts.steps("live", runs.live().trend(), RunTotals.COST),
                Charts.steps("replayed", runs.replayed().trend(), RunTotals.COST)));
    page.chart(
        () ->
            Charts.overTime(
                "Difference in cost",
                "$/h",
                Charts.steps("", runs.differences(), ComparedRuns.COST)));
    page.chart(
        () ->
            Charts.overTime(
                "Load, with shunts and the losses of DC lines",
                "MW",
                Charts.steps("", runs.replayed().trend(), RunTotals.LOAD)));
    Charts.explainBins(page, runs.differences());
  }

  private void writeGeneration(Page page) {
    Fuels fuels = runs.live().fuels();
    List<WeightedMean> live = runs.live().unitsMw();
    List<WeightedMean> replayed = runs.replayed().unitsMw();
    page.heading(gridId + ": generation and curtailment");
    if (basis.overTime()) {
      page.chart(
          () ->
              Charts.overTime(
                  "Power moved between units",
                  "MW",
                  Charts.steps("", runs.differences(), ComparedRuns.MOVED)));
    }
    if (fuels.known()) {
      double[] before = runs.live().fuelsMwh();
      double[] after = runs.replayed().fuelsMwh();
      var table =
          new TextTable(
              1, 0, List.of(basis.energy() + " by fuel", "live", "replayed", "difference"));
      Rankings.byFalling(before.length, it -> before[it])
          .forEach(it -> table.add(energyRow(fuels.names().get(it), before[it], after[it])));
      page.table(table);
    } else {
      page.paragraph(GenerationSection.NO_FUELS);
    }
    var captions = new Captions(runs.grid());
    Rankings.write(
        page,
        new TextTable(1, 0, List.of(basis.energy() + " by unit", "live", "replayed", "difference")),
        Rankings.byFalling(
            live.size(), it -> Math.abs(replayed.get(it).sum() - live.get(it).sum())),
        it ->
            energyRow(captions.generatorOrBus(it + 1), live.get(it).sum(), replayed.get(it).sum()),
        "units changed no more.");
    int[] weather = IntStream.range(0, live.size()).filter(fuels::followsWeather).toArray();
    page.paragraph(
        weather.length == 0
            ? "The change in curtailment is not known, since no unit has wind or sun as its fuel."
            : "The curtailment of wind and sun changes by %s %s. Results do not say what was available, so only the change is known."
                .formatted(
                    signed(
                        basis.figure(
                            IntStream.of(weather)
                                .mapToDouble(it -> live.get(it).sum() - replayed.get(it).sum())
                                .sum()),
                        1),
                    basis.energy()));
  }

  private void writePrices(Page page) {
    page.heading(gridId + ": prices");
    Map<String, DurationCurve> curves = new LinkedHashMap<>();
    addPrices(page, "live", runs.live(), curves);
    addPrices(page, "replayed", runs.replayed(), curves);
    if (!curves.isEmpty()) {
      Map<String, String> paid = new LinkedHashMap<>();
      paid.put("mean paid by the load, live", paid(runs.live()));
      paid.put("mean paid by the load, replayed", paid(runs.replayed()));
      page.facts(paid);
      if (basis.overTime()) {
        PriceSection.writeDurations(page, curves);
      }
    }
  }

  private static String paid(RunTotals totals) {
    PriceTotals prices = totals.prices();
    return prices.snapshots() == 0 ? "not known" : number(prices.paid(), 2) + " $/MWh";
  }

  private static void addPrices(
      Page page, String side, RunTotals totals, Map<String, DurationCurve> curves) {
    PriceTotals prices = totals.prices();
    if (prices.snapshots() < totals.snapshots()) {
      page.paragraph(
          "Of the %s %s results, %s have prices, so their constraints may have too few hours, and a rent that would lack some of its hours is left blank. Prices need --max-gap 0, and lmp and withdrawalsMw kept out of --omit."
              .formatted(count(totals.snapshots()), side, count(prices.snapshots())));
    }
    if (!prices.penalised().isEmpty()) {
      page.paragraph(
          "Some %s prices, and the rents at them, include a penalty for an overload or a shortage."
                  .formatted(side)
              + PriceNotes.advice(prices));
    }
    if (prices.pricingRuns() > 0) {
      page.paragraph(
          "In %s, the %s prices come from a pricing run."
              .formatted(count(prices.pricingRuns(), "snapshot"), side));
    }
    if (prices.snapshots() > 0) {
      curves.put("paid by the load, " + side, prices.mean());
    }
  }

  private void writeConstraints(Page page) {
    Map<LimitTotal.Identity, LimitTotal> all = new LinkedHashMap<>(runs.live().limits());
    all.putAll(runs.replayed().limits());
    page.heading(
        gridId
            + ": constraints, by the change in their "
            + basis.counts()
            + " and then in their rent");
    if (all.isEmpty()) {
      page.paragraph("No flow reached its limit.");
      return;
    }
    var words = new LimitWords(new Captions(runs.grid()));
    Rankings.write(
        page,
        new TextTable(
            2,
            0,
            List.of(
                "limit",
                "after the loss of",
                "live " + basis.counts(),
                "replayed " + basis.counts(),
                "live rent, " + basis.money(),
                "replayed rent, " + basis.money())),
        all.entrySet().stream()
            .sorted(
                Map.Entry.comparingByKey(
                    byChange(LimitTotal::hours).thenComparing(byChange(LimitTotal::rent))))
            .toList(),
        it ->
            List.of(
                words.directed(it.getValue().worst()),
                words.outage(it.getValue().worst()),
                basis.cell(figure(runs.live(), it.getKey(), LimitTotal::hours)),
                basis.cell(figure(runs.replayed(), it.getKey(), LimitTotal::hours)),
                rent(runs.live(), it.getKey()),
                rent(runs.replayed(), it.getKey())),
        "constraints changed no more.");
    page.explanation(LimitSection.RENT + " " + LimitSection.WORST_OUTAGE);
  }

  /** A rent is shown only if it covers all the hours that stand beside it. */
  private String rent(RunTotals totals, LimitTotal.Identity limit) {
    double hours = figure(totals, limit, LimitTotal::hours);
    boolean whole =
        totals.prices().snapshots() > 0 && figure(totals, limit, LimitTotal::pricedHours) == hours;
    return basis
        .over(hours)
        .number(whole ? figure(totals, limit, LimitTotal::rent) : Double.NaN, 0);
  }

  private Comparator<LimitTotal.Identity> byChange(ToDoubleFunction<LimitTotal> figure) {
    return Comparator.comparingDouble(
        it -> -Math.abs(figure(runs.replayed(), it, figure) - figure(runs.live(), it, figure)));
  }

  private static double figure(
      RunTotals totals, LimitTotal.Identity limit, ToDoubleFunction<LimitTotal> figure) {
    LimitTotal total = totals.limits().get(limit);
    return total == null ? 0 : figure.applyAsDouble(total);
  }
}
