package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Security;

/** Judges a result that looks ahead, from what it publishes, by the slow way. */
public final class HorizonVerdict {
  private static final double MW = 1e-5;

  private final SetPointTrial trial;
  private final Reached reached;
  private final Result result;
  private final SlowHorizon horizon;
  private final Settings settings;

  public HorizonVerdict(SetPointTrial trial, Result result, Reached reached) {
    this.trial = trial;
    this.result = result;
    this.reached = reached;
    horizon = new SlowHorizon(trial.dispatcher(), trial.snapshot());
    settings = trial.dispatcher().settings();
    assertThat(result.ahead()).as("later intervals").hasSize(horizon.size() - 1);
  }

  /** Returns the outputs of an interval, counted from 0. */
  public static double[] outputsMw(Result result, int t) {
    return t == 0 ? result.generationMw() : result.ahead().get(t - 1).generationMw();
  }

  /** Returns whether a result is proven to be the optimum. */
  public static boolean proven(Result result) {
    return result.gapBound() != null && result.gapBound() <= 1e-6;
  }

  private double[] storedMwh(int t) {
    return t == 0 ? result.storageMwh() : result.ahead().get(t - 1).storageMwh();
  }

  /** Checks every range and ramp, and works out each store's energy from its net output. */
  public void assertRampsAndEnergy() {
    double minutes = 0;
    for (int t = 0; t < horizon.size(); t++) {
      SlowHorizon.Interval it = horizon.intervals.get(t);
      double[] mw = outputsMw(result, t);
      for (int g = 0; g < mw.length; g++) {
        assertThat(mw[g])
            .as("unit %d in interval %d", g + 1, t)
            .isBetween(it.model().lowMw[g] - MW, it.model().highMw[g] + MW);
        if (t > 0) {
          double stepMw = mw[g] - outputsMw(result, t - 1)[g];
          assertThat(stepMw)
              .as("the ramp of unit %d into interval %d", g + 1, t)
              .isBetween(-it.fallMw()[g] - MW, it.riseMw()[g] + MW);
          reached.note("a ramp that binds", stepMw > 1 && stepMw > it.riseMw()[g] - MW);
          reached.note("a unit that starts", horizon.runs(t, g) && !horizon.runs(t - 1, g));
          reached.note("a unit that stops", !horizon.runs(t, g) && horizon.runs(t - 1, g));
        }
      }
      if (t > 0) {
        assertThat(result.ahead().get(t - 1).minutesAhead()).isCloseTo(minutes, within(1e-9));
      }
      minutes += 60 * it.hours();
    }
    List<Storage> stores = trial.snapshot().storage();
    assertThat(result.storageGenerators())
        .containsExactly(stores.stream().mapToInt(Storage::generator).toArray());
    for (int s = 0; s < stores.size(); s++) {
      assertEnergy(s, stores.get(s));
    }
  }

  private void assertEnergy(int s, Storage store) {
    double mwh = store.energyMwh();
    for (int t = 0; t < horizon.size(); t++) {
      double mw = outputsMw(result, t)[store.generator() - 1];
      mwh -=
          horizon.hours(t)
              * mw
              * (mw > 0 ? 1 / store.dischargeEfficiency() : store.chargeEfficiency());
      assertThat(storedMwh(t)[s]).as("store %d after interval %d", s, t).isCloseTo(mwh, within(MW));
      assertThat(mwh)
          .as("the limits of store %d after interval %d", s, t)
          .isBetween(SlowHorizon.leastMwh(store) - MW, SlowHorizon.mostMwh(store) + MW);
      reached.note("a store that fills", mw < -1 && mwh > store.maxMwh() - MW);
      reached.note("a store that empties", mw > 1 && mwh < store.minMwh() + MW);
    }
    reached.note(
        "an energy outside its limits",
        store.energyMwh() > store.maxMwh() || store.energyMwh() < store.minMwh());
  }

  /** Works out the first interval's losses, balance, flows and status again. */
  public void assertFirstPhysics() {
    CorrectedGrid slow =
        new SlowHorizon(trial.dispatcher(), trial.snapshot()).intervals.get(0).slow();
    // A bound that comes from a store's energy is rounded in another way.
    for (Storage store : trial.snapshot().storage()) {
      slow.model.lowMw[store.generator() - 1] -= 1e-9;
      slow.model.highMw[store.generator() - 1] += 1e-9;
    }
    new Verdict(trial, reached, result, slow).assertPhysics();
  }

