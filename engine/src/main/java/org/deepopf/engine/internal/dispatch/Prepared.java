package org.deepopf.engine.internal.dispatch;

import java.util.function.Supplier;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Anchor;
import org.deepopf.engine.internal.solve.Refiner;
import org.jspecify.annotations.Nullable;

/** One topology's problem, and its anchor once something has asked for it. */
final class Prepared {
  private final Problem problem;
  private final Supplier<Anchor> source;
  private volatile @Nullable Anchor anchor;

  Prepared(Problem problem) {
    this(
        problem,
        () -> new Refiner(problem, new Scratch(problem.network().wiring())).anchor(problem));
  }

  private Prepared(Problem problem, Supplier<Anchor> source) {
    this.problem = problem;
    this.source = source;
  }

  /** Returns the same for a problem with another pick-up. Its anchor is not solved again. */
  Prepared under(Problem other) {
    return other == problem ? this : new Prepared(other, this::anchor);
  }

  Problem problem() {
    return problem;
  }

  Anchor anchor() {
    Anchor known = anchor;
    return known != null ? known : findAnchor();
  }

  private synchronized Anchor findAnchor() {
    Anchor known = anchor;
    if (known == null) {
      known = source.get().under(problem);
      anchor = known;
    }
    return known;
  }
}
