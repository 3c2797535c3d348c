package org.deepopf.engine.testing;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Generator;

/** A snapshot's intervals the slow way, with the ramps and the stores that join them. */
public final class SlowHorizon {
  final Dispatcher dispatcher;
  final Snapshot snapshot;
  final List<Interval> intervals = new ArrayList<>();

  /**
   * One interval.
   *
   * @param riseMw how far each unit may rise from the interval before
   * @param fallMw how far it may fall
   */
  record Interval(double hours, CorrectedGrid slow, double[] riseMw, double[] fallMw) {
    BruteForce model() {
      return slow.model;
    }
  }

  public SlowHorizon(Dispatcher dispatcher, Snapshot snapshot) {
    this.dispatcher = dispatcher;
    this.snapshot = snapshot;
    int units = dispatcher.grid().generators().size();
    double[] lowMw = new double[units];
    double[] highMw = new double[units];
    for (int g = 0; g < units; g++) {
      lowMw[g] = measured(g).map(GeneratorOutput::mw).orElse(Double.NEGATIVE_INFINITY);
      highMw[g] = measured(g).map(GeneratorOutput::mw).orElse(Double.POSITIVE_INFINITY);
    }
    var atStart =
        new CorrectedGrid(
            dispatcher.grid(),
            dispatcher.security(),
            widened(snapshot),
            dispatcher.settings().losses());
    boolean switched = false;
    for (Snapshot given : intervalsOf(snapshot)) {
      BruteForce plain = model(widened(given).withGeneratorTargets(List.of()));
      switched |=
          IntStream.range(0, atStart.biasMw.length)
              .anyMatch(l -> atStart.closed(l) != plain.closed(l, Contingency.INTACT));
      Snapshot targeted =
          widened(given)
              .withGeneratorTargets(reached(given, lowMw, highMw))
              .withBranchFlows(switched ? List.of() : snapshot.branchFlows());
      var slow = new CorrectedGrid(model(CorrectedGrid.derated(model(targeted))));
      if (!switched) {
        System.arraycopy(atStart.biasMw, 0, slow.biasMw, 0, slow.biasMw.length);
      }
      if (intervals.isEmpty()) {
        System.arraycopy(atStart.resistance, 0, slow.resistance, 0, slow.resistance.length);
      }
      intervals.add(ramped(slow, lowMw, highMw));
      lowMw = slow.model.lowMw;
      highMw = slow.model.highMw;
    }
  }

  /** Returns each interval as a snapshot of its own, with no measurements. */
  public static List<Snapshot> intervalsOf(Snapshot snapshot) {
    List<Snapshot> all = new ArrayList<>();
    Snapshot last = snapshot;
    for (LaterInterval it :
        Stream.concat(Stream.of(LaterInterval.unchanged()), snapshot.ahead().stream()).toList()) {
      last =
          Snapshot.of(snapshot.busIds(), requireNonNullElse(it.loadMw(), last.loadMw()))
              .withInterval(
                  Duration.ofSeconds(
                      Math.round(60 * requireNonNullElse(it.intervalMinutes(), minutes(last)))))
              .withBranchesOut(requireNonNullElse(it.branchesOut(), last.branchesOut()))
              .withBranchesIn(requireNonNullElse(it.branchesIn(), last.branchesIn()))
              .withGeneratorsOut(requireNonNullElse(it.generatorsOut(), last.generatorsOut()))
              .withGeneratorsIn(requireNonNullElse(it.generatorsIn(), last.generatorsIn()))
              .withGeneratorLimits(requireNonNullElse(it.generatorLimits(), last.generatorLimits()))
              .withGeneratorOffers(requireNonNullElse(it.generatorOffers(), last.generatorOffers()))
              .withBranchRatings(requireNonNullElse(it.branchRatings(), last.branchRatings()))
              .withReserveRequirements(
                  requireNonNullElse(it.reserveRequirements(), last.reserveRequirements()))
              .withInterfaceLimits(requireNonNullElse(it.interfaceLimits(), last.interfaceLimits()))
              .withGeneratorTargets(
                  requireNonNullElse(it.generatorTargets(), last.generatorTargets()))
              .withBranchControls(requireNonNullElse(it.branchControls(), last.branchControls()))
              .withContingenciesOff(
                  requireNonNullElse(it.contingenciesOff(), last.contingenciesOff()))
              .withConstraints(requireNonNullElse(it.constraints(), last.constraints()))
              .withReserveOffers(requireNonNullElse(it.reserveOffers(), last.reserveOffers()));
      all.add(last);
    }
    return all;
  }

  /** Returns a snapshot as a later interval that leaves nothing out. */
  public static LaterInterval inFull(Snapshot it) {
    return new LaterInterval(
        minutes(it),
        it.loadMw(),
        it.branchesOut(),
        it.generatorsOut(),
        it.generatorLimits(),
        it.generatorsIn(),
        it.branchesIn(),
        it.generatorOffers(),
        it.branchRatings(),
        it.reserveRequirements(),
        it.interfaceLimits(),
        it.generatorTargets(),
        it.branchControls(),
        it.contingenciesOff(),
        it.constraints(),
        it.reserveOffers());
  }

