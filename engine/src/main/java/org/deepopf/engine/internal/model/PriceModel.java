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
 * @param minTraits the least value of each {@link Trait} that training covered, as maxTraits has
 *     the greatest
 */
public record PriceModel(List<Model.KnownLimit> limits, double[] minTraits, double[] maxTraits) {
  public static final String INPUT = "state";
  public static final String OUTPUT = "prices";

  /** How many inputs follow the loadings. */
  public static final int TOTALS = 4;

  /**
   * What a snapshot says beside its loads, in a few numbers. The order is part of a bundle's
   * format.
   */
  public enum Trait {
    SWITCHED_BRANCHES,
    CAPACITY_MW,
    MINIMUM_MW,
    MEAN_OFFER_PRICE,
    HIGHEST_OFFER_PRICE,
    LOWEST_RATING_SHARE,
    HIGHEST_RATING_SHARE,
    RESERVE_MW,
    INTERFACE_ROOM_MW
  }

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
