package org.deepopf.examples.market;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.LoadSnapshot;

/**
 * The money of one interval, in dollars.
 *
 * @param loads what the snapshot's loads pay
 * @param other what shunts, filled-in loads and DC lines pay
 * @param byUnit what each unit receives, in the order of the case's rows
 */
record Settlement(double loads, double other, List<Double> byUnit) {
  /** Settles a dispatch that has prices. */
  static Settlement of(Dispatch dispatch, LoadSnapshot snapshot, double hours) {
    Map<Integer, Double> dollarsPerMw = new HashMap<>();
    for (int i = 0; i < dispatch.getBusIds().size(); i++) {
      dollarsPerMw.put(dispatch.getBusIds().get(i), dispatch.getLmp().get(i) * hours);
    }
    double loads = sum(worth(snapshot.getBusIds(), snapshot.getLoadMw(), dollarsPerMw));
    double withdrawals =
        sum(worth(dispatch.getBusIds(), dispatch.getWithdrawalsMw(), dollarsPerMw));
    return new Settlement(
        loads,
        withdrawals - loads,
        worth(dispatch.getGeneratorBuses(), dispatch.getGenerationMw(), dollarsPerMw));
  }

  double units() {
    return sum(byUnit);
  }

  /** Returns what all withdrawals pay, beyond what the units receive. */
  double congestionRent() {
    return loads + other - units();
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
