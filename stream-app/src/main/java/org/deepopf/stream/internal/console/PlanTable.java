package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.Status;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Security;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.situation.Published;
import org.jspecify.annotations.Nullable;

/**
 * A result's own interval and the later ones that it plans.
 *
 * @param missing why there is no plan although the snapshot asked for one, or empty
 * @param penalised whether some of the prices may hold a penalty
 * @param pricingRun whether they come from a pricing run
 * @param intervals none if there is no plan
 */
record PlanTable(
    String missing,
    boolean penalised,
    boolean pricingRun,
    List<StoreLevel> stores,
    List<Interval> intervals) {

  /**
   * One interval, from its time until its end.
   *
   * @param loadMw with shunts, and without what the stores draw
   * @param prices null if the result has none
   * @param storesMw what each store gives
   * @param storesMwh what each holds at the end
   * @param worst the limit that is passed by most, if one is and it is known
   */
  record Interval(
      long time,
      long end,
      Status status,
      int unmonitoredBranches,
      int outagesOff,
      double loadMw,
      @Nullable UnitPrices prices,
      double[] storesMw,
      double[] storesMwh,
      double overloadMw,
      @Nullable Constraint worst,
      double unservedMw,
      double surplusMw,
      double cost) {}

  /** Of the prices at the units that give power. The mean is weighted by their outputs. */
  record UnitPrices(double mean, double lowest, double highest) {
    static @Nullable UnitPrices of(PlannedInterval it) {
      double[] prices = it.generatorPrices();
      double totalMw = 0;
      double paid = 0;
      double lowest = Double.POSITIVE_INFINITY;
      double highest = Double.NEGATIVE_INFINITY;
      for (int unit = 0; unit < prices.length; unit++) {
        double mw = it.generationMw()[unit];
        if (mw > Security.TOLERANCE_MW) {
          totalMw += mw;
          paid += mw * prices[unit];
          lowest = Math.min(lowest, prices[unit]);
          highest = Math.max(highest, prices[unit]);
        }
      }
      return totalMw == 0 ? null : new UnitPrices(paid / totalMw, lowest, highest);
    }
  }

  static PlanTable of(GridView view) {
    Published result = view.result();
    List<StoreLevel> stores = StoreLevel.of(view);
    List<PlannedInterval> plan = new ArrayList<>(result.values().ahead());
    if (plan.isEmpty()) {
      return new PlanTable(result.whyUnplanned(), false, false, stores, List.of());
    }
    plan.add(0, own(view));
    double[] loadsMw = loadsMw(view);
    List<Interval> intervals = new ArrayList<>();
    for (int k = 0; k < plan.size(); k++) {
      PlannedInterval it = plan.get(k);
      double endMinutes =
          k + 1 < plan.size() ? plan.get(k + 1).minutesAhead() : endMinutes(view.snapshot(), plan);
      LimitFlow worst = k == 0 ? worstNow(result) : view.worstAhead(k - 1);
      intervals.add(
          new Interval(
              result.millisAfter(it.minutesAhead()),
              result.millisAfter(endMinutes),
              it.status(),
              it.unmonitoredBranches(),
              it.outagesOff(),
              loadsMw[k],
              UnitPrices.of(it),
              stores.stream().mapToDouble(store -> it.generationMw()[store.row() - 1]).toArray(),
              it.storageMwh(),
              it.overloadMw(),
              worst == null ? null : Constraint.of(worst, false, view.words()),
              it.unservedMw(),
              it.surplusMw(),
              it.cost()));
    }
    boolean pricingRun = result.audit().getPricingRun();
    boolean penalised =
        result.penalised()
            || result.audit().getPenaltyAhead()
            || (result.plan().warns() && !pricingRun);
    return new PlanTable("", penalised, pricingRun, stores, intervals);
  }

  private static @Nullable LimitFlow worstNow(Published result) {
    return result.values().overloads().stream()
        .max(Comparator.comparingDouble(LimitFlow::excessMw))
        .orElse(null);
  }

  /** Returns the interval that binds, in the form of a later one. */
  private static PlannedInterval own(GridView view) {
    Result result = view.result().values();
    Published priced = view.priced();
    List<Bus> buses = view.grid().buses();
    double[] prices = new double[0];
    if (priced != null && priced.timeMillis() == view.result().timeMillis()) {
      Map<Integer, Double> lmp = new HashMap<>();
      for (int row = 0; row < buses.size(); row++) {
        lmp.put(buses.get(row).number(), view.lmp()[row]);
      }
      prices =
          view.grid().generators().stream()
              .mapToDouble(it -> lmp.getOrDefault(it.bus(), 0.0))
              .toArray();
    }
    return new PlannedInterval(
        0,
        result.status(),
        result.cost(),
        result.overloadMw(),
        result.unservedMw(),
        result.surplusMw(),
        result.generationMw(),
        prices,
        result.storageMwh(),
        result.coverage().unmonitoredBranches(),
        result.coverage().outagesOff());
  }

  /** A later interval's load is the result's, changed by as much as the forecast is. */
  private static double[] loadsMw(GridView view) {
    LoadSnapshot snapshot = view.snapshot();
    double unlistedMw =
        Objects.requireNonNull(view.result().loadMw()) - suppliedMw(view, snapshot.getLoadMw());
    double[] loadsMw = new double[1 + snapshot.getAhead().size()];
    loadsMw[0] = unlistedMw + suppliedMw(view, snapshot.getLoadMw());
    for (int k = 1; k < loadsMw.length; k++) {
      List<Double> forecast = snapshot.getAhead().get(k - 1).getLoadMw();
      loadsMw[k] = forecast == null ? loadsMw[k - 1] : unlistedMw + suppliedMw(view, forecast);
    }
    return loadsMw;
  }

  private static double suppliedMw(GridView view, List<Double> loadMw) {
    List<Integer> buses = view.snapshot().getBusIds();
    return IntStream.range(0, buses.size())
        .filter(i -> view.islandOf(buses.get(i)) >= 0)
        .mapToDouble(loadMw::get)
        .sum();
  }

  /** The last interval is as long as the one before, unless it says otherwise. */
  private static double endMinutes(LoadSnapshot snapshot, List<PlannedInterval> plan) {
    int last = plan.size() - 1;
    double start = plan.get(last).minutesAhead();
    Double stated = snapshot.getAhead().get(last - 1).getIntervalMinutes();
    return start + (stated == null ? start - plan.get(last - 1).minutesAhead() : stated);
  }
}
