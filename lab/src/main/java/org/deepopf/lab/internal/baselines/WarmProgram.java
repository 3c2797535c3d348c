package org.deepopf.lab.internal.baselines;

import java.util.stream.IntStream;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Solution;
import org.deepopf.lab.internal.baselines.LinearProgram.Vertex;
import org.jspecify.annotations.Nullable;

/** The rounds of the warm solver, for snapshots that have the same segments and islands. */
final class WarmProgram implements AutoCloseable {
  private static final int MOST_ROUNDS = 100;

  private final Formulation form;
  private final Scratch scratch;
  private final LinearProgram program;
  private final KeptRows rows;
  private final boolean secants;
  private double[] generationMw;

  /** The last answer that needed a polish, if the secants are to lie around it. */
  private @Nullable Vertex centre;

  /** Whether the last snapshot needed new rows, so that a check should come before a polish. */
  private boolean learning = true;

  WarmProgram(Problem problem, Formulation form) {
    this.form = form;
    scratch = new Scratch(problem.network().wiring());
    int count = problem.segments().count();
    program =
        new LinearProgram(
            problem, IntStream.range(0, count).toArray(), form.pieces(), form.devex());
    rows = new KeptRows(program, problem, form);
    secants = form.pieces() > 0 && Vectors.largest(problem.segments().curvature(), count) > 0;
    generationMw = problem.offers().minMw();
  }

  boolean fits(Problem problem) {
    return rows.fit(problem);
  }

  /** Returns the time that HiGHS's runs took in the last solve. */
  long highsNanos() {
    return program.nanos;
  }

  /** Returns a solution within the gap, or null if HiGHS gave up. */
  @Nullable Solution solve(Conditions conditions, double maxGap) {
    program.nanos = 0;
    if (centre == null) {
      program.columns.layEvenly(conditions.offers());
    } else {
      double reach = form.span() * Math.max(1, Math.abs(centre.duals()[0]));
      program.columns.layAround(conditions.offers(), centre.fillMw(), j -> reach);
    }
    rows.moveTo(conditions.problem());
    double[] lastMw = generationMw.clone();
    conditions.offers().clampOutputs(lastMw);
    rows.measure(conditions, conditions.flows(lastMw, scratch));
    Solution soft = rounds(conditions, maxGap, false);
    if (soft == null
        || soft.point().secure()
        || soft.multipliers().provesOverload(conditions, soft.point())) {
      return soft;
    }

    Solution hard = rounds(conditions, maxGap, true);
    return hard == null ? soft : hard;
  }

  private @Nullable Solution rounds(Conditions conditions, double maxGap, boolean hard) {
    boolean checkFirst = learning;
    learning = false;
    program.setHard(hard);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Vertex answer = program.solve(new double[conditions.offers().slope().length]);
      if (answer != null && secants && !checkFirst) {
        rows.note(answer);
        answer = polish(conditions, answer, maxGap, hard);
      }
      if (answer == null) {
        return null;
      }
      rows.note(answer);
      generationMw = new double[generationMw.length];
      conditions.offers().outputs(answer.fillMw(), generationMw);

      Conditions.Draft draft = conditions.draft(generationMw, false, scratch);
      boolean learnt = rows.learn(draft.screening());
      if (!learnt) {
        OperatingPoint point = conditions.complete(draft, scratch);
        learnt = !draft.all().complete() && rows.learn(point.screening());
        // An overload that HiGHS did not mean comes from a factor that was left out.
        if (!learnt && (point.secure() || answer.overloadMw() > 0)) {
          Solution solution = rows.prove(conditions, point, answer.duals(), hard);
          if (solution.gap() <= maxGap) {
            return solution;
          }
        }
      }
      learning |= learnt;
      checkFirst &= learnt;
      rows.measure(conditions, draft.flows());
    }
    return null;
  }

  private @Nullable Vertex polish(
      Conditions conditions, Vertex coarse, double maxGap, boolean hard) {
    Polish polish = new Polish(conditions, rows.all);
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
