package org.deepopf.engine.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.grid.internal.messages.Messages;

/** The price of a hub is the weighted mean of the prices at those of its buses that have one. */
public final class HubPrices {
  private HubPrices() {}

  /** Refuses a hub with a bus that the grid lacks. */
  public static void requireBuses(List<Hub> hubs, Wiring wiring) {
    for (Hub hub : hubs) {
      for (int number : hub.weights().keySet()) {
        if (wiring.busAt(number) < 0) {
          throw new InputException(
              "Hub %s has bus %d, which the case lacks. Correct it."
                  .formatted(Messages.quote(hub.name()), number));
        }
      }
    }
  }

  /** Returns each hub's price by its name. Like a bus, one that is wholly without power has 0. */
  static Map<String, Double> of(List<Hub> hubs, IntervalProblem problem, double[] byBus) {
    if (hubs.isEmpty()) {
      return Map.of();
    }
    Map<String, Double> prices = new LinkedHashMap<>();
    for (Hub hub : hubs) {
      double mean = 0;
      double weights = 0;
      for (Map.Entry<Integer, Double> it : hub.weights().entrySet()) {
        int bus = problem.network().wiring().busAt(it.getKey());
        if (it.getValue() > 0 && hasPrice(problem, bus)) {
          weights += it.getValue();
          mean += it.getValue() / weights * (byBus[bus] - mean);
        }
      }
      prices.put(hub.name(), mean);
    }
    return prices;
  }

  private static boolean hasPrice(IntervalProblem problem, int bus) {
    int island = problem.network().islands().ofBus(bus);
    return island >= 0
        && (problem.offers().runsIn(island) || problem.adequacy().scarcity()[island] != 0);
  }
}
