package org.deepopf.engine.internal.model;

import java.util.List;

/**
 * What a network of prices is about. It maps {@code state}, float [batch, inputs], to {@code
 * prices}, float [batch, outputs].
 *
 * <ul>
 *   <li>The inputs describe the snapshot's merit order. Each limit's loading comes first, which is
 *       0 where the topology lacks the limit. The price of energy in the main island follows, and
 *       then the demand, the spare capacity and the required reserve in MW.
 *   <li>The outputs are each limit's shadow price, or a negative number if the limit is not worth
 *       watching. Then comes what congestion adds to the main island's price, and then each zone's
 *       price of reserve.
 * </ul>
 *
 * @param minTraits the least value of each trait that training covered, as maxTraits has the
 *     greatest
 */
public record PriceModel(List<Model.KnownLimit> limits, double[] minTraits, double[] maxTraits) {
  public static final String INPUT = "state";
  public static final String OUTPUT = "prices";

  /** How many inputs follow the loadings. */
  public static final int TOTALS = 4;

  /**
   * How many numbers sum up what a snapshot says beside its loads. In their order, those traits are
   * the switched branches, the units' summed maxima and minima, the mean and the highest price on
   * offer, the lowest and the highest rating as a share of the case's, the required reserve, and
   * the summed widths of the interface limits that it gives.
   */
  public static final int TRAITS = 9;

  /** Returns whether training saw traits like these. */
  public boolean covers(double[] traits) {
    boolean inside = true;
    for (int t = 0; t < traits.length; t++) {
      inside &= traits[t] >= minTraits[t] && traits[t] <= maxTraits[t];
    }
    return inside;
  }

  public int inputs() {
    return limits.size() + TOTALS;
  }

  /** Returns the number of outputs, on a grid that enforces so many zones. */
  public int outputs(int zones) {
    return limits.size() + 1 + zones;
  }
}