  /** Checks each later interval on its own topology, and adds up the horizon's cost. */
  public void assertPlan() {
    double cost =
        horizon.hours(0)
            * (trial.objective(result)
                + settings.balancePenalty() * (result.unservedMw() + result.surplusMw()));
    boolean known = proven(result) || trial.grid().dcLines().isEmpty();
    for (int t = 1; t < horizon.size() && known; t++) {
      cost += horizon.hours(t) * assertPlanned(t);
    }
    for (int s = 0; s < result.storageMwh().length; s++) {
      cost -= trial.snapshot().storage().get(s).endValue() * storedMwh(horizon.size() - 1)[s];
    }
    if (known) {
      assertThat(result.horizonCost())
          .as("the sum of the intervals")
          .isCloseTo(cost, within(slack(cost)));
    }
  }

  /** A plan gives no reserves or DC lines, so the best for its outputs are found again. */
  private double assertPlanned(int t) {
    PlannedInterval plan = result.ahead().get(t - 1);
    CorrectedGrid slow =
        new SlowHorizon(trial.dispatcher(), trial.snapshot()).intervals.get(t).slow();
    double[] mw = plan.generationMw();
    System.arraycopy(mw, 0, slow.model.lowMw, 0, mw.length);
    System.arraycopy(mw, 0, slow.model.highMw, 0, mw.length);
    try (var program = new HorizonProgram(slow, settings.balancePenalty())) {
      HorizonProgram.Answer best = program.oneWay();
      WholeProgram part = program.parts.get(0);
      CorrectedGrid.Loaded loaded =
          slow.at(Arrays.copyOfRange(best.x(), part.units, part.setPoints), mw);
      BruteForce.Check check = loaded.check();
      double shortMw = loaded.imbalancesMw(1);
      double surplusMw = loaded.imbalancesMw(-1);
      String where = " of interval " + t;
      assertThat(plan.unservedMw()).as("the shortage" + where).isCloseTo(shortMw, within(1e-3));
      assertThat(plan.surplusMw()).as("the surplus" + where).isCloseTo(surplusMw, within(1e-3));
      assertThat(plan.overloadMw())
          .as("the overload" + where)
          .isCloseTo(check.overloadMw(), within(1e-3));
      assertThat(plan.outagesOff()).as("off" + where).isEqualTo(slow.model.outagesOff());
      assertThat(plan.unmonitoredBranches())
          .as("unmonitored" + where)
          .isEqualTo(slow.model.limits().unmonitored());
      Status balanced =
          check.worstExcessMw() <= Security.TOLERANCE_MW && loaded.covered()
              ? Status.SECURE
              : Status.OVERLOADED;
      assertThat(plan.status())
          .as("the status" + where)
          .isEqualTo(shortMw + surplusMw > 1e-4 ? Status.UNBALANCED : balanced);
      double penalties =
          part.reserveShortCost(best.x())
              + settings.balancePenalty() * (shortMw + surplusMw)
              + check.overloadCost();
      assertThat(plan.cost())
          .as("the cost" + where)
          .isCloseTo(best.cost() - penalties, within(0.02 + slack(best.cost())));
      Stream.of(Status.values()).forEach(it -> reached.note("later " + it, plan.status() == it));
      reached.note("a later surplus", surplusMw > 1);
      reached.note(
          "islands that change",
          !Arrays.equals(slow.model.island, horizon.intervals.get(t - 1).model().island));
      reached.note("a bias that holds", Arrays.stream(slow.biasMw).anyMatch(it -> it != 0));
      return best.cost();
    }
  }

  private static double slack(double cost) {
    return 1e-3 + 1e-6 * Math.abs(cost);
  }

  public void assertOptimal() {
    assertWithin(1e-6);
  }

  /** Compares the cost with the true optimum, and the first interval with the best it can be. */
  public void assertWithin(double maxGap) {
    CorrectedGrid first = horizon.intervals.get(0).slow();
    boolean balances = Double.isFinite(first.lowerBound(true).objective());
    assertThat(result.status() != Status.UNBALANCED)
        .as("balanced if it can be")
        .isEqualTo(balances);
    if (balances && !settings.softLimits()) {
      assertThat(kept(result))
          .as("within the limits if it can be")
          .isEqualTo(Double.isFinite(first.lowerBound(false).objective()));
    }
    try (var program = new HorizonProgram(horizon, softFirst(), result)) {
      HorizonProgram.Answer convex = program.relaxed();
      boolean burns = program.burns(convex);
      double least = burns ? program.oneWay().cost() : convex.cost();
      reached.note("a convex optimum that burns energy", least > convex.cost() + slack(least));
      assertThat(result.horizonCost())
          .as("a cost below the optimum")
          .isGreaterThan(least - slack(least));
      if (balances || !(burns || breaksASumAcrossIslands())) {
        double gap = balances ? result.gapBound() : maxGap;
        assertThat(result.horizonCost() - least)
            .as("what the gap must cover above %s", least)
            .isLessThan(slack(least) + gap * Math.max(1, Math.abs(least)));
        assertThat(burns || gap <= maxGap).as("a gap of %s", gap).isTrue();
      }
    }
  }

