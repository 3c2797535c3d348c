package org.deepopf.examples.market;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.deepopf.schemas.BranchLimit;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.Island;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.OperatorConstraint;

/**
 * The money of one interval, in dollars.
 *
 * @param loads what the snapshot's loads pay
 * @param other what shunts, filled-in loads and DC lines pay
 * @param imbalance what the surplus is worth, less the refund for load that was not served
 * @param lossSurplus what the prices collect for the losses, beyond what the units receive for them
 * @param byUnit what each unit receives for energy, in the order of the case's rows
 * @param reserveByUnit what each unit receives for reserve
 */
record Settlement(
    double loads,
    double other,
    double imbalance,
    double lossSurplus,
    List<Double> byUnit,
    List<Double> reserveByUnit) {
  /**
   * Settles a dispatch that has prices, given the islands that could not be balanced and, with
   * losses, the limits that bind.
   */
  static Settlement of(
      Dispatch dispatch,
      LoadSnapshot snapshot,
      List<Island> islands,
      List<BranchLimit> binding,
      double hours) {
    Map<Integer, Double> dollarsPerMw = new HashMap<>();
    for (int i = 0; i < dispatch.getBusIds().size(); i++) {
      dollarsPerMw.put(dispatch.getBusIds().get(i), dispatch.getLmp().get(i) * hours);
    }
    double loads = sum(worth(snapshot.getBusIds(), snapshot.getLoadMw(), dollarsPerMw));
    double withdrawals =
        sum(worth(dispatch.getBusIds(), dispatch.getWithdrawalsMw(), dollarsPerMw));
    // An island that cannot be balanced has one price, and its withdrawals hold its imbalance.
    double imbalance =
        sum(
            worth(
                islands.stream().map(Island::getReferenceBus).toList(),
                islands.stream().map(it -> -it.getImbalanceMw()).toList(),
                dollarsPerMw));
    List<Double> byUnit =
        worth(dispatch.getGeneratorBuses(), dispatch.getGenerationMw(), dollarsPerMw);
    double limitsRent =
        binding.stream()
            .mapToDouble(
                it ->
                    it.getShadowPrice()
                        * it.getDirection()
                        * (it.getFlowMw() - outputsMw(it, snapshot, dispatch))
                        * hours)
            .sum();
    List<Double> prices = dispatch.getGeneratorReservePrices();
    return new Settlement(
        loads,
        withdrawals - loads - imbalance,
        imbalance,
        dispatch.getLossesMw() == 0 ? 0 : withdrawals - sum(byUnit) - limitsRent,
        byUnit,
        IntStream.range(0, dispatch.getGenerationMw().size())
            .mapToObj(
                i -> prices.isEmpty() ? 0 : dispatch.getReserveMw().get(i) * prices.get(i) * hours)
            .toList());
  }

  /**
   * Returns the part of a constraint's sum that is outputs. No bus's price holds it, so it earns no
   * rent.
   */
  private static double outputsMw(BranchLimit limit, LoadSnapshot snapshot, Dispatch dispatch) {
    double mw = 0;
    for (OperatorConstraint it : snapshot.getConstraints()) {
      if (it.getName().equals(limit.getConstraint())) {
        for (int term = 0; term < it.getGenerators().size(); term++) {
          mw +=
              it.getGeneratorFactors().get(term)
                  * dispatch.getGenerationMw().get(it.getGenerators().get(term) - 1);
        }
      }
    }
    return mw;
  }

  double reserves() {
    return sum(reserveByUnit);
  }

  double units() {
    return sum(byUnit);
  }

  /**
   * Returns what all withdrawals pay, beyond what the units receive for energy and the surplus from
   * losses.
   */
  double congestionRent() {
    return loads + other + imbalance - units() - lossSurplus;
  }

  private static List<Double> worth(
      List<Integer> buses, List<Double> mw, Map<Integer, Double> dollarsPerMw) {
    return IntStream.range(0, buses.size())
        .mapToObj(i -> mw.get(i) * Objects.requireNonNull(dollarsPerMw.get(buses.get(i)), "price"))
        .toList();
  }

  private static double sum(List<Double> dollars) {
    return dollars.stream().mapToDouble(Double::doubleValue).sum();
  }
}
