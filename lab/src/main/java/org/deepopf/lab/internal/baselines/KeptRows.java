package org.deepopf.lab.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Outages;
import org.deepopf.engine.internal.network.Screening;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.solve.Multipliers;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.engine.internal.solve.Violations;
import org.jspecify.annotations.Nullable;

/**
 * The warm solver's rows: a balance for each island, and then the limits that have bound lately.
 */
final class KeptRows {
  final List<LinearRow> all = new ArrayList<>();

  private final LinearProgram program;
  private final Formulation form;
  private final int islands;
  private final Set<Long> present = new HashSet<>();
  private Problem problem;
  private int snapshot;

  KeptRows(LinearProgram program, Problem problem, Formulation form) {
    this.program = program;
    this.problem = problem;
    this.form = form;
    islands = problem.network().islands().count();
    for (int island = 0; island < islands; island++) {
      int wanted = island;
      all.add(
          new LinearRow(
              null,
              Arrays.stream(problem.segments().island())
                  .mapToDouble(it -> it == wanted ? 1 : 0)
                  .toArray()));
    }
    program.add(all);
  }

  boolean fit(Problem next) {
    return next.segments().equals(problem.segments())
        && next.network().islands().count() == islands;
  }

  /**
   * Begins a snapshot. Idle rows go in batches, since each deletion costs HiGHS its factors. Rows
   * that another topology or pick-up has changed are replaced.
   */
  void moveTo(Problem next) {
    if (++snapshot % Math.max(1, form.rowLife() / 2) != 0 && next == problem) {
      return;
    }
    List<LinearRow> old = List.copyOf(all);
    IntStream.Builder deleted = IntStream.builder();
    List<Row> replacements = new ArrayList<>();
    all.subList(islands, all.size()).clear();
    present.clear();
    for (int r = islands; r < old.size(); r++) {
      Row was = Objects.requireNonNull(old.get(r).limit);
      Row now = snapshot - old.get(r).lastBound > form.rowLife() ? null : counterpart(was, next);
      if (now != null && now.perSegment() == was.perSegment()) {
        all.add(old.get(r));
        present.add(now.key());
      } else {
        deleted.add(r);
        Stream.ofNullable(now).forEach(replacements::add);
      }
    }
    program.delete(deleted.build().toArray());
    problem = next;
    add(replacements);
  }

  private @Nullable Row counterpart(Row row, Problem next) {
    if (next == problem) {
      return row;
    }
    Limit limit = row.limit();
    int outage =
        next.topology()
            .outages()
            .numberOfAsked(problem.topology().outages().placeOf(limit.outage()));
    boolean checked =
        (outage == Outages.INTACT) == (limit.outage() == Outages.INTACT)
            && next.topology().checks(outage);
    return checked && Double.isFinite(next.topology().limitMw(limit.branch(), outage))
        ? next.row(limit.branch(), outage, limit.sign())
        : null;
  }

  /** Adds broken limits that are not known yet. Returns whether there were any. */
  boolean learn(Screening screening) {
    List<Loading> fresh =
        Violations.unknown(screening, present.size(), it -> present.contains(Row.key(it)));
    add(fresh.stream().map(problem::row).toList());
    return !fresh.isEmpty();
  }

  private void add(List<Row> limits) {
    int known = all.size();
    for (Row limit : limits) {
      LinearRow row = new LinearRow(limit, limit.perSegment().clone());
      for (int j = 0; j < row.entries.length; j++) {
        row.entries[j] = Math.abs(row.entries[j]) < form.leastFactor() ? 0 : row.entries[j];
      }
      row.lastBound = snapshot - form.rowLife() / 2;
      all.add(row);
      present.add(limit.key());
    }
    program.add(all.subList(known, all.size()));
  }

  /**
   * Sets the bounds from a dispatch's flows, so that a missing factor counts only for moves from
   * there.
   */
  void measure(Conditions conditions, Flows flows) {
    double[] fillMw = new double[problem.segments().count()];
    Arrays.setAll(fillMw, j -> conditions.offers().fillMw(j, flows.generationMw()));
    for (int r = 0; r < all.size(); r++) {
      LinearRow row = all.get(r);
      if (row.limit == null) {
        row.boundMw = conditions.fillMw()[r];
      } else {
        Limit limit = row.limit.limit();
        row.boundMw =
            conditions.enforces(limit.branch())
                ? Vectors.dot(row.entries, fillMw, fillMw.length) - limit.excessMw(flows)
                : Double.POSITIVE_INFINITY;
      }
    }
    program.bound(all, new double[0]);
  }

  /** Notes which limits bind in an answer. */
  void note(LinearProgram.Vertex answer) {
    for (int r = islands; r < all.size(); r++) {
      if (answer.duals()[r] != 0) {
        all.get(r).lastBound = snapshot;
      }
    }
  }

  /** Returns the gap that an answer's prices prove for its checked dispatch. */
  Solution prove(Conditions conditions, OperatingPoint point, double[] duals, boolean hard) {
    Multipliers.Builder prices = new Multipliers.Builder();
    for (int r = islands; r < duals.length; r++) {
      prices.add(Objects.requireNonNull(all.get(r).limit), -duals[r]);
    }
    double penalty = problem.overloadPenalty();
    return Solution.of(
        conditions,
        point,
        prices.build(problem, hard ? Double.POSITIVE_INFINITY : penalty),
        Arrays.copyOf(duals, islands),
        penalty);
  }
}
