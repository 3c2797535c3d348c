package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Anchor;
import org.deepopf.engine.internal.solve.Refiner;
import org.jspecify.annotations.Nullable;

/** One topology's problem, and its anchor once something has asked for it. */
final class Prepared {
  private final Problem problem;
  private volatile @Nullable Anchor anchor;

  Prepared(Problem problem) {
    this.problem = problem;
  }

  Problem problem() {
    return problem;
  }

  Anchor anchor() {
    Anchor known = anchor;
    return known != null ? known : solveAnchor();
  }

  private synchronized Anchor solveAnchor() {
    Anchor known = anchor;
    if (known == null) {
      known = new Refiner(problem, new Scratch(problem.network().wiring())).anchor(problem);
      anchor = known;
    }
    return known;
  }
}
