package org.deepopf.engine.internal.snapshot;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.outages.UnitRanges;
import org.deepopf.engine.internal.problem.Stated;
import org.deepopf.engine.internal.problem.Terms;
import org.deepopf.grid.Generator;
import org.deepopf.grid.internal.rules.SnapshotRules;
import org.jspecify.annotations.Nullable;

/**
 * Follows one snapshot's units through its intervals. It checks the stores, and keeps the least and
 * the most that each unit can have reached so far.
 */
public final class Trajectory {
  private final List<Storage> stores = new ArrayList<>();
  private final BitSet stored = new BitSet();
  private final List<GeneratorOutput> measured;

  // By unit, in MW a minute. A ramp that is not known is NaN.
  private final double[] up;
  private final double[] down;

  /** The terms of the interval before, or null while the first is being read. */
  private @Nullable Terms before;

  private Trajectory(Snapshot snapshot, List<Generator> units) {
    if (snapshot.ahead().size() > SnapshotRules.MOST_AHEAD) {
      throw new InputException(
          "The snapshot has %d intervals ahead. Give %d at most, and make the later ones longer."
              .formatted(snapshot.ahead().size(), SnapshotRules.MOST_AHEAD));
    }
    var check = new RowCheck("storage", "generator", units.size());
    for (Storage store : snapshot.storage()) {
      stored.set(check.once(store.generator(), "store"));
      check.refuse(store.generator(), SnapshotRules.faultOf(store));
      stores.add(
          new Storage(
              store.generator(),
              store.energyMwh(),
              Math.min(store.minMwh(), store.energyMwh()),
              Math.max(store.maxMwh(), store.energyMwh()),
              store.chargeEfficiency(),
              store.dischargeEfficiency(),
              store.endValue()));
    }
    measured = snapshot.generatorOutputs();
    up = units.stream().mapToDouble(it -> it.rampMwPerMin().orElse(Double.NaN)).toArray();
    down = up.clone();
    var outputs = new RowCheck("generatorOutputs", "generator", units.size());
    for (GeneratorOutput output : measured) {
      int unit = outputs.position(output.generator());
      up[unit] = requireNonNullElse(output.rampUpMwPerMin(), up[unit]);
      down[unit] = requireNonNullElse(output.rampDownMwPerMin(), down[unit]);
    }
    stored.stream()
        .forEach(
            unit -> {
              up[unit] = Double.POSITIVE_INFINITY;
              down[unit] = Double.POSITIVE_INFINITY;
            });
  }

  /** Returns null for a snapshot with no store and no later interval. */
  public static @Nullable Trajectory of(Snapshot snapshot, Wiring wiring) {
    return snapshot.ahead().isEmpty() && snapshot.storage().isEmpty()
        ? null
        : new Trajectory(snapshot, wiring.grid().generators());
  }

  /** Returns the stores, with limits that take in their energy. */
  public List<Storage> stores() {
    return stores;
  }

  boolean isStore(int unit) {
    return stored.get(unit);
  }

  /**
   * Returns a later interval as a snapshot with no target. What it leaves out is as in the one
   * before.
   */
  public static Snapshot withoutTargets(Snapshot last, LaterInterval later) {
    return Snapshot.of(last.busIds(), requireNonNullElse(later.loadMw(), last.loadMw()))
        .withBranchesOut(requireNonNullElse(later.branchesOut(), last.branchesOut()))
        .withGeneratorsOut(requireNonNullElse(later.generatorsOut(), last.generatorsOut()))
        .withGeneratorLimits(requireNonNullElse(later.generatorLimits(), last.generatorLimits()))
        .withGeneratorsIn(requireNonNullElse(later.generatorsIn(), last.generatorsIn()))
        .withBranchesIn(requireNonNullElse(later.branchesIn(), last.branchesIn()))
        .withGeneratorOffers(requireNonNullElse(later.generatorOffers(), last.generatorOffers()))
        .withBranchRatings(requireNonNullElse(later.branchRatings(), last.branchRatings()))
        .withReserveRequirements(
            requireNonNullElse(later.reserveRequirements(), last.reserveRequirements()))
        .withInterfaceLimits(requireNonNullElse(later.interfaceLimits(), last.interfaceLimits()))
        .withBranchControls(requireNonNullElse(later.branchControls(), last.branchControls()))
        .withContingenciesOff(requireNonNullElse(later.contingenciesOff(), last.contingenciesOff()))
        .withConstraints(requireNonNullElse(later.constraints(), last.constraints()))
        .withReserveOffers(requireNonNullElse(later.reserveOffers(), last.reserveOffers()))
        .withIntervalMinutes(
            later.intervalMinutes() == null ? last.intervalMinutes() : later.intervalMinutes());
  }

