package org.deepopf.engine.internal.rows;

import java.util.List;
import java.util.SortedMap;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.screening.Topology;

/** One linear limit on a dispatch, which holds while its excess is 0 or less. It never changes. */
public interface Row {
  RowKey key();

  /** Returns what its group's worst excess costs where limits are soft, in $/MWh. */
  double penalty();

  /** Returns whether its group may be broken at that penalty even where limits are hard. */
  default boolean isSoft() {
    return false;
  }

  /** Returns by how much a megawatt of each variable changes the excess. */
  Entries entries();

  /** Returns the limit, by whose size a solver judges whether the row is near to binding. */
  double limitMw();

  /** Returns the excess of a dispatch, given by variable and with its flows. */
  double excessMw(double[] valuesMw, Flows flows);

  /**
   * Adds its part in the bus prices: the shadow price times the excess for each MW of intact flow
   * on a branch. That is nothing for a row that no load bears on.
   */
  void addToBusPrices(double shadowPrice, int branches, SortedMap<Integer, Double> priceByBranch);

  /** Returns the row at a dispatch, as a result names it. */
  LimitFlow describe(Topology topology, double[] valuesMw, Flows flows, double shadowPrice);

  /** Returns what a megawatt of each of so many variables pays, at a price for each row. */
  static double[] congestion(List<? extends Row> rows, double[] shadowPrices, int variables) {
    double[] congestion = new double[variables];
    for (int r = 0; r < rows.size(); r++) {
      rows.get(r).entries().addTo(congestion, shadowPrices[r]);
    }
    return congestion;
  }
}
