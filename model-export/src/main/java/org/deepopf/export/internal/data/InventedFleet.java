package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.grid.Generator;

/**
 * The units of an invented feed. Those whose energy is free follow the weather, or every seventh
 * unit if there are none. The others are committed each hour, the most profitable first in each
 * region, and may offer blocks around their cost. A unit that can consume, or cannot move, is left
 * as the case has it.
 */
final class InventedFleet {
  private static final int WEATHER_EVERY = 7;
  private static final int BLOCKS = 3;

  /**
   * A grid is not built to do without a unit that has a cost, so the weather leaves it this share.
   */
  private static final double CALM_SHARE_OF_OTHERS = 0.6;

  /**
   * Each island commits so many times its load, and counts on so much of what the weather gives.
   */
  private static final double MARGIN = 1.3;

  private static final double TRUST = 0.7;
  private static final double RELIEF = 0.02;

  private final Network network;
  private final double[] busPrices;
  private final List<Generator> units;
  private final IntUnaryOperator regionOfBus;
  private final double calmShare;
  private final List<Integer> weather;
  private final List<Integer> thermal;

  /** The units that relieve congestion in the case, as a price above the mean shows. */
  private final BitSet mustRun = new BitSet();

  private final Drift fronts;
  private final Drift gusts;
  private final Drift fuel;
  private final Drift markUps;

  /** By island: the maxima of the units that are left alone, and of those that are committed. */
  private final double[] firmMw;

  private final double[] thermalMw;
  private List<Integer> out = List.of();
  private List<GeneratorOffer> offers = List.of();

  InventedFleet(
      Network network,
      double[] busPrices,
      int regions,
      IntUnaryOperator regionOfBus,
      Random random,
      Random market) {
    this.network = network;
    this.busPrices = busPrices;
    this.regionOfBus = regionOfBus;
    units = network.wiring().grid().generators();
    boolean[] running = network.wiring().runningUnits();
    List<Integer> movable =
        IntStream.range(0, units.size())
            .filter(
                unit ->
                    running[unit]
                        && units.get(unit).minMw() >= 0
                        && units.get(unit).maxMw() > units.get(unit).minMw())
            .boxed()
            .toList();
    List<Integer> free = movable.stream().filter(unit -> cost(unit) <= 0).toList();
    boolean borrowed = free.isEmpty() || free.size() == movable.size();
    calmShare = borrowed ? CALM_SHARE_OF_OTHERS : 0;
    weather =
        borrowed
            ? IntStream.range(0, movable.size())
                .filter(i -> i % WEATHER_EVERY == WEATHER_EVERY - 1)
                .mapToObj(movable::get)
                .toList()
            : free;
    Set<Integer> windy = Set.copyOf(weather);
    thermal = movable.stream().filter(unit -> !windy.contains(unit)).toList();
    thermalMw = capacityMw(thermal.stream());
    double meanPrice = thermal.stream().mapToDouble(this::price).average().orElse(0);
    thermal.stream()
        .filter(unit -> price(unit) > meanPrice + RELIEF * Math.max(1, Math.abs(meanPrice)))
        .forEach(mustRun::set);
    Set<Integer> varied = Set.copyOf(movable);
    firmMw =
        capacityMw(
            IntStream.range(0, units.size())
                .filter(unit -> running[unit] && !varied.contains(unit))
                .boxed());
    fronts = new Drift(regions, 12, random);
    gusts = new Drift(units.size(), 1, random);
    fuel = new Drift(units.size(), 48, random);
    markUps = new Drift(units.size(), 48, market);
  }

  private double price(int unit) {
    return busPrices[network.wiring().busAt(units.get(unit).bus())];
  }

  private double cost(int unit) {
    return units.get(unit).cost().marginalAt(units.get(unit).maxMw());
  }

  private double[] capacityMw(Stream<Integer> some) {
    double[] sumMw = new double[network.islands().count()];
    some.forEach(unit -> sumMw[network.islands().ofUnit(unit)] += units.get(unit).maxMw());
    return sumMw;
  }

