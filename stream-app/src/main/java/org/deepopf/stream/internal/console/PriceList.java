package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.deepopf.grid.Bus;
import org.deepopf.grid.GridNames;
import org.deepopf.schemas.Island;
import org.deepopf.stream.internal.situation.Published;
import org.jspecify.annotations.Nullable;

/**
 * The latest prices up to a result. Only exact dispatches have any, so they may be older than the
 * set-points.
 *
 * @param time that of their snapshot, or null if there are none
 * @param penalised whether they include a penalty
 * @param penaltyAhead whether they may include a later interval's
 * @param pricingRun whether they come from a pricing run
 * @param reserve each zone's price
 * @param hubs each hub's price, in the order of their names
 */
record PriceList(
    @Nullable Long time,
    boolean penalised,
    boolean penaltyAhead,
    boolean pricingRun,
    List<Price> buses,
    List<Double> reserve,
    List<HubPrice> hubs) {

  record HubPrice(String name, double lmp) {}

  /**
   * A bus's price, and the two parts of its difference from that of its island's reference bus.
   *
   * @param congestion null if it is not known
   * @param loss likewise, or if losses are not counted
   */
  record Price(
      int bus,
      String name,
      String area,
      double lmp,
      @Nullable Double congestion,
      @Nullable Double loss) {}

  static PriceList of(GridView view) {
    Published priced = view.priced();
    if (priced == null || priced.dispatch() == null) {
      return new PriceList(null, false, false, false, List.of(), List.of(), List.of());
    }
    double[] lmp = view.lmp();
    double[] lossPrices = view.lossPrices();
    boolean withLosses = lossPrices.length == lmp.length;
    boolean split = withLosses || !priced.countsLosses();
    GridNames names = view.grid().names();
    List<Island> islands = priced.audit().getIslands();
    // Which island a bus was in is known only for the snapshot of the view.
    boolean sameIslands = priced.timeMillis() == view.result().timeMillis();
    List<Price> buses = new ArrayList<>();
    for (int row = 0; row < lmp.length; row++) {
      Bus bus = view.grid().buses().get(row);
      int island = islands.size() == 1 ? 0 : sameIslands ? view.islandOf(bus.number()) : -1;
      Double energy =
          island < 0 || island >= islands.size() ? null : islands.get(island).getEnergyPrice();
      double loss = withLosses ? lossPrices[row] : 0;
      if (bus.inService()) {
        buses.add(
            new Price(
                bus.number(),
                names.of(GridNames.Kind.BUS, bus.number()),
                area(names, bus.number()),
                lmp[row],
                energy == null || !split ? null : Double.valueOf(lmp[row] - energy - loss),
                withLosses ? Double.valueOf(loss) : null));
      }
    }
    return new PriceList(
        priced.timeMillis(),
        priced.penalised(),
        priced.audit().getPenaltyAhead(),
        priced.audit().getPricingRun(),
        buses,
        priced.dispatch().getReservePrices(),
        new TreeMap<>(priced.values().hubPrices())
            .entrySet().stream().map(it -> new HubPrice(it.getKey(), it.getValue())).toList());
  }

  private static String area(GridNames names, int bus) {
    Integer area = names.areas().get(bus);
    return area == null ? "" : (area + " " + names.of(GridNames.Kind.AREA, area)).strip();
  }
}
