package org.deepopf.reports.internal.totals;

import java.time.Instant;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.reports.internal.totals.Dispatched.Condition;

/** The sums over the results of one grid, each weighted by its hours. */
public final class RunTotals {
  /** The rates of {@link #trend()}. */
  public static final int LOAD = 0;

  public static final int COST = 1;

  private final Fuels fuels;
  private final Map<Condition, Double> conditions = new EnumMap<>(Condition.class);
  private final WeightedMean loadMw = new WeightedMean();
  private final WeightedMean cost = new WeightedMean();
  private final WeightedMean lossesMw = new WeightedMean();
  private final WeightedMean lossSurplus = new WeightedMean();
  private final Map<Shortfall, Double> shortfalls = new EnumMap<>(Shortfall.class);
  private final List<WeightedMean> unitsMw;
  private final Trend trend = new Trend(2);
  private final Trend fuelTrend;
  private final PriceTotals prices = new PriceTotals();
  private final Map<LimitTotal.Identity, LimitTotal> limits = new LinkedHashMap<>();
  private long snapshots;
  private int withIgnoredFlows;
  private double unmonitoredHours;
  private double outagesOffHours;
  private Instant first = Instant.MAX;
  private Instant last = Instant.MIN;

  /** Starts with no results. */
  public RunTotals(Grid grid) {
    fuels = new Fuels(grid);
    fuelTrend = new Trend(fuels.names().size());
    unitsMw = Stream.generate(WeightedMean::new).limit(grid.generators().size()).toList();
  }

  /** Adds a result that holds for some hours. */
  public void add(Dispatched result, double hours) {
    snapshots++;
    first = result.time().isBefore(first) ? result.time() : first;
    last = result.time().isAfter(last) ? result.time() : last;
    conditions.merge(result.condition(), hours, Double::sum);
    loadMw.add(result.loadMw(), hours);
    cost.add(result.cost(), hours);
    lossesMw.add(result.lossesMw(), hours);
    if (!Double.isNaN(result.lossSurplus())) {
      lossSurplus.add(result.lossSurplus(), hours);
    }
    unmonitoredHours += result.switchedOff().branches() > 0 ? hours : 0;
    outagesOffHours += result.switchedOff().outages() > 0 ? hours : 0;
    withIgnoredFlows += result.ignoredFlows() > 0 ? 1 : 0;
    result.shortfalls().forEach((kind, rate) -> shortfalls.merge(kind, rate * hours, Double::sum));
    for (int unit = 0; unit < unitsMw.size(); unit++) {
      unitsMw.get(unit).add(result.generationMw()[unit], hours);
    }
    trend.add(result.time(), hours, result.loadMw(), result.cost());
    fuelTrend.add(result.time(), hours, fuels.sums(result.generationMw()));
    prices.add(result, hours);
    addLimits(result, hours);
  }

  /** Where outages tie for a branch's worst overload, the others are among the binding limits. */
  private void addLimits(Dispatched result, double hours) {
    Set<LimitTotal> met = new HashSet<>();
    Set<LimitTotal> overloaded = new HashSet<>();
    BusPrices priced = result.prices();
    for (LimitFlow flow : result.overloads()) {
      LimitTotal total = totalOf(flow, result.time());
      met.add(total);
      overloaded.add(total);
      total.addOverload(flow, result.time(), hours);
    }
    for (LimitFlow flow : result.binding()) {
      LimitTotal total = totalOf(flow, result.time());
      met.add(total);
      if (flow.excessMw() > Security.TOLERANCE_MW && overloaded.add(total)) {
        total.addOverload(flow, result.time(), hours);
      }
      if (priced != null) {
        total.addPriced(flow, !priced.penalties().isEmpty(), hours);
      }
    }
    met.forEach(total -> total.addHours(hours, priced != null));
  }

  private LimitTotal totalOf(LimitFlow flow, Instant time) {
    return limits.computeIfAbsent(LimitTotal.Identity.of(flow), key -> new LimitTotal(flow, time));
  }

  public long snapshots() {
    return snapshots;
  }

  /** Returns the earliest snapshot's time. */
  public Instant first() {
    return first;
  }

  /** Returns the latest snapshot's time. */
  public Instant last() {
    return last;
  }

  public double hours() {
    return cost.hours();
  }

  /** Returns the hours that the run was in a condition. */
  public double hoursIn(Condition condition) {
    return conditions.getOrDefault(condition, 0.0);
  }

  public WeightedMean loadMw() {
    return loadMw;
  }

  /** Returns the cost in $/h, whose sum is in $. */
  public WeightedMean cost() {
    return cost;
  }

  /** Returns what the branches lose, which is 0 unless that is counted. */
  public WeightedMean lossesMw() {
    return lossesMw;
  }

  /** Returns the losses as a share of the load. */
  public double lossShare() {
    return lossesMw.sum() / loadMw.sum();
  }

  /** Returns the surplus from losses in $/h, over the snapshots for which it is known. */
  public WeightedMean lossSurplus() {
    return lossSurplus;
  }

  /** Returns in how many snapshots a measured flow was left out. */
  public int withIgnoredFlows() {
    return withIgnoredFlows;
  }

  /** Returns the hours in which some branch was not monitored. */
  public double unmonitoredHours() {
    return unmonitoredHours;
  }

  /** Returns the hours in which some outage was switched off. */
  public double outagesOffHours() {
    return outagesOffHours;
  }

  /** Returns the sum of a shortfall, in MWh or in $. */
  public double sum(Shortfall kind) {
    return shortfalls.getOrDefault(kind, 0.0);
  }

  /** Returns all penalties together, in $. */
  public double penalties() {
    return Stream.of(Shortfall.values()).filter(Shortfall::isPenalty).mapToDouble(this::sum).sum();
  }

  /** Returns each unit's set-points, in the order of the case. */
  public List<WeightedMean> unitsMw() {
    return unitsMw;
  }

  public Fuels fuels() {
    return fuels;
  }

  /** Returns the energy of each group of {@link #fuels()}. */
  public double[] fuelsMwh() {
    return fuels.sums(unitsMw.stream().mapToDouble(WeightedMean::sum).toArray());
  }

  /** Returns the load and the cost over time. */
  public Trend trend() {
    return trend;
  }

  /** Returns the output of each group of {@link #fuels()} over time. */
  public Trend fuelTrend() {
    return fuelTrend;
  }

  public PriceTotals prices() {
    return prices;
  }

  /** Returns each limit that ever bound or was overloaded. */
  public Map<LimitTotal.Identity, LimitTotal> limits() {
    return limits;
  }

  /** Returns the congestion rent of all limits, in $. */
  public double rent() {
    return limits.values().stream().mapToDouble(LimitTotal::rent).sum();
  }
}
