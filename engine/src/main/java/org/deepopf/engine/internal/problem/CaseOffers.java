package org.deepopf.engine.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Typical;
import org.deepopf.grid.Generator;

/** The offers under the case's own ranges, and the balances of the islands that they lie in. */
record CaseOffers(Offers offers, List<BalanceRow> balances) {
  /**
   * Takes the rows of the units that are fixed in the case, and are to get a segment all the same.
   */
  static CaseOffers of(Network network, List<Integer> freedRows, double[] typicalDemandMw) {
    List<Generator> units = network.wiring().grid().generators();
    boolean[] running = network.wiring().runningUnits();
    double[] minMw = new double[running.length];
    double[] maxMw = new double[running.length];
    Arrays.setAll(minMw, unit -> running[unit] ? units.get(unit).minMw() : 0);
    Arrays.setAll(maxMw, unit -> running[unit] ? units.get(unit).maxMw() : 0);
    Segments segments = Segments.of(network, freedRows);
    Offers offers = new Offers(network, segments, running, minMw, maxMw);
    double[] wantedMw = network.islands().sumOverBuses(typicalDemandMw);
    Arrays.setAll(wantedMw, island -> wantedMw[island] - offers.islandMinMw(island));
    MeritOrder merit =
        new MeritOrder(offers, wantedMw.length, offers.slope(), segments.curvature());
    return new CaseOffers(offers, BalanceRow.of(segments, merit.prices(wantedMw)));
  }

  /** Returns the state of the merit order at the typical demand. */
  Typical typical(Network network, double[] typicalDemandMw) {
    Segments segments = offers.segments();
    double[] prices = new double[network.islands().count()];
    balances.forEach(it -> prices[it.island()] = it.typicalPrice());
    double[] fillMw = new double[segments.count()];
    for (int j = 0; j < fillMw.length; j++) {
      double margin = prices[segments.island()[j]] - offers.slope()[j];
      fillMw[j] = MeritOrder.bestFillMw(margin, segments.curvature()[j], offers.widthMw()[j]);
    }
    double[] generationMw = new double[network.wiring().unitCount()];
    offers.outputs(fillMw, generationMw);
    Flows flows = network.solve(typicalDemandMw, generationMw, new Scratch(network.wiring()));
    return new Typical(offers.ranges(), typicalDemandMw, flows);
  }
}
