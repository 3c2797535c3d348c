package org.deepopf.engine.internal.horizon;

import static org.deepopf.engine.internal.numerics.Tolerances.BALANCE_MW;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.result.Decision;
import org.deepopf.engine.internal.result.PlanAhead;
import org.deepopf.engine.internal.solve.Multipliers;
import org.jspecify.annotations.Nullable;

/** Writes what a result says of the later intervals. */
final class Advice {
  private static final double[] NONE = {};

  private Advice() {}

  /** Returns the multipliers of a stage, with its losses. */
  static Multipliers multipliers(Stage stage, double[] rowPrices) {
    Multipliers prices = stage.limits.priced(rowPrices);
    return stage.lossCosts.length == 0 ? prices : prices.withLosses(stage.lossCosts);
  }

  /**
   * Takes the plan that the stages have checked last, and the couplings' prices if they are fit to
   * publish.
   */
  static PlanAhead of(Stages stages, double @Nullable [] rowPrices, BitSet heldLater) {
    double[][] energyMwh = stages.energyMwh();
    List<PlannedInterval> ahead = new ArrayList<>();
    double minutes = stages.first().period.minutes();
    boolean penalised = false;
    for (Stage stage : stages.all.subList(1, stages.all.size())) {
      OperatingPoint point = stage.point();
      double unservedMw =
          Arrays.stream(stage.imbalanceMw()).map(mw -> mw > BALANCE_MW ? mw : 0).sum();
      double surplusMw =
          Arrays.stream(stage.imbalanceMw()).map(mw -> mw < -BALANCE_MW ? -mw : 0).sum();
      Coverage coverage = Decision.coverageOf(stage.served(), point);
      Status status =
          unservedMw + surplusMw > 0 ? Status.UNBALANCED : Decision.statusOf(point, coverage);
      ahead.add(
          new PlannedInterval(
              minutes,
              status,
              point.cost(),
              point.all().reportedOverloadMw(),
              unservedMw,
              surplusMw,
              point.generationMw(),
              rowPrices == null ? NONE : unitPrices(stage, rowPrices),
              energyMwh[stage.index],
              coverage.unmonitoredBranches(),
              coverage.outagesOff()));
      penalised |= stage.needsEasing() || point.reserveShortCost() > 0;
      minutes += stage.period.minutes();
    }
    return new PlanAhead(
        stages.stores.stream().mapToInt(it -> it.unit + 1).toArray(),
        energyMwh[0],
        List.copyOf(ahead),
        stages.cost(),
        penalised && !heldLater.isEmpty(),
        heldLater);
  }

  private static double[] unitPrices(Stage stage, double[] rowPrices) {
    double[] byBus =
        multipliers(stage, rowPrices)
            .busPrices(stage.balancePrices(rowPrices), stage.served().offers());
    return IntStream.of(stage.served().network().wiring().unitBus)
        .mapToDouble(bus -> byBus[bus])
        .toArray();
  }
}
