package org.deepopf.reports.internal.totals;

import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.Result;
import org.deepopf.engine.Status;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.deepopf.series.internal.fields.LossDraws;
import org.jspecify.annotations.Nullable;

/**
 * What the totals need of one snapshot's result.
 *
 * @param cost in $/h, without penalties
 * @param prices null if the result has none
 * @param lossSurplus what prices collect for the losses beyond their cost, in $/h, or NaN if that
 *     is not known
 * @param ignoredFlows how many measured flows were left out
 * @param pricingRun whether the prices come from one
 * @param hubs in the order of their names
 */
public record Dispatched(
    String snapshotId,
    Instant time,
    Status status,
    double cost,
    double loadMw,
    Map<Shortfall, Double> shortfalls,
    double[] generationMw,
    @Nullable BusPrices prices,
    List<LimitFlow> binding,
    List<LimitFlow> overloads,
    double lossesMw,
    double lossSurplus,
    int ignoredFlows,
    SwitchedOff switchedOff,
    boolean pricingRun,
    List<HubPrice> hubs) {

  /** The gravest first: by condition, and then by the megawatts that are at stake. */
  public static final Comparator<Dispatched> GRAVEST_FIRST =
      Comparator.comparing(Dispatched::condition)
          .thenComparing(Dispatched::troubleMw, Comparator.reverseOrder());

  /** A status that tells an overload now from one after an outage. The gravest comes first. */
  public enum Condition {
    UNBALANCED,
    OVERLOADED_NOW,
    /** An outage would overload a branch, or leave the units short. */
    OVERLOADED_AFTER_OUTAGE,
    SECURE
  }

  /** The price of a hub in $/MWh. */
  public record HubPrice(String name, double price) {}

  /** Takes a result, and what it does not tell by itself. */
  public static Dispatched of(
      String snapshotId,
      Instant time,
      Result result,
      Shortfall.Rates penalties,
      double loadMw,
      @Nullable BusPrices prices,
      List<LimitFlow> overloads,
      LossDraws lossDraws) {
    Map<Shortfall, Double> shortfalls =
        penalties.shortfalls(
            result.unservedMw(),
            result.surplusMw(),
            result.coverage().disconnectedLoadMw(),
            result.overloadCost(),
            Arrays.stream(result.reserveShortMw()).sum());
    shortfalls.put(
        Shortfall.MISSED_TARGETS,
        result.missedTargets().stream().mapToDouble(MissedTarget::mw).sum());
    return new Dispatched(
        snapshotId,
        time,
        result.status(),
        result.cost(),
        loadMw,
        shortfalls,
        result.generationMw(),
        prices,
        result.binding(),
        overloads,
        result.lossesMw(),
        result.lossesMw() == 0 ? 0 : lossDraws.surplusPerHour(result.flowsMw(), result.lmp()),
        result.ignoredFlows().size(),
        SwitchedOff.of(result.coverage()),
        result.pricingRun(),
        result.hubPrices().entrySet().stream()
            .sorted(Map.Entry.comparingByKey())
            .map(it -> new HubPrice(it.getKey(), it.getValue()))
            .toList());
  }

  /** Returns whether a flow is that of the intact grid. */
  public static boolean isNow(LimitFlow flow) {
    return flow.contingency().equals(Contingency.INTACT);
  }

  public double shortfall(Shortfall kind) {
    return shortfalls.getOrDefault(kind, 0.0);
  }

  /** Returns the islands' shortages and surpluses, added up without their signs. */
  public double imbalanceMw() {
    return shortfall(Shortfall.UNSERVED) + shortfall(Shortfall.SURPLUS);
  }

  public Condition condition() {
    return switch (status) {
      case SECURE -> Condition.SECURE;
      case UNBALANCED -> Condition.UNBALANCED;
      case OVERLOADED ->
          overloads.stream().anyMatch(Dispatched::isNow)
              ? Condition.OVERLOADED_NOW
              : Condition.OVERLOADED_AFTER_OUTAGE;
    };
  }

  /** Returns the overloads, those of the intact grid first, and the largest first within each. */
  public List<LimitFlow> gravestOverloads() {
    return overloads.stream()
        .sorted(
            Comparator.comparing(Dispatched::isNow).thenComparing(LimitFlow::excessMw).reversed())
        .toList();
  }

  /** Returns the price that the load pays on average, or NaN. */
  public double meanPrice() {
    return prices == null ? Double.NaN : prices.mean();
  }

  private double troubleMw() {
    return status == Status.UNBALANCED
        ? imbalanceMw()
        : gravestOverloads().stream().mapToDouble(LimitFlow::excessMw).findFirst().orElse(0);
  }
}
