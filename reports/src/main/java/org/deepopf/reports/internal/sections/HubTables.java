package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.signed;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.PriceTotals;
import org.deepopf.reports.internal.totals.RunTotals;
import org.deepopf.reports.internal.totals.WeightedMean;

/** The prices of hubs, in the order of their names. */
final class HubTables {
  private static final String REST = "hubs have a price. The dispatches list them all.";

  private HubTables() {}

  /** Writes those of one snapshot, if it has any. */
  static void write(Page page, Dispatched result) {
    if (!result.hubs().isEmpty()) {
      Rankings.write(
          page,
          new TextTable(1, 0, List.of("hub", "$/MWh")),
          result.hubs(),
          it -> List.of(it.name(), number(it.price(), 2)),
          REST);
    }
  }

  /** Writes those of a run, if it has any. */
  static void write(Page page, PriceTotals prices) {
    if (!prices.hubs().isEmpty()) {
      Rankings.write(
          page,
          new TextTable(1, 2, List.of("hub", "mean, $/MWh", "lowest", "highest")),
          List.copyOf(prices.hubs().entrySet()),
          it ->
              List.of(
                  it.getKey(),
                  number(it.getValue().mean(), 2),
                  number(it.getValue().least(), 2),
                  number(it.getValue().most(), 2)),
          REST);
      page.explanation(
          "A hub's price is the weighted mean of its buses' prices. Its mean is over the time that"
              + " has prices.");
    }
  }

  /** Writes the means of two runs side by side, if either has any. */
  static void compare(Page page, RunTotals live, RunTotals replayed) {
    Set<String> names = new TreeSet<>(live.prices().hubs().keySet());
    names.addAll(replayed.prices().hubs().keySet());
    if (!names.isEmpty()) {
      Rankings.write(
          page,
          new TextTable(
              1, 0, List.of("mean price of a hub, $/MWh", "live", "replayed", "difference")),
          List.copyOf(names),
          it -> row(it, of(live, it), of(replayed, it)),
          REST);
      page.explanation(
          "Each mean is over the time in which that run gave the hub a price. A difference is shown"
              + " where the two times are equally long.");
    }
  }

  private static WeightedMean of(RunTotals totals, String hub) {
    return totals.prices().hubs().getOrDefault(hub, new WeightedMean());
  }

  private static List<String> row(String hub, WeightedMean live, WeightedMean replayed) {
    double difference =
        live.hours() == replayed.hours() ? replayed.mean() - live.mean() : Double.NaN;
    return List.of(hub, number(live.mean(), 2), number(replayed.mean(), 2), signed(difference, 2));
  }
}