  /** Returns a snapshot whose later intervals take nothing over from the one before. */
  static Snapshot spelledOut(Snapshot it) {
    return it.withAhead(intervalsOf(it).stream().skip(1).map(SlowHorizon::inFull).toList());
  }

  static double minutes(Snapshot snapshot) {
    return snapshot.interval() == null ? 5 : snapshot.interval().toMillis() / 6e4;
  }

  public int size() {
    return intervals.size();
  }

  public double hours(int t) {
    return intervals.get(t).hours;
  }

  /** Returns whether a unit runs in an interval. */
  public boolean runs(int t, int g) {
    return intervals.get(t).model().running[g];
  }

  Optional<GeneratorOutput> measured(int g) {
    return snapshot.generatorOutputs().stream().filter(it -> it.generator() == g + 1).findFirst();
  }

  Optional<Storage> store(int g) {
    return snapshot.storage().stream().filter(it -> it.generator() == g + 1).findFirst();
  }

  static double leastMwh(Storage store) {
    return Math.min(store.minMwh(), store.energyMwh());
  }

  static double mostMwh(Storage store) {
    return Math.max(store.maxMwh(), store.energyMwh());
  }

  private BruteForce model(Snapshot one) {
    return new BruteForce(dispatcher.grid(), dispatcher.security(), one);
  }

  private GeneratorLimit range(Snapshot one, int g) {
    Generator unit = dispatcher.grid().generators().get(g);
    GeneratorLimit given =
        one.generatorLimits().stream()
            .filter(it -> it.generator() == g + 1)
            .findFirst()
            .orElse(new GeneratorLimit(g + 1, unit.minMw(), unit.maxMw()));
    return store(g).isEmpty()
        ? given
        : new GeneratorLimit(g + 1, Math.min(0, given.minMw()), Math.max(0, given.maxMw()));
  }

  /** Puts 0 into each store's range. */
  private Snapshot widened(Snapshot one) {
    return one.withGeneratorLimits(
        IntStream.range(0, dispatcher.grid().generators().size())
            .mapToObj(g -> range(one, g))
            .toList());
  }

  /** Returns the targets as far as ramps and energy let the units follow them. */
  private List<GeneratorTarget> reached(Snapshot one, double[] lowMw, double[] highMw) {
    List<GeneratorTarget> targets = new ArrayList<>();
    for (GeneratorTarget target : one.generatorTargets()) {
      int g = target.generator() - 1;
      if (store(g).isEmpty() || intervals.isEmpty()) {
        double mw =
            Math.max(
                floorMw(g, lowMw[g], minutes(one)),
                Math.min(ceilingMw(g, highMw[g], minutes(one)), target.mw()));
        targets.add(new GeneratorTarget(g + 1, Math.min(mw, range(one, g).maxMw())));
      }
    }
    return targets;
  }

  private double rampMw(int g, Function<GeneratorOutput, Double> given, double minutes) {
    return store(g).isPresent()
        ? Double.POSITIVE_INFINITY
        : minutes
            * measured(g)
                .map(given)
                .orElse(dispatcher.grid().generators().get(g).rampMwPerMin().orElseThrow());
  }

  /** Returns the least output that a ramp reaches, or that a store has room for at first. */
  private double floorMw(int g, double lowMw, double minutes) {
    return store(g)
        .filter(unused -> intervals.isEmpty())
        .map(it -> (it.energyMwh() - mostMwh(it)) / it.chargeEfficiency() / (minutes / 60))
        .orElse(lowMw - rampMw(g, GeneratorOutput::rampDownMwPerMin, minutes));
  }

  private double ceilingMw(int g, double highMw, double minutes) {
    return store(g)
        .filter(unused -> intervals.isEmpty())
        .map(it -> (it.energyMwh() - leastMwh(it)) * it.dischargeEfficiency() / (minutes / 60))
        .orElse(highMw + rampMw(g, GeneratorOutput::rampUpMwPerMin, minutes));
  }

  /** Narrows an interval's ranges, given what the units could reach in the one before. */
  private Interval ramped(CorrectedGrid slow, double[] lowMw, double[] highMw) {
    BruteForce model = slow.model;
    double minutes = minutes(model.snapshot);
    double[] riseMw = new double[lowMw.length];
    double[] fallMw = new double[lowMw.length];
    for (int g = 0; g < lowMw.length; g++) {
      if (model.running[g]) {
        model.highMw[g] = Math.min(model.maxMw[g], ceilingMw(g, highMw[g], minutes));
        model.lowMw[g] =
            Math.min(Math.max(model.minMw[g], floorMw(g, lowMw[g], minutes)), model.highMw[g]);
      }
      riseMw[g] =
          Math.max(rampMw(g, GeneratorOutput::rampUpMwPerMin, minutes), model.lowMw[g] - lowMw[g]);
      fallMw[g] =
          Math.max(
              rampMw(g, GeneratorOutput::rampDownMwPerMin, minutes), highMw[g] - model.highMw[g]);
    }
    return new Interval(minutes / 60, slow, riseMw, fallMw);
  }
}