  /** Returns a snapshot of loads with its units, some hours after the last. */
  Snapshot serve(Snapshot loads, double hours, boolean newHour, boolean market) {
    double[] demandMw = network.wiring().fixedDemandMw();
    for (int i = 0; i < loads.busIds().length; i++) {
      demandMw[network.wiring().busAt(loads.busIds()[i])] += loads.loadMw()[i];
    }
    double[] loadMw = network.islands().sumOverBuses(demandMw);
    List<GeneratorLimit> limits = blow(loadMw, hours);
    if (newHour) {
      double[] neededMw = new double[loadMw.length];
      Arrays.setAll(neededMw, island -> MARGIN * loadMw[island] - firmMw[island]);
      limits.forEach(
          it -> neededMw[network.islands().ofUnit(it.generator() - 1)] -= TRUST * it.maxMw());
      out = commit(neededMw, Math.max(1, hours));
      offers = market ? offer(Math.max(1, hours)) : List.of();
    }
    return loads.withGeneratorLimits(limits).withGeneratorsOut(out).withGeneratorOffers(offers);
  }

  /** The weather never leaves an island short of what its other units cannot give. */
  private List<GeneratorLimit> blow(double[] loadMw, double hours) {
    double[] byRegion = fronts.after(hours);
    double[] byUnit = gusts.after(hours);
    double[] weatherMw = capacityMw(weather.stream());
    List<GeneratorLimit> limits = new ArrayList<>();
    for (int unit : weather) {
      int island = network.islands().ofUnit(unit);
      double strength =
          1.1 * byRegion[regionOfBus.applyAsInt(units.get(unit).bus())] + 0.3 * byUnit[unit] - 0.6;
      double leastShare =
          (MARGIN * loadMw[island] - firmMw[island] - thermalMw[island]) / weatherMw[island];
      double share =
          Math.min(
              1,
              Math.max(leastShare, calmShare + (1 - calmShare) / (1 + StrictMath.exp(-strength))));
      limits.add(
          new GeneratorLimit(unit + 1, 0, InventedFeed.rounded(share * units.get(unit).maxMw())));
    }
    return limits;
  }

  /**
   * Returns the rows that stay off, when each region of an island runs the same share of its
   * capacity.
   */
  private List<Integer> commit(double[] neededMw, double hours) {
    double[] dearness = fuel.after(hours);
    Map<List<Integer>, List<Integer>> groups =
        thermal.stream()
            .sorted(
                Comparator.comparingDouble(
                    unit -> cost(unit) * (1 + 0.05 * dearness[unit]) - price(unit)))
            .collect(
                Collectors.groupingBy(
                    unit ->
                        List.of(
                            network.islands().ofUnit(unit),
                            regionOfBus.applyAsInt(units.get(unit).bus()))));
    SortedSet<Integer> off = new TreeSet<>();
    groups.forEach(
        (place, group) -> {
          int island = place.get(0);
          double leftMw =
              Math.max(1e-9, neededMw[island] / thermalMw[island])
                  * capacityMw(group.stream())[island];
          for (int unit : group) {
            if (leftMw <= 0 && !mustRun.get(unit)) {
              off.add(unit + 1);
            }
            leftMw -= units.get(unit).maxMw();
          }
        });
    return List.copyOf(off);
  }

  private List<GeneratorOffer> offer(double hours) {
    double[] markUp = markUps.after(hours);
    Set<Integer> off = Set.copyOf(out);
    List<GeneratorOffer> blocks = new ArrayList<>();
    for (int unit : thermal) {
      Generator it = units.get(unit);
      double blockMw = (it.maxMw() - it.minMw()) / BLOCKS;
      if (blockMw >= 0.1 && !off.contains(unit + 1)) {
        double[] upToMw = new double[BLOCKS];
        double[] price = new double[BLOCKS];
        for (int k = 0; k < BLOCKS; k++) {
          upToMw[k] = InventedFeed.rounded(it.minMw() + (k + 1) * blockMw);
          price[k] =
              InventedFeed.rounded(
                  it.cost().marginalAt(upToMw[k] - blockMw / 2)
                      * StrictMath.exp(0.1 * markUp[unit] + 0.02 * k));
        }
        Arrays.sort(price);
        blocks.add(new GeneratorOffer(unit + 1, upToMw, price));
      }
    }
    return List.copyOf(blocks);
  }
}
