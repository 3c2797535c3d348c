package org.deepopf.engine.internal.problem;

import java.util.SortedMap;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.rows.Entries;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.deepopf.engine.internal.screening.Limit;
import org.deepopf.engine.internal.screening.Topology;

/**
 * One side of the limit on a monitored flow after one outage, as a row. All the limits on one
 * monitored flow form a group.
 *
 * @param entries the shift factors, by injection
 * @param isSoft whether the penalty is the flow's own
 */
public record FlowRow(
    RowKey key, Limit limit, Entries.Dense entries, double penalty, boolean isSoft) implements Row {
  static RowKey key(int monitored, int outage, int sign) {
    return new RowKey(monitored, 2 * (outage + 1) + (sign > 0 ? 1 : 0));
  }

  /** Returns the row of the same flow under another limit. */
  FlowRow at(double limitMw, double itsPenalty, boolean soft) {
    return limitMw == limit.limitMw() && itsPenalty == penalty && soft == isSoft
        ? this
        : new FlowRow(key, limit.at(limitMw), entries, itsPenalty, soft);
  }

  @Override
  public double limitMw() {
    return limit.limitMw();
  }

  @Override
  public double excessMw(double[] valuesMw, Flows flows) {
    return limit.excessMw(flows);
  }

  @Override
  public void addToBusPrices(
      double shadowPrice, int branches, SortedMap<Integer, Double> priceByBranch) {
    limit.addBranchWeights(limit.sign() * shadowPrice, branches, priceByBranch);
  }

  @Override
  public LimitFlow describe(Topology topology, double[] valuesMw, Flows flows, double shadowPrice) {
    return topology.describe(limit.loading(flows), shadowPrice);
  }
}
