package org.deepopf.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a unit has its set-point. Prices are in $/MWh. Later releases add components at the end.
 *
 * @param generator the unit's row
 * @param mw its set-point
 * @param heldBy what keeps it from another
 * @param range what it may give
 * @param offerBelow what its last MW costs
 * @param offerAbove what its next MW would cost. It is higher only where one block of its offer
 *     ends.
 * @param reserveMw the reserve that it holds
 * @param reserveMargin what a MW of that earns beyond its offer of reserve, which more output would
 *     give up
 * @param price that at its bus, or null if the result has no prices
 * @param ownLimits what binding limits add for its output alone, beside their part in that price.
 *     Such are a constraint that names it, and a flow after its own trip.
 */
public record SetPointExplanation(
    int generator,
    double mw,
    HeldBy heldBy,
    GridAnalysis.UnitRange range,
    double offerBelow,
    double offerAbove,
    double reserveMw,
    double reserveMargin,
    @Nullable PriceExplanation price,
    List<PriceExplanation.Part> ownLimits) {
  /**
   * Returns what one more MW from it is worth to the dispatch, or null if the result has no prices.
   */
  public @Nullable Double worth() {
    return price == null
        ? null
        : price.lmp() + ownLimits.stream().mapToDouble(PriceExplanation.Part::price).sum();
  }
}
