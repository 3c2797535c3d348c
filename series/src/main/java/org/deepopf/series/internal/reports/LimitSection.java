package org.deepopf.series.internal.reports;

import static org.deepopf.series.internal.pages.Numerals.cell;
import static org.deepopf.series.internal.pages.Numerals.number;
import static org.deepopf.series.internal.pages.Numerals.percent;
import static org.deepopf.series.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.deepopf.series.internal.pages.Page;
import org.deepopf.series.internal.pages.TextTable;
import org.deepopf.series.internal.totals.Dispatched;
import org.deepopf.series.internal.totals.LimitTotal;
import org.deepopf.series.internal.totals.RunTotals;

/** A run's overloads, and its constraints ranked by their hours and by their rent. */
record LimitSection(RunTotals totals, LimitWords words) {
  static final String RENT =
      "A constraint is one limit, in one direction, under one outage. Its rent is its shadow price"
          + " times its flow, over its hours. Phase shifters and the pick-up after a unit's trip"
          + " make the sum differ from what loads pay beyond what units earn.";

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
              2, 2, List.of("limit", "after the loss of", "hours", "most MW", "loading", "at")),
          overloaded,
          it ->
              List.of(
                  words.directed(it.worst()),
                  words.outage(it.worst()),
                  cell(it.overloadedHours()),
                  cell(it.worst().excessMw()),
                  percent(it.worst().loading(), 1),
                  time(it.worstTime())),
          "were overloaded by less.");
    }
  }

  void writeConstraints(Page page) {
    long priced = totals.prices().snapshots();
    boolean rents = totals.limits().values().stream().anyMatch(it -> it.rent() != 0);
    page.heading(rents && page.brief() ? "Constraints, by rent" : "Constraints, by hours");
    if (priced < totals.snapshots()) {
      page.paragraph(
          "A snapshot without prices adds no rent, and shows only the flows that are exactly at a"
              + " limit or beyond it. So these hours may be too few; see under Prices.");
    }
    if (totals.limits().isEmpty()) {
      page.paragraph("No flow reached its limit.");
      return;
    }
    if (!rents || !page.brief()) {
      writeRanking(page, LimitTotal::hours, "held for no longer.");
    }
    if (rents) {
      if (!page.brief()) {
        page.heading("Constraints, by rent");
      }
      writeRanking(page, LimitTotal::rent, "earned no more.");
      double penalised =
          totals.limits().values().stream().mapToDouble(LimitTotal::penalisedRent).sum();
      page.paragraph(
          "The congestion rent is %s $ in all.".formatted(number(totals.rent(), 0))
              + (penalised == 0
                  ? ""
                  : " Of that, %s $ is penalised: it comes from snapshots whose prices include a penalty."
                      .formatted(number(penalised, 0))));
    }
    page.explanation(RENT + " Its hours are those at the limit or beyond it.");
  }

  private void writeRanking(Page page, ToDoubleFunction<LimitTotal> figure, String rest) {
    boolean penalties = !totals.prices().penalised().isEmpty();
    List<String> header =
        new ArrayList<>(List.of("limit", "after the loss of", "hours", "rent, $"));
    header.addAll(penalties ? List.of("penalised, $", "mean $/MWh") : List.of("mean $/MWh"));
    Rankings.write(
        page,
        new TextTable(2, header.size() - 4, header),
        ranked(figure),
        it -> {
          boolean unpriced = Double.isNaN(it.meanShadowPrice());
          List<String> cells = new ArrayList<>();
          cells.add(words.directed(it.worst()));
          cells.add(words.outage(it.worst()));
          cells.add(cell(it.hours()));
          cells.add(number(unpriced ? Double.NaN : it.rent(), 0));
          if (penalties) {
            cells.add(number(unpriced ? Double.NaN : it.penalisedRent(), 0));
          }
          cells.add(number(it.meanShadowPrice(), 2));
          return cells;
        },
        "constraints " + rest);
  }

  private List<LimitTotal> ranked(ToDoubleFunction<LimitTotal> figure) {
    return totals.limits().values().stream()
        .sorted(Comparator.comparingDouble(figure).reversed())
        .toList();
  }
}
