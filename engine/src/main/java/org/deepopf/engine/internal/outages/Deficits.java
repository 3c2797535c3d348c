package org.deepopf.engine.internal.outages;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.grid.Security;

/**
 * What the checked contingencies would do to the balance, which their flows do not show.
 *
 * @param uncovered those after which the units that are left cannot meet the load, the worst first
 * @param lostLoadMw the most load that one cuts off
 * @param pickupExcessMw the most by which the shares of one exceed the units' headroom
 */
public record Deficits(
    List<Coverage.Uncovered> uncovered, double lostLoadMw, double pickupExcessMw) {
  public static final Deficits NONE = new Deficits(List.of(), 0, 0);

  public static Deficits of(
      Network network,
      Outages outages,
      PickUp pickUp,
      Aftermath aftermath,
      double[] demandMw,
      Flows flows) {
    BusOrder order = outages.order;
    double[] maxMw = pickUp.ranges.maxMw();
    double[] capacity = order.sumsByUnit(maxMw);
    double[] demand = order.sumsByBus(bus -> demandMw[bus]);
    double[] load = order.sumsByBus(bus -> Math.max(0, demandMw[bus]));
    List<Coverage.Uncovered> uncovered = new ArrayList<>();
    double mostLoadMw = 0;
    for (int c = 0; c < outages.count(); c++) {
      if (aftermath.isOff(c)) {
        continue;
      }
      double shortMw = 0;
      double loadMw = 0;
      for (int k = outages.firstLoss[c]; k < outages.firstLoss[c + 1]; k++) {
        IslandLoss loss = outages.losses[k];
        BusSet island = order.islandOf(loss.slackBus());
        double leftMw = island.total(capacity) - loss.total(maxMw, capacity);
        double keptMw = island.total(demand) - loss.cutOff().total(demand) + loss.stoppedMw(flows);
        shortMw += Math.max(0, keptMw - leftMw);
        loadMw += loss.cutOff().total(load);
      }
      if (shortMw > Security.TOLERANCE_MW && !pickUp.idle.get(c)) {
        uncovered.add(new Coverage.Uncovered(outages.contingency(c), Exposure.rounded(shortMw)));
      }
      mostLoadMw = Math.max(mostLoadMw, loadMw);
    }
    uncovered.sort(Comparator.comparingDouble(Coverage.Uncovered::shortMw).reversed());
    double excessMw =
        new Headroom(network, outages, pickUp, flows.generationMw()).mostExcessMw(aftermath);
    return new Deficits(uncovered, Exposure.rounded(mostLoadMw), Exposure.rounded(excessMw));
  }
}
