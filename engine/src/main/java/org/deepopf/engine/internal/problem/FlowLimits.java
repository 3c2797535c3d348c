package org.deepopf.engine.internal.problem;

import java.util.Arrays;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Finding;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.deepopf.engine.internal.rows.Separator;
import org.deepopf.engine.internal.screening.Loading;
import org.deepopf.engine.internal.screening.Screening;

/** The rows on the monitored flows after every contingency, which the N-1 check separates. */
record FlowLimits(TopologyModel topologyModel, Adequacy adequacy) implements Separator {
  @Override
  public Check check(double[] valuesMw, Flows flows, boolean hasty, Scratch scratch) {
    Screening found =
        hasty
            ? topologyModel.topology().checkHastily(flows, Check.NEARLY_BINDING, scratch)
            : topologyModel.topology().check(flows, Check.NEARLY_BINDING, scratch);
    Finding[] near = new Finding[found.loaded().size()];
    for (int i = 0; i < near.length; i++) {
      near[i] = new Loaded(this, found.loaded().get(i));
    }
    return new Check(found.worstLoading(), Arrays.asList(near), found.complete());
  }

  private record Loaded(FlowLimits limits, Loading loading) implements Finding {
    @Override
    public RowKey key() {
      return FlowRow.key(loading.monitored(), loading.outage(), loading.sign());
    }

    @Override
    public double penalty() {
      return limits.topologyModel.penalty(loading.monitored());
    }

    @Override
    public boolean isSoft() {
      return limits.topologyModel.isSoft(loading.monitored());
    }

    @Override
    public double excessMw() {
      return loading.excessMw();
    }

    @Override
    public double fraction() {
      return loading.fraction();
    }

    @Override
    public boolean enforced() {
      return limits.adequacy.enforces(limits.topologyModel.topology(), loading.monitored());
    }

    @Override
    public Row row() {
      return limits.topologyModel.row(loading.monitored(), loading.outage(), loading.sign());
    }

    @Override
    public LimitFlow describe() {
      return limits.topologyModel.topology().describe(loading, 0);
    }
  }
}
