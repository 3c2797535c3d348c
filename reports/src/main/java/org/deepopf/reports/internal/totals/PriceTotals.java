package org.deepopf.reports.internal.totals;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.deepopf.reports.internal.totals.BusPrices.Penalty;
import org.jspecify.annotations.Nullable;

/** The prices of a run, over the snapshots that have any. */
public final class PriceTotals {
  private final DurationCurve mean = new DurationCurve();
  private final DurationCurve lowest = new DurationCurve();
  private final DurationCurve highest = new DurationCurve();
  private final WeightedMean paid = new WeightedMean();
  private final WeightedMean paidWithoutPenalty = new WeightedMean();
  private final Map<Penalty, Long> penalised = new EnumMap<>(Penalty.class);
  private final SortedMap<String, WeightedMean> hubs = new TreeMap<>();
  private int pricingRuns;
  private long snapshots;
  private @Nullable Extreme peak;
  private @Nullable Extreme trough;

  /** A price at the bus in some position of the case. */
  public record Extreme(double price, int bus, Instant time) {}

  void add(Dispatched result, double hours) {
    pricingRuns += result.pricingRun() ? 1 : 0;
    result
        .hubs()
        .forEach(
            it ->
                hubs.computeIfAbsent(it.name(), name -> new WeightedMean()).add(it.price(), hours));
    BusPrices prices = result.prices();
    if (prices == null) {
      return;
    }
    snapshots++;
    mean.add(prices.mean(), hours);
    lowest.add(prices.lowest(), hours);
    highest.add(prices.highest(), hours);
    double energyMwh = Math.max(0, result.loadMw()) * hours;
    paid.add(prices.mean(), energyMwh);
    if (prices.penalties().isEmpty()) {
      paidWithoutPenalty.add(prices.mean(), energyMwh);
    }
    prices.penalties().forEach(it -> penalised.merge(it, 1L, Long::sum));
    if (peak == null || prices.highest() > peak.price()) {
      peak = new Extreme(prices.highest(), prices.highestBus(), result.time());
    }
    if (trough == null || prices.lowest() < trough.price()) {
      trough = new Extreme(prices.lowest(), prices.lowestBus(), result.time());
    }
  }

  /** Returns how many snapshots have prices. */
  public long snapshots() {
    return snapshots;
  }

  /** Returns the duration of the mean price that the load pays. */
  public DurationCurve mean() {
    return mean;
  }

  /** Returns the duration of each snapshot's lowest price. */
  public DurationCurve lowest() {
    return lowest;
  }

  /** Returns the duration of each snapshot's highest price. */
  public DurationCurve highest() {
    return highest;
  }

  /** Returns what the load pays for a MWh, over the whole run. */
  public double paid() {
    return paid.mean();
  }

  /** Returns the same over the snapshots whose prices hold no penalty. */
  public double paidWithoutPenalty() {
    return paidWithoutPenalty.mean();
  }

  /** Returns in how many snapshots the prices hold each penalty. */
  public Map<Penalty, Long> penalised() {
    return penalised;
  }

  /** Returns how many snapshots have their prices from a pricing run. */
  public int pricingRuns() {
    return pricingRuns;
  }

  /** Returns each hub's price over the hours that have one, by its name. */
  public SortedMap<String, WeightedMean> hubs() {
    return hubs;
  }

  public @Nullable Extreme peak() {
    return peak;
  }

  public @Nullable Extreme trough() {
    return trough;
  }
}
