package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.amount;
import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.signed;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.ComparedRuns.Share;
import org.deepopf.reports.internal.totals.ComparedRuns.Unpaired;
import org.deepopf.reports.internal.totals.Dispatched.Condition;
import org.deepopf.reports.internal.totals.RunTotals;
import org.deepopf.reports.internal.totals.SettingChanges.Change;
import org.deepopf.reports.internal.totals.Shortfall;

/** One grid's main figures of a replay: what was set differently, the totals, and their hours. */
record GridComparison(String gridId, ComparedRuns runs) {

  static List<String> row(String name, double live, double replayed, int decimals) {
    return List.of(
        name,
        number(live, decimals),
        number(replayed, decimals),
        signed(replayed - live, decimals));
  }

  void write(Page page) {
    RunTotals live = runs.live();
    Basis basis = Basis.of(runs.weights(), live);
    page.heading("Grid " + gridId);
    if (live.snapshots() == 0) {
      page.paragraph("No snapshot of this grid can be compared.");
    } else {
      writeSettings(page);
      page.paragraph(
          "The figures are those of %s that both answered, from %s to %s UTC%s."
              .formatted(
                  count(live.snapshots(), "snapshot"),
                  time(live.first()),
                  time(live.last()),
                  basis.overTime() ? ", which cover " + amount(live.hours()) + " h" : ""));
      writeTotals(page, basis);
      HubTables.compare(page, live, runs.replayed());
      new TimeNotes(runs.weights()).write(page);
    }
    runs.unpaired().forEach((why, share) -> page.paragraph(leftOut(why, share, basis)));
  }

  private void writeSettings(Page page) {
    List<Change> changes = runs.settings().all();
    if (changes.isEmpty()) {
      page.paragraph("The audits of both runs name the same model, settings and release.");
    } else {
      var table = new TextTable(3, 1, List.of("what differs", "live", "replayed", "snapshots"));
      changes.forEach(
          it -> table.add(List.of(it.name(), it.live(), it.replayed(), count(it.snapshots()))));
      page.table(table);
    }
    if (changes.stream().anyMatch(Change::otherProblem)) {
      page.paragraph(
          "The two runs do not solve the same problem, so a difference in cost is neither a saving"
              + " nor a loss.");
    }
    page.explanation(
        "Where a live audit has no gridVersion, the case and its outages may differ unseen.");
  }

  private void writeTotals(Page page, Basis basis) {
    RunTotals live = runs.live();
    RunTotals replayed = runs.replayed();
    var table = new TextTable(1, 0, List.of("", "live", "replayed", "difference"));
    table.add(row("cost without penalties, " + basis.money(), it -> basis.figure(it.cost().sum())));
    if (basis.overTime()) {
      table.add(row("mean cost, $/h", it -> it.cost().mean()));
    }
    table.add(row("penalties, " + basis.money(), it -> basis.figure(it.penalties())));
    for (Shortfall kind : ShortfallWords.shown(live, replayed)) {
      if (!kind.isPenalty()) {
        table.add(
            row(
                ShortfallWords.name(kind, basis) + ", " + basis.energy(),
                it -> basis.figure(it.sum(kind))));
      }
    }
    if (live.lossesMw().sum() + replayed.lossesMw().sum() > 0) {
      table.add(row("losses, " + basis.energy(), it -> basis.figure(it.lossesMw().sum())));
      table.add(row("losses, % of the load", it -> 100 * it.lossShare()));
      table.add(row("surplus from losses, " + basis.money(), it -> basis.figure(wholeSurplus(it))));
    }
    if (live.withIgnoredFlows() + replayed.withIgnoredFlows() > 0) {
      table.add(
          row(
              "snapshots with an ignored flow",
              live.withIgnoredFlows(),
              replayed.withIgnoredFlows(),
              0));
    }
    int decimals = basis.overTime() ? 2 : 0;
    for (Condition condition : Condition.values()) {
      table.add(
          row(
              basis.counts() + " " + RunVerdict.name(condition),
              live.hoursIn(condition),
              replayed.hoursIn(condition),
              decimals));
    }

    if (live.unmonitoredHours() + replayed.unmonitoredHours() > 0) {
      table.add(
          row(
              basis.counts() + " with a branch not monitored",
              live.unmonitoredHours(),
              replayed.unmonitoredHours(),
              decimals));
    }
    if (live.outagesOffHours() + replayed.outagesOffHours() > 0) {
      table.add(
          row(
              basis.counts() + " with an outage switched off",
              live.outagesOffHours(),
              replayed.outagesOffHours(),
              decimals));
    }
    if (live.prices().pricingRuns() + replayed.prices().pricingRuns() > 0) {
      table.add(
          row(
              "snapshots with a pricing run",
              live.prices().pricingRuns(),
              replayed.prices().pricingRuns(),
              0));
    }
    page.table(table);
    double share = (replayed.cost().sum() - live.cost().sum()) / Math.abs(live.cost().sum());
    if (Double.isFinite(share) && share != 0) {
      page.paragraph("The cost differs by %s %%.".formatted(signed(100 * share, 4)));
    }
    ShortfallWords.warnOfUnpriced(page, live, replayed);
    PriceSection.explainLosses(page, live, replayed);
  }

  /** A surplus is shown only if it covers all the hours, which takes their prices and flows. */
  private static double wholeSurplus(RunTotals totals) {
    return totals.lossSurplus().hours() == totals.hours() ? totals.lossSurplus().sum() : Double.NaN;
  }

  private List<String> row(String name, ToDoubleFunction<RunTotals> figure) {
    return row(name, figure.applyAsDouble(runs.live()), figure.applyAsDouble(runs.replayed()), 2);
  }

  private static String leftOut(Unpaired why, Share share, Basis basis) {
    return "Both sides' figures leave out %s%s %s."
        .formatted(
            count(share.snapshots(), "snapshot"),
            basis.overTime() ? " (" + amount(share.hours()) + " h)" : "",
            switch (why) {
              case REJECTED_LIVE -> "that only the live run rejected";
              case REJECTED_IN_REPLAY -> "that only the replay rejected";
              case NO_LIVE_OUTCOME -> "with no live result";
              case OTHER_CASE -> "answered for another version of the grid";
            });
  }
}
