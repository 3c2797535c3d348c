package org.deepopf.lab.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.rows.Check;
import org.deepopf.engine.internal.rows.Enforcement;
import org.deepopf.engine.internal.rows.KeyedRows;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.screening.Limit;
import org.deepopf.engine.internal.solve.Multipliers;
import org.deepopf.engine.internal.solve.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The warm solver's rows: the balances and the units' headroom, and then the limits that have bound
 * lately.
 */
final class KeptRows {
  final List<LinearRow> all = new ArrayList<>();

  private final LinearProgram program;
  private final Formulation form;
  private final Blocks blocks;

  /** The number of rows before the limits. */
  private final int own;

  private final KeyedRows known = new KeyedRows(this::append);
  private TopologyModel topologyModel;
  private int snapshot;

  KeptRows(LinearProgram program, Blocks blocks, TopologyModel topologyModel, Formulation form) {
    this.program = program;
    this.topologyModel = topologyModel;
    this.form = form;
    this.blocks = blocks;
    all.addAll(blocks.ownRows());
    own = all.size();
    program.add(all);
  }

  /** Takes over the limits of other blocks. */
  void inherit(KeptRows other) {
    addAll(
        other.all.stream()
            .skip(other.own)
            .map(it -> other.counterpart(Objects.requireNonNull(it.limit), topologyModel))
            .filter(Objects::nonNull)
            .toList());
  }

  /**
   * Begins a snapshot. Idle rows go in batches, since each deletion costs HiGHS its factors. Rows
   * that another topology or pick-up has changed are replaced, as are those of constraints.
   */
  void moveTo(TopologyModel next) {
    boolean sweep =
        ++snapshot % Math.max(1, form.rowLife() / 2) == 0
            || next.topology().outages() != topologyModel.topology().outages();
    if (!sweep && next == topologyModel) {
      return;
    }
    List<LinearRow> old = List.copyOf(all);
    IntStream.Builder deleted = IntStream.builder();
    List<FlowRow> replacements = new ArrayList<>();
    all.subList(own, all.size()).clear();

    for (int r = own; r < old.size(); r++) {
      FlowRow was = Objects.requireNonNull(old.get(r).limit);
      FlowRow now =
          sweep && snapshot - old.get(r).lastBound > form.rowLife() ? null : counterpart(was, next);
      if (now != null && now.entries().values() == was.entries().values()) {
        old.get(r).limit = now;
        program.reprice(now);
        all.add(old.get(r));

      } else {
        deleted.add(r);
        known.remove(was.key());
        Stream.ofNullable(now).forEach(replacements::add);
      }
    }
    program.delete(deleted.build().toArray());
    topologyModel = next;
    addAll(replacements);
  }

  private @Nullable FlowRow counterpart(FlowRow row, TopologyModel next) {
    return next == topologyModel ? row : next.rowLike(topologyModel, row);
  }

  /** Adds broken limits that are not known yet. Returns whether there were any. */
  boolean extend(Check check) {
    int before = all.size();
    int added = known.addBroken(check);
    program.add(all.subList(before, all.size()));
    return added > 0;
  }

  private void addAll(List<FlowRow> limits) {
    int before = all.size();
    limits.forEach(known::add);
    program.add(all.subList(before, all.size()));
  }

  /** Takes a limit on a monitored flow, the only kind that can be carried to another topology. */
  private void append(Row limit) {
    LinearRow row = LinearRow.of((FlowRow) limit, blocks, form.leastFactor());
    row.lastBound = snapshot - form.rowLife() / 2;
    all.add(row);
  }

  /**
   * Sets the bounds from a dispatch's flows, so that a missing factor counts only for moves from
   * there.
   */
  void measure(IntervalProblem problem, double[] valuesMw, Flows flows) {
    double[] fillMw = blocks.fillMw(valuesMw);
    blocks.bound(all.subList(0, own), problem);
    for (LinearRow row : all.subList(own, all.size())) {
      Limit limit = Objects.requireNonNull(row.limit).limit();
      row.boundMw =
          problem.enforces(limit.monitored())
              ? row.times(fillMw) - limit.excessMw(flows)
              : Double.POSITIVE_INFINITY;
    }
    program.bound(all, new double[0]);
  }

  /** Notes which limits bind in an answer. */
  void note(LinearProgram.Vertex answer) {
    for (int r = own; r < all.size(); r++) {
      if (answer.duals()[r] != 0) {
        all.get(r).lastBound = snapshot;
      }
    }
  }

  /** Returns the gap that an answer's prices prove for its checked dispatch. */
  Solution prove(IntervalProblem problem, OperatingPoint point, double[] duals, boolean hard) {
    Multipliers.Builder prices = new Multipliers.Builder();
    for (int r = own; r < duals.length; r++) {
      prices.add(Objects.requireNonNull(all.get(r).limit), -duals[r]);
    }
    Enforcement limits = hard ? Enforcement.HARD : Enforcement.SOFT;
    return Solution.of(
        problem,
        point,
        prices.build(topologyModel, limits),
        Arrays.copyOf(duals, problem.fillMw().length),
        limits);
  }
}
