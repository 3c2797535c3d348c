package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.deepopf.engine.testing.HorizonVerdict.proven;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.Bus;

/**
 * Holds a result's prices to the finite differences of a snapshot's least cost. That is convex, so
 * a price lies between the differences to either side, which mostly meet.
 */
public final class Slopes {
  private final SetPointTrial trial;
  private final Result optimum;
  private final Result priced;
  private final double stepMw;
  private final Reached reached;
  private final SlowHorizon horizon;

  /** Takes the snapshot whose cost is differenced, and the result whose prices are judged. */
  public Slopes(SetPointTrial trial, Result priced, double stepMw, Reached reached) {
    this.trial = trial;
    this.priced = priced;
    this.stepMw = stepMw;
    this.reached = reached;
    optimum = trial.dispatch();
    horizon = new SlowHorizon(trial.dispatcher(), trial.snapshot());
  }

  /** Checks the price at each running unit's bus, in every interval. */
  public void assertBusPrices() {
    List<Integer> numbers = trial.grid().buses().stream().map(Bus::number).toList();
    for (int t = 0; t < horizon.size(); t++) {
      // A load also sets the first interval's biases.
      boolean plain = t > 0 || trial.snapshot().branchFlows().isEmpty();
      for (int g = 0; g < priced.generationMw().length && plain; g++) {
        int bus = trial.grid().generators().get(g).bus();
        int interval = t;
        if (horizon.runs(t, g)) {
          assertSlope(
              t == 0 ? "price" : "later price",
              t,
              t == 0
                  ? priced.lmp()[numbers.indexOf(bus)]
                  : priced.ahead().get(t - 1).generatorPrices()[g],
              mw -> drawing(trial.snapshot(), interval, bus, mw));
        }
      }
    }
  }

  /**
   * Checks the shadow price of each constraint of the first interval, which is 0 unless it binds.
   */
  public void assertConstraintPrices() {
    Snapshot given = SlowHorizon.spelledOut(trial.snapshot());
    for (NamedConstraint it : given.constraints()) {
      double price =
          priced.binding().stream()
              .filter(limit -> it.name().equals(limit.constraint()))
              .mapToDouble(limit -> limit.shadowPrice())
              .sum();
      assertSlope(
          "price of a constraint",
          0,
          price,
          mw ->
              given.withConstraints(
                  given.constraints().stream()
                      .map(
                          other ->
                              other == it ? RandomControls.withMax(it, it.maxMw() - mw) : other)
                      .toList()));
    }
  }

  private void assertSlope(String what, int t, double price, DoubleFunction<Snapshot> moved) {
    Result less = trial.dispatcher().dispatch(moved.apply(-stepMw));
    Result more = trial.dispatcher().dispatch(moved.apply(stepMw));
    // A load also sets its share of a later imbalance.
    if (Stream.of(less, optimum, more)
        .allMatch(
            it ->
                proven(it)
                    && it.status() != Status.UNBALANCED
                    && kept(it) == kept(optimum)
                    && (t == 0 || it.ahead().get(t - 1).status() != Status.UNBALANCED))) {
      double mwh = stepMw * horizon.hours(t);
      double below = (optimum.horizonCost() - less.horizonCost()) / mwh;
      double above = (more.horizonCost() - optimum.horizonCost()) / mwh;
      double slack = 0.01 + 1e-6 * Math.abs(price) + 1e-11 * Math.abs(optimum.horizonCost()) / mwh;
      if (trial.dispatcher().settings().losses()) {
        slack += 1e-4 * Arrays.stream(priced.lmp()).map(Math::abs).max().orElseThrow();
      }
      // Where a lossy DC line turns round at a negative price, the cost is not convex.
      boolean bent =
          below > above && trial.grid().dcLines().stream().anyMatch(it -> it.marginalLoss() != 0);
      assertThat(price)
          .as("a %s in interval %d", what, t)
          .isBetween((bent ? above : below) - slack, (bent ? below : above) + slack);
      reached.note("a sharp " + what, price != 0 && above - below < 0.05);
    }
  }

  /** Returns a horizon in which a bus draws more in one interval. */
  private static Snapshot drawing(Snapshot given, int t, int bus, double moreMw) {
    int[] buses =
        IntStream.concat(Arrays.stream(given.busIds()), IntStream.of(bus)).distinct().toArray();
    List<double[]> loadsMw =
        SlowHorizon.intervalsOf(given).stream()
            .map(it -> Arrays.copyOf(it.loadMw(), buses.length))
            .toList();
    loadsMw.get(t)[Arrays.stream(buses).boxed().toList().indexOf(bus)] += moreMw;
    return new Snapshot(
        buses,
        loadsMw.get(0),
        given.branchesOut(),
        given.generatorsOut(),
        given.generatorLimits(),
        given.generatorsIn(),
        given.branchesIn(),
        given.generatorOffers(),
        given.generatorOutputs(),
        given.branchRatings(),
        given.reserveRequirements(),
        given.interfaceLimits(),
        given.intervalMinutes(),
        0,
        null,
        given.generatorTargets(),
        given.branchFlows(),
        IntStream.range(1, loadsMw.size())
            .mapToObj(i -> given.ahead().get(i - 1).withLoadMw(loadsMw.get(i)))
            .toList(),
        given.storage(),
        given.branchControls(),
        given.contingenciesOff(),
        given.constraints(),
        given.reserveOffers());
  }
}