  /**
   * One that touches an unbalanced island is not enforced, although the others could relieve it.
   */
  private boolean breaksASumAcrossIslands() {
    BruteForce model = horizon.intervals.get(0).model();
    return result.overloads().stream()
        .filter(it -> it.branch() == 0)
        .anyMatch(it -> model.limits().islands(it).distinct().count() > 1);
  }

  private boolean softFirst() {
    return settings.softLimits() || !kept(result);
  }

  /** Finds the plan that moves least among the cheapest, unless that one would burn energy. */
  public void assertLeastMove() {
    if (result.status() == Status.UNBALANCED || !proven(result)) {
      return;
    }
    try (var program = new HorizonProgram(horizon, softFirst(), result)) {
      var moves = new HorizonMoves(horizon, program, result);
      HorizonProgram.Answer any = program.relaxed();
      HorizonProgram.Answer least = moves.leastFrom(any);
      if (program.burns(any) || program.burns(least)) {
        return;
      }
      for (int t = 0; t < horizon.size(); t++) {
        int first = program.parts.get(t).first;
        double[] mw = outputsMw(result, t);
        assertThat(mw)
            .as("the outputs of interval %d", t)
            .containsExactly(Arrays.copyOfRange(least.x(), first, first + mw.length), within(0.1));
        reached.note(
            t == 0 ? "a tie that matters" : "a later tie that matters",
            IntStream.range(0, mw.length).anyMatch(g -> Math.abs(any.x()[first + g] - mw[g]) > 1));
      }
    }
  }

  /** Checks what is said to hold each unit of the first interval. */
  public void assertHolds() {
    BruteForce model = horizon.intervals.get(0).model();
    for (int g = 0; g < model.running.length; g++) {
      HeldBy held = result.heldBy().get(g);
      Optional<HeldBy> bound = bound(model, g);
      if (bound.isPresent()) {
        assertThat(held).as("what holds unit %d", g + 1).isEqualTo(bound.get());
      } else if (horizon.store(g).isPresent()) {
        assertThat(held).as("what holds store %d", g + 1).isIn(HeldBy.LATER, HeldBy.PRICE);
      } else if (held == HeldBy.LATER) {
        SlowHorizon.Interval next = horizon.intervals.get(1);
        double stepMw = outputsMw(result, 1)[g] - result.generationMw()[g];
        assertThat(Math.min(next.riseMw()[g] - stepMw, next.fallMw()[g] + stepMw))
            .as("the ramp that unit %d has to spare", g + 1)
            .isLessThan(1e-3);
      } else {
        assertThat(held).as("what holds unit %d", g + 1).isEqualTo(HeldBy.PRICE);
        assertPaidItsOffer(model, g);
      }
      Stream.of(HeldBy.ENERGY, HeldBy.LATER, HeldBy.PRICE)
          .forEach(it -> reached.note(it.name(), held == it));
    }
  }

  private Optional<HeldBy> bound(BruteForce model, int g) {
    double mw = result.generationMw()[g];
    boolean store = horizon.store(g).isPresent();
    Map<HeldBy, Double> distances = new EnumMap<>(HeldBy.class);
    distances.put(HeldBy.OFF, model.running[g] ? 1.0 : 0);
    distances.put(
        HeldBy.TARGET,
        trial.snapshot().generatorTargets().stream().anyMatch(it -> it.generator() == g + 1)
            ? 0
            : 1.0);
    distances.put(HeldBy.MAXIMUM, model.maxMw[g] - mw);
    distances.put(HeldBy.MINIMUM, model.minMw[g] - mw);
    distances.put(store ? HeldBy.ENERGY : HeldBy.RAMP_UP, model.highMw[g] - mw);
    distances.merge(store ? HeldBy.ENERGY : HeldBy.RAMP_DOWN, mw - model.lowMw[g], Math::min);
    distances.put(HeldBy.RESERVE, model.maxMw[g] - mw - result.reserveMw()[g]);
    return distances.keySet().stream()
        .filter(it -> Math.abs(distances.get(it)) <= Security.TOLERANCE_MW)
        .findFirst();
  }

  /**
   * A unit whose own trip binds, or that a constraint names, is not paid its bus's price at the
   * margin.
   */
  private void assertPaidItsOffer(BruteForce model, int g) {
    if (result.status() != Status.UNBALANCED
        && result.binding().stream()
            .noneMatch(
                it -> it.contingency().generators().contains(g + 1) || it.constraint() != null)) {
      double mw = result.generationMw()[g];
      assertThat(result.lmp()[model.busOf(g)])
          .as("the price of unit %d, which its offer sets", g + 1)
          .isBetween(
              model.costOf(g).marginalAt(mw - 1e-3) - 0.01,
              model.costOf(g).marginalAt(mw + 1e-3) + 0.01);
    }
  }
}
