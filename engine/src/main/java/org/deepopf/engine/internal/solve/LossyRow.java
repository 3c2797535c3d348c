package org.deepopf.engine.internal.solve;

import java.util.SortedMap;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.rows.Entries;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.deepopf.engine.internal.screening.Topology;

/**
 * A limit whose entries include what each injection does to it through the losses. Where that is
 * most of what any unit can do, as on a feeder, the plain row's price would jump between 0 and the
 * penalty in every round.
 *
 * @param byBus what each $/MWh of its shadow price adds to the prices through the losses
 */
record LossyRow(FlowRow plain, double[] byBus, Entries entries) implements Row {

  static LossyRow of(FlowRow plain, double[] byBus, Wiring wiring) {
    double[] entries = plain.entries().values().clone();
    Vectors.addScaled(entries, -1, wiring.atInjections(byBus), entries.length);
    return new LossyRow(plain, byBus, Entries.dense(0, entries));
  }

  /** Returns a row as the problem has it. */
  static Row plain(Row row) {
    return row instanceof LossyRow it ? it.plain : row;
  }

  @Override
  public RowKey key() {
    return plain.key();
  }

  @Override
  public double penalty() {
    return plain.penalty();
  }

  @Override
  public boolean isSoft() {
    return plain.isSoft();
  }

  @Override
  public double limitMw() {
    return plain.limitMw();
  }

  @Override
  public double excessMw(double[] valuesMw, Flows flows) {
    return plain.excessMw(valuesMw, flows);
  }

  @Override
  public void addToBusPrices(
      double shadowPrice, int branches, SortedMap<Integer, Double> priceByBranch) {
    plain.addToBusPrices(shadowPrice, branches, priceByBranch);
  }

  @Override
  public LimitFlow describe(Topology topology, double[] valuesMw, Flows flows, double shadowPrice) {
    return plain.describe(topology, valuesMw, flows, shadowPrice);
  }
}
