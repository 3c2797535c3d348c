package org.deepopf.engine.internal.dispatch;

import java.util.function.Supplier;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Solver;
import org.deepopf.engine.internal.solve.WarmStart;

/** One topology's problem, and its warm start once something has asked for it. */
final class Prepared {
  private final Problem problem;
  private final Once<WarmStart> warmStart;

  Prepared(Problem problem) {
    this(problem, () -> new Solver(new Scratch(problem.network().wiring())).warmStart(problem));
  }

  private Prepared(Problem problem, Supplier<WarmStart> source) {
    this.problem = problem;
    warmStart = new Once<>(() -> source.get().under(problem));
  }

  /**
   * Returns the same for a problem with another pick-up or other limits. Its warm start is not
   * solved again.
   */
  Prepared under(Problem other) {
    return other == problem ? this : new Prepared(other, this::warmStart);
  }

  Problem problem() {
    return problem;
  }

  WarmStart warmStart() {
    return warmStart.get();
  }
}