  /** Does the same with its targets, given the terms of the one before, and moves on to it. */
  public Snapshot next(Snapshot last, Terms itsTerms, LaterInterval later) {
    before = itsTerms;
    return withoutTargets(last, later)
        .withGeneratorTargets(
            requireNonNullElse(later.generatorTargets(), last.generatorTargets()).stream()
                .filter(it -> !isForStore(it))
                .toList());
  }

  /**
   * A store's target holds only in the first interval. One that is not valid stays, to be refused.
   */
  private boolean isForStore(GeneratorTarget target) {
    return target.generator() > 0
        && isStore(target.generator() - 1)
        && SnapshotRules.isPower(target.mw());
  }

  /** Returns the ranges, with 0 in that of every store. */
  UnitRanges widen(UnitRanges ranges) {
    UnitRanges wider = ranges.without(new int[0]);
    stored.stream()
        .forEach(
            unit -> {
              wider.minMw()[unit] = Math.min(0, wider.minMw()[unit]);
              wider.maxMw()[unit] = Math.max(0, wider.maxMw()[unit]);
            });
    return wider;
  }

  /** Narrows the set-points to those that the stores' energy, or the interval before, allows. */
  Stated narrow(Stated stated, double minutes) {
    Terms last = before;
    if (last == null) {
      stores.forEach(it -> limitByEnergy(it, stated, minutes / 60));
      return stated;
    }
    for (int unit = 0; unit < up.length; unit++) {
      if (stated.ranges().running()[unit]) {
        limitByRamps(
            unit,
            stated,
            last.lowMw()[unit] - down[unit] * minutes,
            last.highMw()[unit] + up[unit] * minutes);
      }
    }
    double[] fromMw = stated.fromMw().clone();
    measured.forEach(it -> fromMw[it.generator() - 1] = it.mw());
    return new Stated(
        stated.ranges(),
        stated.lowMw(),
        stated.highMw(),
        fromMw,
        last.stated().reserveMw(),
        stated.targetMw());
  }

  private static void limitByEnergy(Storage store, Stated stated, double hours) {
    int unit = store.generator() - 1;
    double leastMw = (store.energyMwh() - store.maxMwh()) / (hours * store.chargeEfficiency());
    double mostMw = (store.energyMwh() - store.minMwh()) * store.dischargeEfficiency() / hours;
    stated.lowMw()[unit] = Vectors.clamp(stated.lowMw()[unit], leastMw, mostMw);
    stated.highMw()[unit] = Vectors.clamp(stated.highMw()[unit], leastMw, mostMw);
  }

  private static void limitByRamps(int unit, Stated stated, double leastMw, double mostMw) {
    if (Double.isNaN(leastMw) || Double.isNaN(mostMw)) {
      throw new InputException(
          ("Generator %d runs, and its ramp is not known: the case's is not valid, or the bundle is"
                  + " too old to record it. Give its ramps in generatorOutputs, or correct the case"
                  + " and train again.")
              .formatted(unit + 1));
    }
    Ramps.reach(stated, unit, leastMw, mostMw);
  }

  /** Returns how far each unit may rise from the interval before, in one with these terms. */
  public double[] riseMw(Terms terms, double minutes) {
    double[] lowMw = Objects.requireNonNull(before).lowMw();
    double[] riseMw = new double[up.length];
    Arrays.setAll(riseMw, unit -> atLeast(up[unit] * minutes, terms.lowMw()[unit] - lowMw[unit]));
    return riseMw;
  }

  /** Returns how far each may fall. */
  public double[] fallMw(Terms terms, double minutes) {
    double[] highMw = Objects.requireNonNull(before).highMw();
    double[] fallMw = new double[down.length];
    Arrays.setAll(
        fallMw, unit -> atLeast(down[unit] * minutes, highMw[unit] - terms.highMw()[unit]));
    return fallMw;
  }

  /** A unit whose ramp is not known is out, so only what it is forced to do counts. */
  private static double atLeast(double rampMw, double forcedMw) {
    return rampMw > forcedMw ? rampMw : forcedMw;
  }
}
