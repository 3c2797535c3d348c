package org.deepopf.series.internal.reports;

import static org.deepopf.series.internal.pages.Numerals.amount;
import static org.deepopf.series.internal.pages.Numerals.count;
import static org.deepopf.series.internal.pages.Numerals.number;
import static org.deepopf.series.internal.pages.Numerals.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.series.internal.pages.Page;
import org.deepopf.series.internal.pages.TextTable;
import org.deepopf.series.internal.totals.Dispatched;
import org.deepopf.series.internal.totals.IntervalLengths;
import org.deepopf.series.internal.totals.RunRecord;
import org.deepopf.series.internal.totals.RunTotals;
import org.deepopf.series.internal.totals.Trend;

/** A run's cost and load, its snapshots, and how its hours were counted. */
record OverviewSection(RunRecord run, Duration fallback) {

  void writeFacts(Page page) {
    RunTotals totals = run.totals();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("time covered", amount(totals.hours()) + " h");
    facts.put("cost, without penalties", number(totals.cost().sum(), 0) + " $");
    facts.put("energy of the load", number(totals.loadMw().sum(), 0) + " MWh");
    facts.put(
        "load",
        "%s to %s MW"
            .formatted(number(totals.loadMw().least(), 1), number(totals.loadMw().most(), 1)));
    page.facts(facts);
    timeNotes(run.lengths(), fallback).forEach(page::paragraph);
  }

  /** Says where the times left some snapshots' hours in doubt. */
  static List<String> timeNotes(IntervalLengths lengths, Duration fallback) {
    List<String> notes = new ArrayList<>();
    if (lengths.gaps() > 0) {
      notes.add(
          "No total covers the %s h in %s between the snapshots."
              .formatted(amount(lengths.gapHours()), count(lengths.gaps(), "gap")));
    }
    if (lengths.reversals() > 0) {
      notes.add(
          "The time goes back in %s, so the hours and the totals may be wrong. Sort the snapshots by time."
              .formatted(count(lengths.reversals(), "place")));
    }
    if (lengths.assumed() > 0) {
      notes.add(
          "The times do not show the length of %s, so each counts for the --interval of %s min."
              .formatted(
                  count(lengths.assumed(), "snapshot"),
                  Messages.number(fallback.toMillis() / 6e4)));
    } else if (lengths.repeats() > 0) {
      notes.add(
          "A time is repeated in %s. Only its last snapshot adds to the hours and the totals."
              .formatted(count(lengths.repeats(), "place")));
    }
    return notes;
  }

  void writeSnapshots(Page page) {
    var table =
        new TextTable(
            3, 2, List.of("snapshot", "time", "status", "cost, $/h", "$/MWh", "load, MW"));
    if (run.totals().snapshots() <= RunRecord.SHORT_RUN) {
      page.heading("Snapshots");
      run.earliest().forEach(it -> table.add(row(it)));
      page.table(table);
    } else if (!run.gravest().isEmpty()) {
      page.heading("The gravest snapshots");
      run.gravest().stream().limit(page.brief() ? 3 : 10).forEach(it -> table.add(row(it)));
      page.table(table);
    }
  }

  private static List<String> row(Dispatched snapshot) {
    return List.of(
        snapshot.snapshotId(),
        time(snapshot.time()),
        RunVerdict.name(snapshot.condition()),
        number(snapshot.cost(), 0),
        number(snapshot.meanPrice(), 2),
        number(snapshot.loadMw(), 1));
  }

  void writeCharts(Page page) {
    Trend trend = run.totals().trend();
    page.heading("Cost and load");
    page.chart(() -> Charts.overTime("Cost", "$/h", Charts.steps("", trend, RunTotals.COST)));
    page.chart(() -> Charts.overTime("Load", "MW", Charts.steps("", trend, RunTotals.LOAD)));
    Charts.explainBins(page, trend);
    page.explanation(
        "A snapshot counts from its own time to that of the next. The last one, and one before a"
            + " gap, count for the usual step around them.");
  }
}
