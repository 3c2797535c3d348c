package org.deepopf.engine.internal.dispatch;

import java.util.List;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.Solver;
import org.deepopf.engine.internal.solve.WarmStart;
import org.jspecify.annotations.Nullable;

/** One topology's problem, and its warm start once something has asked for it. */
final class Prepared {
  private final Problem problem;
  private final Once<WarmStart> warmStart;

  /** The topology under the case's own ranges and limits. */
  private final Prepared usual;

  private volatile @Nullable PricedLimits priced;

  Prepared(Problem problem) {
    this.problem = problem;
    usual = this;
    warmStart =
        new Once<>(
            () ->
                new Solver(new Scratch(problem.network().wiring()))
                    .warmStart(problem)
                    .under(problem));
  }

  private Prepared(Problem problem, Prepared other) {
    this.problem = problem;
    usual = other.usual;
    warmStart = new Once<>(() -> other.warmStart().under(problem));
  }

  /**
   * Returns the same for a problem with another pick-up or other limits. Its warm start is not
   * solved again.
   */
  Prepared under(Problem other) {
    return other == problem ? this : new Prepared(other, this);
  }

  Problem problem() {
    return problem;
  }

  WarmStart warmStart() {
    return warmStart.get();
  }

  /** Returns some limits as this topology has them. The last list that was asked for is kept. */
  @SuppressWarnings(
      "ReferenceEquality") // A model has one list, and comparing its entries would take longer.
  PricedLimits priced(List<KnownLimit> known) {
    PricedLimits kept = usual.priced;
    if (kept == null || kept.known != known) {
      kept = new PricedLimits(known, usual.problem);
      usual.priced = kept;
    }
    return kept;
  }
}
