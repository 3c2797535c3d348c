package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.Arrays;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.Branch;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** Judges one result by the slow way. */
public final class Verdict {
  private static final Offset<Double> MW = within(1e-4);

  private final SetPointTrial trial;
  private final Reached reached;
  private final Result result;
  private final CorrectedGrid slow;

  public Verdict(SetPointTrial trial, Reached reached) {
    this(trial, reached, trial.dispatch(), trial.slow());
  }

  public Verdict(SetPointTrial trial, Reached reached, Result result, CorrectedGrid slow) {
    this.trial = trial;
    this.reached = reached;
    this.result = result;
    this.slow = slow;
  }

  public Result result() {
    return result;
  }

  public CorrectedGrid slow() {
    return slow;
  }

  /** Returns whether the result is balanced, and has prices of which none is negative. */
  public boolean convex() {
    return result.status() != Status.UNBALANCED
        && result.lmp() != null
        && Arrays.stream(result.lmp()).allMatch(it -> it > -1e-9);
  }

  /** Returns whether the rounds of losses ended with no proof, and so with no prices. */
  private boolean unproven() {
    return trial.dispatcher().settings().losses()
        && reached.rarely("unproven", result.lmp() == null);
  }

  /** Works out the losses, the balance, the flows and the status again from the set-points. */
  public void assertPhysics() {
    CorrectedGrid.Loaded loaded = slow.at(result);
    assertThat(slow.plain().inRange(result.generationMw())).as("within reach").isTrue();
    assertThat(slow.plain().canHold(result.generationMw(), result.reserveMw()))
        .as("reserve")
        .isTrue();
    Stream.of(Status.values()).forEach(it -> reached.note(it.name(), result.status() == it));
    if (!loaded.shared()) {
      assertThat(result.status()).isEqualTo(Status.UNBALANCED);
      return;
    }
    assertThat(result.lossesMw()).as("losses").isCloseTo(loaded.lossesMw(), MW);
    assertThat(result.flowsMw())
        .as("flows")
        .containsExactly(loaded.flowsMw(Contingency.INTACT), MW);
    double sumMw = 0;
    double worstMw = 0;
    for (IslandBalance island : result.islands()) {
      double mw = loaded.imbalanceMw(island.referenceBus());
      assertThat(island.imbalanceMw()).as("an island's imbalance").isCloseTo(mw, within(1e-3));
      sumMw += mw;
      worstMw = Math.max(worstMw, Math.abs(mw));
    }
    assertThat(result.imbalanceMw()).as("imbalance").isCloseTo(sumMw, within(1e-3));
    BruteForce.Check check = loaded.check();
    assertThat(result.overloadMw()).as("overload").isCloseTo(check.overloadMw(), within(1e-3));
    assertControls(check);
    Status status =
        check.worstExcessMw() <= Security.TOLERANCE_MW && loaded.covered()
            ? Status.SECURE
            : Status.OVERLOADED;
    assertThat(result.status()).isEqualTo(worstMw > 1e-3 ? Status.UNBALANCED : status);
  }

  private void assertControls(BruteForce.Check check) {
    BruteForce model = slow.plain();
    SlowLimits limits = model.limits();
    // An excess within the tolerance of a status may count or not.
    double rounding = 0;
    for (int group = 0; group < limits.groups(); group++) {
      double mw = check.excessMw()[group];
      rounding += mw > 0 ? limits.penalty(group) * (mw < 2e-4 ? 2e-4 : 1e-5) : 0;
    }
    assertThat(result.overloadCost())
        .as("the penalty")
        .isCloseTo(check.overloadCost(), within(1e-3 + rounding + 1e-7 * check.overloadCost()));
    assertThat(result.contingenciesChecked()).as("checked").isEqualTo(model.contingencies().size());
    assertThat(result.coverage().uncheckedOutages())
        .as("unchecked")
        .isEqualTo(model.unchecked().size());
    assertThat(result.coverage().outagesOff()).as("off").isEqualTo(model.outagesOff());
    assertThat(result.coverage().unmonitoredBranches())
        .as("unmonitored")
        .isEqualTo(limits.unmonitored());
    for (LimitFlow limit :
        Stream.concat(result.binding().stream(), result.overloads().stream()).toList()) {
      assertThat(limit.penalty())
          .as(limit.toString())
          .isEqualTo(limits.ownPenalty(limits.group(limit)));
    }
  }

