package org.deepopf.engine;

import java.util.List;

/**
 * Why a bus has its price, in $/MWh. Energy, losses and the limits add up to it. Later releases add
 * components at the end.
 *
 * @param bus the bus's number
 * @param lmp its price, as the result has it
 * @param energy the price at its island's reference bus, which is a shortage price where the island
 *     cannot be balanced
 * @param loss what losses would add if no limit bound
 * @param limits what each binding limit adds, the largest in size first. Those that add nothing are
 *     left out.
 * @param marginalUnits the rows of the island's units whose offers set its prices
 */
public record PriceExplanation(
    int bus,
    double lmp,
    double energy,
    double loss,
    List<Part> limits,
    List<Integer> marginalUnits) {
  /**
   * One limit's part in a price.
   *
   * @param limit as in {@link Result#binding()}
   * @param shiftFactor the MW by which the flow moves towards that limit, when one more MW is fed
   *     in here and the reference bus takes it
   */
  public record Part(LimitFlow limit, double shiftFactor) {
    /** Returns the part, in $/MWh. */
    public double price() {
      return 0 - limit.shadowPrice() * shiftFactor;
    }
  }
}
