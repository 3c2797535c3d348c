package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.cell;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.percent;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.LimitTotal;
import org.deepopf.reports.internal.totals.RunTotals;

/** A run's overloads, and its constraints ranked by their hours and by their rent. */
record LimitSection(RunTotals totals, Basis basis, LimitWords words) {
  static final String RENT =
      "A constraint is one limit, in one direction, under one outage. Its rent is its shadow price"
          + " times its flow, over its hours. Phase shifters, the biases of measured flows"
          + " and the pick-up after a unit's trip make the sum differ from what loads pay beyond"
          + " what units earn and any surplus from losses.";

  static final String WORST_OUTAGE =
      "In each snapshot, an overloaded branch counts only under the outage that loads it most, or"
          + " under those that tie for that. Lesser outages may overload it too.";

  void writeOverloads(Page page) {
    writeOverloads(page, "Overloaded now, in the intact grid", true);
    writeOverloads(page, "Overloaded after an outage", false);
  }

  private void writeOverloads(Page page, String heading, boolean now) {
    List<LimitTotal> overloaded =
        ranked(it -> it.worst().excessMw()).stream()
            .filter(it -> it.overloaded() && Dispatched.isNow(it.worst()) == now)
            .toList();
    if (!overloaded.isEmpty()) {
      page.heading(heading);
      Rankings.write(
          page,
          new TextTable(
              2,
              2,
              List.of("limit", "after the loss of", basis.counts(), "most MW", "loading", "at")),
          overloaded,
          it ->
              List.of(
                  words.directed(it.worst()) + LimitWords.ownPenalty(it.worst()),
                  words.outage(it.worst()),
                  basis.cell(it.overloadedHours()),
                  cell(it.worst().excessMw()),
                  percent(it.worst().loading(), 1),
                  time(it.worstTime())),
          "were overloaded by less.");
      if (!now) {
        page.paragraph(WORST_OUTAGE);
      }
    }
  }

  void writeConstraints(Page page) {
    boolean allPriced = totals.prices().snapshots() == totals.snapshots();
    boolean rents = totals.limits().values().stream().anyMatch(it -> it.rent() != 0);
    // Where every snapshot has prices, the ranking by rent shows all the hours too.
    if (!(page.brief() && rents && allPriced)) {
      writeHours(page, allPriced);
    }
    if (rents) {
      writeRents(page, allPriced);
    }
    if (!totals.limits().isEmpty()) {
      page.explanation(RENT + " Its hours are those at the limit or beyond it. " + WORST_OUTAGE);
    }
  }

  private void writeHours(Page page, boolean allPriced) {
    page.heading("Constraints, by " + basis.counts());
    if (!allPriced) {
      page.paragraph(
          "A snapshot without prices adds no rent, and shows only the flows that are exactly at a limit or beyond it. So these %s may be too few; see under Prices."
              .formatted(basis.counts()));
    }
    if (totals.limits().isEmpty()) {
      page.paragraph("No flow reached its limit.");
      return;
    }
    Rankings.write(
        page,
        new TextTable(
            2, 1, List.of("limit", "after the loss of", basis.counts(), "of them overloaded")),
        ranked(LimitTotal::hours),
        it ->
            List.of(
                words.directed(it.worst()),
                words.outage(it.worst()),
                basis.cell(it.hours()),
                basis.cell(it.overloadedHours())),
        "constraints held for no longer.");
  }

  /** Each figure of a row is over the same hours: those of the limit that have prices. */
  private void writeRents(Page page, boolean allPriced) {
    boolean penalties = !totals.prices().penalised().isEmpty();
    List<String> header = new ArrayList<>(List.of("limit", "after the loss of"));
    header.add(basis.counts() + (allPriced ? "" : " with prices"));
    header.add("rent, " + basis.money());
    if (penalties) {
      header.add("penalised, " + basis.money());
    }
    header.add("mean $/MWh");
    page.heading("Constraints, by rent");
    Rankings.write(
        page,
        new TextTable(2, header.size() - 4, header),
        ranked(LimitTotal::rent).stream().filter(it -> it.pricedHours() > 0).toList(),
        it -> {
          List<String> cells = new ArrayList<>();
          cells.add(words.directed(it.worst()));
          cells.add(words.outage(it.worst()));
          cells.add(basis.cell(it.pricedHours()));
          cells.add(basis.over(it.pricedHours()).number(it.rent(), 0));
          if (penalties) {
            cells.add(basis.over(it.pricedHours()).number(it.penalisedRent(), 0));
          }
          cells.add(number(it.meanShadowPrice(), 2));
          return cells;
        },
        "constraints earned no more.");
    double penalised =
        totals.limits().values().stream().mapToDouble(LimitTotal::penalisedRent).sum();
    if (basis.overTime()) {
      page.paragraph(
          "The congestion rent is %s $ in all.".formatted(number(totals.rent(), 0))
              + (penalised == 0
                  ? ""
                  : " Of that, %s $ is penalised: it comes from snapshots whose prices include a penalty."
                      .formatted(number(penalised, 0))));
    }
  }

  private List<LimitTotal> ranked(ToDoubleFunction<LimitTotal> figure) {
    return totals.limits().values().stream()
        .sorted(Comparator.comparingDouble(figure).reversed())
        .toList();
  }
}
