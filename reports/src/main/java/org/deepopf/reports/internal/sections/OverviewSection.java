package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.amount;
import static org.deepopf.reports.internal.pages.Numerals.cell;
import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.percent;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.RunRecord;
import org.deepopf.reports.internal.totals.RunRecord.Weighted;
import org.deepopf.reports.internal.totals.RunTotals;
import org.deepopf.reports.internal.totals.Shortfall;
import org.deepopf.reports.internal.totals.Trend;
import org.deepopf.reports.internal.totals.WeightedMean;

/** A run's cost and load, what the cost leaves out, and its snapshots. */
record OverviewSection(RunRecord run, Basis basis) {

  void writeFacts(Page page) {
    RunTotals totals = run.totals();
    Map<String, String> facts = new LinkedHashMap<>();
    if (basis.overTime()) {
      facts.put("time covered", amount(totals.hours()) + " h");
    } else {
      facts.put("snapshots", count(totals.snapshots()));
    }
    facts.put("cost, without penalties", money(totals.cost().sum()));
    if (basis.overTime()) {
      facts.put("energy of the load", number(totals.loadMw().sum(), 0) + " MWh");
    }
    facts.put(
        "load",
        "%s to %s MW"
            .formatted(number(totals.loadMw().least(), 1), number(totals.loadMw().most(), 1)));
    WeightedMean lossesMw = totals.lossesMw();
    if (lossesMw.sum() > 0) {
      facts.put(
          "losses",
          "%s %s, %s of the load"
              .formatted(
                  amount(basis.figure(lossesMw.sum())),
                  basis.energy(),
                  percent(totals.lossShare(), 2)));
      facts.put(
          "range of the losses",
          "%s to %s MW".formatted(number(lossesMw.least(), 1), number(lossesMw.most(), 1)));
    }
    List<Shortfall> shown = ShortfallWords.shown(totals);
    for (Shortfall kind : shown) {
      double sum = totals.sum(kind);
      facts.put(
          ShortfallWords.name(kind, basis),
          kind.isPenalty() ? money(sum) : amount(basis.figure(sum)) + " " + basis.energy());
    }
    if (shown.stream().filter(Shortfall::isPenalty).count() != 1) {
      facts.put("penalties in all", money(totals.penalties()));
    }
    page.facts(facts);
    new TimeNotes(run.weights()).write(page);
    ShortfallWords.warnOfUnpriced(page, totals);
  }

  private String money(double sum) {
    return basis.number(sum, 0) + " " + basis.money();
  }

  void writeSnapshots(Page page) {
    List<String> header =
        new ArrayList<>(List.of("snapshot", "time", "status", "cost, $/h", "$/MWh", "load, MW"));
    if (basis.overTime()) {
      header.add("hours");
    }
    var table = new TextTable(3, header.size() - 4, header);
    if (run.answered() <= RunRecord.SHORT_RUN) {
      page.heading("Snapshots");
      run.earliest().forEach(it -> table.add(row(it)));
      page.table(table);
    } else if (!run.gravest().isEmpty()) {
      page.heading("The gravest snapshots");
      run.gravest().stream().limit(page.brief() ? 3 : 10).forEach(it -> table.add(row(it)));
      page.table(table);
    }
  }

  private List<String> row(Weighted weighted) {
    Dispatched snapshot = weighted.result();
    List<String> cells =
        new ArrayList<>(
            List.of(
                snapshot.snapshotId(),
                time(snapshot.time()),
                RunVerdict.name(snapshot) + (weighted.replaced() ? ", not counted" : ""),
                number(snapshot.cost(), 0),
                number(snapshot.meanPrice(), 2),
                number(snapshot.loadMw(), 1)));
    if (basis.overTime()) {
      cells.add(cell(weighted.weight()));
    }
    return cells;
  }

  void writeCharts(Page page) {
    Trend trend = run.totals().trend();
    page.heading("Cost and load");
    page.chart(() -> Charts.overTime("Cost", "$/h", Charts.steps("", trend, RunTotals.COST)));
    page.chart(() -> Charts.overTime("Load", "MW", Charts.steps("", trend, RunTotals.LOAD)));
    Charts.explainBins(page, trend);
    new TimeNotes(run.weights()).explain(page);
  }
}
