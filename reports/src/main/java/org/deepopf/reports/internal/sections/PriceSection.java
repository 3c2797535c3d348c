package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.percent;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.DurationCurve;
import org.deepopf.reports.internal.totals.PriceTotals;
import org.deepopf.reports.internal.totals.RunRecord;
import org.deepopf.reports.internal.totals.RunTotals;
import org.deepopf.reports.internal.totals.WeightedMean;

/** A run's prices, and how long they lasted. */
record PriceSection(RunRecord run, Dispatcher dispatcher) {
  private static final List<Double> SHARES = List.of(0.01, 0.1, 0.5, 0.9, 0.99);

  void write(Page page) {
    PriceTotals prices = run.totals().prices();
    PriceTotals.Extreme peak = prices.peak();
    PriceTotals.Extreme trough = prices.trough();
    page.heading("Prices");
    new PriceNotes(run, dispatcher).write(page);
    if (peak != null && trough != null) {
      if (prices.snapshots() < run.totals().snapshots()) {
        page.paragraph(
            "These figures cover only the %s with prices, which may not be typical."
                .formatted(count(prices.snapshots(), "snapshot")));
      }
      Map<String, String> facts = new LinkedHashMap<>();
      facts.put("mean paid by the load", number(prices.paid(), 2) + " $/MWh");
      if (!prices.penalised().isEmpty() && !Double.isNaN(prices.paidWithoutPenalty())) {
        facts.put(
            "mean while free of penalties", number(prices.paidWithoutPenalty(), 2) + " $/MWh");
      }
      WeightedMean surplus = run.totals().lossSurplus();
      if (run.totals().lossesMw().sum() > 0) {
        Basis basis = new Basis(run.weights().overTime(), surplus.hours());
        facts.put("surplus from losses", basis.number(surplus.sum(), 0) + " " + basis.money());
      }
      facts.put("highest, " + time(peak.time()), describe(peak));
      facts.put("lowest, " + time(trough.time()), describe(trough));
      page.facts(facts);
      explainLosses(page, run.totals());
      HubTables.write(page, prices);
    }
    if (prices.snapshots() > 0 && run.weights().overTime() && !page.brief()) {
      Map<String, DurationCurve> curves = new LinkedHashMap<>();
      curves.put("paid by the load", prices.mean());
      curves.put("highest bus", prices.highest());
      curves.put("lowest bus", prices.lowest());
      writeDurations(page, curves);
    }
  }

  /** Says what the surplus from losses is, if any of the runs has losses. */
  static void explainLosses(Page page, RunTotals... runs) {
    if (Stream.of(runs).anyMatch(it -> it.lossesMw().sum() > 0)) {
      page.explanation(
          "A price holds the losses of one more MW, which are twice the mean. So loads pay what"
              + " units earn, the congestion rent, and a surplus from losses. That is given as the"
              + " losses' worth at the prices where they are drawn, and is not corrected for phase"
              + " shifters or the biases of measured flows.");
    }
  }

  /** Writes curves of price duration as a chart, and as a table. */
  static void writeDurations(Page page, Map<String, DurationCurve> curves) {
    page.chart(() -> Charts.durations(curves));
    List<String> header = new ArrayList<>(List.of("$/MWh reached in this share of the hours"));
    SHARES.forEach(share -> header.add(percent(share, 0)));
    var table = new TextTable(1, 0, header);
    curves.forEach(
        (name, curve) -> {
          List<String> cells = new ArrayList<>(List.of(name));
          for (double share : SHARES) {
            double price = curve.reachedIn(share);
            cells.add(number(price, Math.abs(price) < 100 ? 2 : Math.abs(price) < 1000 ? 1 : 0));
          }
          table.add(cells);
        });
    page.table(table);
    page.explanation(
        "The price that the load pays is the mean of the buses' prices, weighted by their loads."
            + " The curves cover the hours that have prices, and keep four digits of each.");
  }

  private String describe(PriceTotals.Extreme extreme) {
    Grid grid = dispatcher.grid();
    return "%s $/MWh at %s"
        .formatted(
            number(extreme.price(), 2),
            new Captions(grid).bus(grid.buses().get(extreme.bus()).number()));
  }
}