  /** Compares the analysis with the result, and with the slow way after each contingency. */
  public void assertAnalysis() {
    CorrectedGrid.Loaded loaded = slow.at(result);
    GridAnalysis analysis = trial.dispatcher().analyse(trial.snapshot(), result);
    double[] generationMw = result.generationMw();
    assertThat(analysis.after(Contingency.INTACT, generationMw).flowsMw())
        .as("intact")
        .containsExactly(result.flowsMw(), MW);
    assertThat(analysis.after(Contingency.INTACT, generationMw).anglesDeg())
        .as("angles")
        .containsExactly(result.anglesDeg(), MW);
    for (LimitFlow limit : analysis.mostLoaded(generationMw, 1)) {
      assertThat(limit.loading())
          .as("the most loaded")
          .isLessThan(result.worstLoading() * (1 + 1e-5) + 1e-5);
    }
    if (!loaded.shared()) {
      return;
    }
    for (Contingency c : slow.plain().contingencies()) {
      assertThat(analysis.after(c, generationMw).flowsMw())
          .as("after " + c)
          .containsExactly(loaded.flowsMw(c), MW);
      reached.note("a split", slow.plain().after(c).splits());
      reached.note("a unit's trip", !c.generators().isEmpty());
    }
    for (LimitFlow limit :
        Stream.concat(result.binding().stream(), result.overloads().stream()).toList()) {
      assertThat(limit.flowMw())
          .as(limit.toString())
          .isCloseTo(flowMw(limit, loaded.flowsMw(limit.contingency())), MW);
    }
  }

  private double flowMw(LimitFlow limit, double[] flowsMw) {
    return slow.plain().limits().flowMw(limit, flowsMw, result.generationMw());
  }

  /**
   * Compares the cost with a lower bound. That is the optimum where a dispatch attains it, and
   * where no price is negative.
   */
  public void assertOptimal() {
    boolean soft = trial.dispatcher().settings().softLimits();
    CorrectedGrid.LowerBound hard = slow.lowerBound(soft);
    if (hard.attained() && !soft) {
      assertThat(result.status())
          .as("a dispatch within the limits exists")
          .isNotEqualTo(Status.UNBALANCED);
      assertThat(kept(result)).as("a dispatch within the limits exists").isTrue();
    }
    boolean kept = result.status() != Status.UNBALANCED && kept(result);
    CorrectedGrid.LowerBound bound = kept || soft ? hard : slow.lowerBound(true);
    if (result.status() == Status.UNBALANCED) {
      assertThat(bound.attained()).as("a balanced dispatch exists").isFalse();
      return;
    }
    double objective = trial.objective(result);
    double slack = 1e-3 + 1e-5 * Math.abs(objective);
    assertThat(objective).as("cost").isGreaterThan(bound.objective() - slack);
    if (unproven()) {
      if (bound.attained()) {
        assertThat(objective - bound.objective())
            .as("what the gap must cover")
            .isLessThan(slack + result.gapBound() * Math.abs(bound.objective()));
      }
      return;
    }
    assertThat(result.gapBound()).as("gap").isLessThanOrEqualTo(1e-6);
    if (bound.attained() || convex()) {
      assertThat(objective)
          .as("cost, with prices %s", convex() ? "positive" : "negative")
          .isCloseTo(bound.objective(), within(slack));
      reached.note("an optimum with a binding limit", kept && !result.binding().isEmpty());
      reached.note("an optimum with overloads", !kept);
    }
  }

  /** Accounts for what the loads pay. */
  public void assertPaymentsBalance() {
    if (result.status() == Status.UNBALANCED || unproven()) {
      return;
    }
    Grid grid = trial.grid();
    Snapshot given = trial.snapshot();
    double left =
        grid.buses().stream().mapToDouble(it -> priceAt(it.number()) * it.shuntMw()).sum();
    for (int i = 0; i < given.busIds().length; i++) {
      left += priceAt(given.busIds()[i]) * given.loadMw()[i];
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      left -= priceAt(grid.generators().get(g).bus()) * result.generationMw()[g];
    }
    for (int k = 0; k < result.dcLinesMw().length; k++) {
      DcLine line = grid.dcLineRows().get(k);
      double mw = result.dcLinesMw()[k];
      if (slow.plain().runs(line)) {
        left -=
            priceAt(line.toBus()) * BruteForce.receivedMw(line, mw) - priceAt(line.fromBus()) * mw;
      }
    }
    double rents = 0;
    for (LimitFlow limit : result.binding()) {
      double unpaidMw = flowMw(limit, slow.unpaidMw(limit.contingency(), result));
      double rent = limit.shadowPrice() * limit.direction() * (limit.flowMw() - unpaidMw);
      left -= rent;
      rents += Math.abs(rent);
      reached.note("an unpaid flow", Math.abs(unpaidMw) > 0.1);
    }
    double[] idleMw = slow.unpaidMw(Contingency.INTACT, result);
    double surplus = 0;
    for (int l = 0; l < idleMw.length; l++) {
      Branch branch = grid.branches().get(l);
      double mw = result.flowsMw()[l];
      surplus +=
          slow.resistancePerMw(l)
              * mw
              * (priceAt(branch.fromBus()) + priceAt(branch.toBus()))
              * (mw / 2 - idleMw[l]);
    }
    assertThat(left).as("the surplus from losses").isCloseTo(surplus, within(1e-2 + 1e-6 * rents));
    if (trial.dispatcher().settings().losses()) {
      reached.note("a surplus from losses", surplus > 10);
    }
  }

  private double priceAt(int busNumber) {
    return result.lmp()[slow.at(busNumber)];
  }
}
