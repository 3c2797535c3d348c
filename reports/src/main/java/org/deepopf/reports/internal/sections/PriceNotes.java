package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.count;

import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.totals.BusPrices.Penalty;
import org.deepopf.reports.internal.totals.PriceTotals;
import org.deepopf.reports.internal.totals.RunRecord;
import org.deepopf.reports.internal.totals.RunTotals;

/** Says where prices are missing, hold a penalty or come from a pricing run, and what to do. */
record PriceNotes(RunRecord run, Dispatcher dispatcher) {

  void write(Page page) {
    RunTotals totals = run.totals();
    totals.prices().penalised().forEach((penalty, count) -> page.paragraph(say(penalty, count)));
    String advice = advice(totals.prices());
    if (!advice.isEmpty() && !dispatcher.settings().pricingRun()) {
      page.paragraph(advice.strip());
    }
    if (totals.prices().pricingRuns() > 0) {
      page.paragraph(
          "The prices%s come from a pricing run, in which each broken limit is raised to its flow. Such a limit is then priced by the dearest relief that the set-points use, or at most by its penalty if it is soft."
              .formatted(where(totals.prices().pricingRuns())));
    }
    long unbalanced = run.unbalancedWithoutPrices();
    long inexact = totals.snapshots() - totals.prices().snapshots() - unbalanced;
    if (inexact > 0) {
      page.paragraph(
          "There are no prices%s, since only an exact optimum has them. %s"
              .formatted(
                  where(inexact),
                  dispatcher.settings().maxGap().orElse(1) > 0
                      ? "Run again with --max-gap 0 to get them."
                      : "The solvers could not prove one."));
    }
    if (unbalanced > 0) {
      page.paragraph(
          "There are no prices%s, since an UNBALANCED result has none. --shortage-price sets one."
              .formatted(where(unbalanced)));
    }
  }

  /** Returns a sentence to append if a pricing run would take a penalty out of these prices. */
  static String advice(PriceTotals prices) {
    boolean eased =
        Stream.of(Penalty.OVERLOAD, Penalty.OWN, Penalty.AHEAD)
            .anyMatch(prices.penalised()::containsKey);
    return eased && prices.pricingRuns() == 0
        ? " --pricing-run gives the same dispatch, and prices it with what is broken eased."
        : "";
  }

  private String say(Penalty penalty, long snapshots) {
    String text =
        switch (penalty) {
          case OVERLOAD ->
              "the penalty of %s $/MWh on overloads"
                  .formatted(Messages.number(dispatcher.security().overloadPenalty()));
          case OWN -> "the penalty that a snapshot gives an overloaded limit";
          case RESERVE ->
              "the penalty of %s $/MWh on missing reserve, wherever a unit is held back for reserve"
                  .formatted(Messages.number(dispatcher.security().reservePenalty()));
          case SHORTAGE -> "the --shortage-price of an island that is not balanced";
          case AHEAD ->
              "a penalty that the plan pays in a later interval, such as %s $/MWh on overloads or %s $/MWh on a shortage or a surplus"
                  .formatted(
                      Messages.number(dispatcher.security().overloadPenalty()),
                      Messages.number(dispatcher.settings().balancePenalty()));
        };
    return "The prices%s %s %s. That is a setting, and no unit's cost."
        .formatted(where(snapshots), penalty == Penalty.AHEAD ? "may include" : "include", text);
  }

  private String where(long snapshots) {
    long all = run.totals().snapshots();
    return all == 1 ? "" : " in %s of the %s snapshots".formatted(count(snapshots), count(all));
  }
}
