package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.engine.Result;
import org.deepopf.engine.SetPointExplanation;
import org.deepopf.engine.Status;
import org.deepopf.grid.Cost;

/** Judges what is said of a result's prices and set-points, by the slow way. */
public final class ExplanationVerdict {
  private static final double STEP_MW = 0.01;

  private final SetPointTrial trial;
  private final Result result;
  private final GridAnalysis analysis;
  private final CorrectedGrid slow;
  private final Reached reached;

  public ExplanationVerdict(SetPointTrial trial, Result result, Reached reached) {
    this.trial = trial;
    this.result = result;
    this.reached = reached;
    analysis = trial.dispatcher().analyse(trial.snapshot(), result);
    slow = new SlowHorizon(trial.dispatcher(), trial.snapshot()).intervals.get(0).slow();
  }

  /** Checks that the parts come the largest first, and add up to the published price. */
  public static void assertAddsUp(PriceExplanation it, double published) {
    List<Double> sizes = it.limits().stream().map(part -> Math.abs(part.price())).toList();
    assertThat(it.lmp()).isEqualTo(published);
    assertThat(sizes).isSortedAccordingTo(Comparator.reverseOrder()).allMatch(size -> size > 0);
    assertThat(
            it.energy()
                + it.loss()
                + it.limits().stream().mapToDouble(PriceExplanation.Part::price).sum())
        .as("the parts at bus %d", it.bus())
        .isCloseTo(published, within(1e-4 + 1e-7 * sizes.stream().mapToDouble(size -> size).sum()));
  }

  /** Checks the price of the bus at a position, and each shift factor against two power flows. */
  public void assertPrice(int bus) {
    PriceExplanation it = analysis.explainPrice(trial.grid().buses().get(bus).number(), result);
    assertAddsUp(it, result.lmp()[bus]);
    assertThat(it.energy()).as("energy").isEqualTo(slow.islandOf(result, bus).energyPrice());
    assertThat(it.loss())
        .as("loss")
        .isCloseTo(result.lossPrices().length == 0 ? 0 : result.lossPrices()[bus], within(1e-4));
    assertThat(it.marginalUnits())
        .as("marginal units")
        .allMatch(row -> slow.model.island[slow.model.busOf(row - 1)] == slow.model.island[bus])
        .allMatch(row -> slow.model.highMw[row - 1] > slow.model.lowMw[row - 1]);
    if (result.status() == Status.UNBALANCED || !slow.hasPower(bus)) {
      return;
    }
    CorrectedGrid.Loaded fed = slow.drawing(result, bus, -STEP_MW);
    CorrectedGrid.Loaded drawn = slow.drawing(result, bus, STEP_MW);
    for (LimitFlow limit : result.binding()) {
      double factor =
          limit.direction() * (flowMw(limit, fed) - flowMw(limit, drawn)) / (2 * STEP_MW);
      double said =
          it.limits().stream()
              .filter(part -> part.limit().equals(limit))
              .mapToDouble(PriceExplanation.Part::shiftFactor)
              .findFirst()
              .orElse(0);
      assertThat(limit.shadowPrice() * said)
          .as("the part of %s at bus %d", limit, it.bus())
          .isCloseTo(limit.shadowPrice() * factor, within(1e-4 + 1e-4 * limit.shadowPrice()));
      reached.note("a constraint's part", said != 0 && limit.constraint() != null);
      reached.note(
          "a part after a unit's trip", said != 0 && !limit.contingency().generators().isEmpty());
    }
  }

  private double flowMw(LimitFlow limit, CorrectedGrid.Loaded loaded) {
    return slow.model
        .limits()
        .flowMw(limit, loaded.flowsMw(limit.contingency()), result.generationMw());
  }

  /** Checks that a unit, counted from 0, would gain by no move that its range allows. */
  public void assertSetPoint(int g) {
    SetPointExplanation it = analysis.explainSetPoint(g + 1, result);
    BruteForce model = slow.model;
    double mw = result.generationMw()[g];
    assertThat(List.of(it.generator(), it.mw(), it.heldBy(), it.reserveMw()))
        .containsExactly(g + 1, mw, result.heldBy().get(g), result.reserveMw()[g]);
    assertThat(it.price() == null).as("no price").isEqualTo(result.lmp() == null);
    if (!model.running[g] || result.status() == Status.UNBALANCED || it.price() == null) {
      return;
    }
    assertThat(it.price().lmp()).isEqualTo(result.lmp()[model.busOf(g)]);
    // A store also weighs its energy, and a pricing run prices another dispatch.
    if (result.pricingRun()
        || trial.snapshot().storage().stream().anyMatch(store -> store.generator() == g + 1)) {
      return;
    }
    Cost cost = model.costOf(g);
    double slack =
        0.01 + 1e-6 * result.binding().stream().mapToDouble(LimitFlow::shadowPrice).sum();
    boolean alone = result.ahead().isEmpty() || it.heldBy() == HeldBy.PRICE;
    if (mw > model.lowMw[g] + 1e-3) {
      assertThat(it.offerBelow())
          .as("the last MW's offer")
          .isCloseTo(cost.marginalAt(mw - 1e-5), within(0.01));
      if (alone) {
        assertThat(it.worth()).as("the worth of %s", it).isGreaterThan(it.offerBelow() - slack);
      }
    }
    if (mw < model.highMw[g] - 1e-3) {
      assertThat(it.offerAbove())
          .as("the next MW's offer")
          .isCloseTo(cost.marginalAt(mw + 1e-5), within(0.01));
      double forgone = it.heldBy() == HeldBy.PRICE ? 0 : Math.max(0, it.reserveMargin());
      if (alone) {
        assertThat(it.worth())
            .as("the worth of %s", it)
            .isLessThan(it.offerAbove() + forgone + slack);
      }
    }
    reached.note(
        "a unit whose own limits set it",
        it.heldBy() == HeldBy.PRICE && Math.abs(it.worth() - it.price().lmp()) > 1);
    reached.note(
        "a unit that its reserve holds", it.heldBy() == HeldBy.RESERVE && it.reserveMargin() > 1);
  }
}
