package org.deepopf.lab.internal.baselines;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.lab.internal.baselines.LinearProgram.Vertex;
import org.jspecify.annotations.Nullable;

/** The rounds of the warm solver, for snapshots that fit the same blocks. */
final class WarmProgram implements AutoCloseable {
  private static final int MOST_ROUNDS = 100;

  private final Formulation form;
  private final Scratch scratch;
  private final LinearProgram program;
  private final KeptRows rows;
  private final Blocks blocks;
  private double[] valuesMw;

  /** The last answer that needed a polish, if the secants are to lie around it. */
  private @Nullable Vertex centre;

  /** Whether the last snapshot needed new rows, so that a check should come before a polish. */
  private boolean growing = true;

  /** Takes the program that this one replaces, if any, and keeps its limits. */
  WarmProgram(IntervalProblem problem, Formulation form, @Nullable WarmProgram earlier) {
    this.form = form;
    TopologyModel topologyModel = problem.topologyModel();
    scratch = new Scratch(topologyModel.network().wiring());
    blocks = new Blocks(problem.offers(), earlier == null ? null : earlier.blocks);
    program =
        new LinearProgram(
            blocks, IntStream.range(0, blocks.count()).toArray(), form.pieces(), form.devex());
    rows = new KeptRows(program, blocks, topologyModel, form);
    valuesMw = problem.offers().minMw();
    if (earlier != null) {
      rows.inherit(earlier.rows);
    }
  }

  boolean fits(IntervalProblem problem) {
    return blocks.fit(problem.offers());
  }

  /** Returns the time that HiGHS's runs took in the last solve. */
  long highsNanos() {
    return program.nanos;
  }

  /** Returns a solution within the gap, or null if HiGHS gave up. */
  @Nullable Solution solve(IntervalProblem problem, double maxGap, boolean softLimits) {
    program.nanos = 0;
    blocks.take(problem.offers());
    if (centre == null) {
      program.columns.layEvenly();
    } else {
      double reach = form.span() * Math.max(1, Math.abs(centre.duals()[0]));
      program.columns.layAround(centre.fillMw(), j -> reach);
    }
    rows.moveTo(problem.topologyModel());
    double[] lastMw = Arrays.copyOf(valuesMw, problem.offers().minMw().length);
    problem.offers().clamp(lastMw);
    rows.measure(problem, lastMw, problem.flows(lastMw, scratch));
    Solution soft = rounds(problem, maxGap, false);
    if (soft == null
        || softLimits
        || soft.point().holds()
        || soft.multipliers().provesOverload(problem, soft.point())) {
      return soft;
    }

    Solution hard = rounds(problem, maxGap, true);
    return hard == null ? soft : hard;
  }

  private @Nullable Solution rounds(IntervalProblem problem, double maxGap, boolean hard) {
    boolean secants = form.pieces() > 0 && Vectors.largest(blocks.curvature, blocks.count()) > 0;
    boolean checkFirst = growing;
    growing = false;
    program.setHard(hard);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Vertex answer = program.solve(new double[blocks.count()]);
      if (answer != null && secants && !checkFirst) {
        rows.note(answer);
        answer = polish(problem, answer, maxGap, hard);
      }
      if (answer == null) {
        return null;
      }
      rows.note(answer);
      valuesMw = blocks.valuesMw(problem.offers(), answer.fillMw());
      IntervalProblem.Draft draft = problem.draft(valuesMw, false, scratch);
      boolean grown = rows.extend(draft.enforced());
      if (!grown) {
        OperatingPoint point = problem.complete(draft, scratch);
        grown = !draft.all().complete() && rows.extend(point.enforced());
        // An overload that HiGHS did not mean comes from a factor that was left out.
        if (!grown && (point.holds() || (!hard && answer.overloadCost() > 0))) {
          Solution solution = rows.prove(problem, point, answer.duals(), hard);
          if (solution.gap() <= maxGap) {
            return solution;
          }
        }
      }
      growing |= grown;
      checkFirst &= grown;
      rows.measure(problem, valuesMw, draft.flows());
    }
    return null;
  }

  private @Nullable Vertex polish(
      IntervalProblem problem, Vertex coarse, double maxGap, boolean hard) {
    Polish polish = new Polish(problem, blocks, rows.all);
    if (polish.isClose(coarse, maxGap)) {
      return coarse;
    }
    Vertex answer = polish.improve(coarse, form, hard, maxGap);
    program.nanos += polish.nanos;
    centre = form.span() > 0 ? answer : null;
    return answer;
  }

  @Override
  public void close() {
    program.close();
  }
}
