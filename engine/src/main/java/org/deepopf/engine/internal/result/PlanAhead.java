package org.deepopf.engine.internal.result;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.PlannedInterval;
import org.jspecify.annotations.Nullable;

/**
 * What a horizon adds to the result of its first interval.
 *
 * @param heldLater the units that a later interval holds back
 */
public record PlanAhead(
    int[] storageGenerators,
    double[] storageMwh,
    List<PlannedInterval> ahead,
    double horizonCost,
    boolean penaltyAhead,
    BitSet heldLater) {
  /** That of a single interval with no store, but for its cost. */
  static final PlanAhead NONE =
      new PlanAhead(new int[0], new double[0], List.of(), 0, false, new BitSet());

  /**
   * Returns the same plan with the prices of a pricing run, or with none if that has found none.
   */
  public PlanAhead pricedBy(@Nullable PlanAhead run) {
    List<PlannedInterval> priced =
        IntStream.range(0, ahead.size())
            .mapToObj(
                t ->
                    withPrices(
                        ahead.get(t),
                        run == null ? new double[0] : run.ahead.get(t).generatorPrices()))
            .toList();
    return new PlanAhead(
        storageGenerators,
        storageMwh,
        priced,
        horizonCost,
        run != null && run.penaltyAhead,
        heldLater);
  }

  private static PlannedInterval withPrices(PlannedInterval it, double[] prices) {
    return new PlannedInterval(
        it.minutesAhead(),
        it.status(),
        it.cost(),
        it.overloadMw(),
        it.unservedMw(),
        it.surplusMw(),
        it.generationMw(),
        prices,
        it.storageMwh(),
        it.unmonitoredBranches(),
        it.outagesOff());
  }

  boolean isStore(int unit) {
    return IntStream.of(storageGenerators).anyMatch(row -> row == unit + 1);
  }
}
