package org.deepopf.lab.internal.baselines;

import java.util.HashMap;
import java.util.Map;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.HighsProgram;
import org.deepopf.engine.internal.solve.HighsProgram.Form;
import org.deepopf.engine.internal.solve.HighsSolver;
import org.deepopf.engine.internal.solve.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The baseline that an engineer would build: HiGHS kept alive from one snapshot to the next, with
 * its basis and the rows that have bound, learning others from our own check. For one thread, and
 * for snapshots of loads alone.
 */
public final class WarmSolver implements AutoCloseable {
  /** Tangents stop at this gap, which is the precision to which costs are compared. */
  public static final double GAP = 1e-6;

  private final Problem problem;
  private final Form form;
  private final Scratch scratch;
  private final Map<Form, HighsProgram> programs = new HashMap<>();

  /** Makes a solver that tries the given form first. */
  public WarmSolver(Problem problem, Form form) {
    this.problem = problem;
    this.form = form;
    scratch = new Scratch(problem.network().wiring());
  }

  /** Returns the least cost, with the penalty if nothing is secure, or NaN if HiGHS gave up. */
  public double solve(Conditions conditions) {
    Solution solution = null;
    if (conditions.offers() == problem.offers()) {
      solution = solve(conditions, form);
      if (solution == null && !form.soft()) {
        solution = solve(conditions, new Form(true, form.tangentLife()));
      }
    }
    if (solution == null) {
      solution = HighsSolver.solve(conditions, GAP, scratch);
    }
    return solution == null ? Double.NaN : solution.point().objective(problem.overloadPenalty());
  }

  private @Nullable Solution solve(Conditions conditions, Form posed) {
    HighsProgram program =
        programs.computeIfAbsent(posed, unused -> new HighsProgram(conditions, posed, scratch));
    program.moveTo(conditions);
    return program.solve(GAP);
  }

  @Override
  public void close() {
    programs.values().forEach(HighsProgram::close);
  }
}
