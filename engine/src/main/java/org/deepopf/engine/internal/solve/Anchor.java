package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.jspecify.annotations.Nullable;

/**
 * What solving a topology's typical snapshot teaches about all the others: a basis to start from,
 * prices that bound their cost, and prices that may prove them overloaded. It depends on the bundle
 * and the topology alone, never on an earlier event, and is not changed once made.
 */
public final class Anchor {
  final @Nullable Basis basis;
  final Iterate iterate;

  /** The problem whose rows the basis holds. */
  final Problem solved;

  private final Multipliers none;
  private final Multipliers typical;
  private final Multipliers overloadProof;

  /** An anchor that has learnt nothing. */
  public Anchor(Problem problem) {
    this(problem, null, Multipliers.none(problem), Multipliers.none(problem));
  }

  Anchor(Problem problem, @Nullable Basis basis, Multipliers typical, Multipliers overloadProof) {
    solved = problem;
    this.basis = basis;
    iterate = new Iterate();
    none = Multipliers.none(problem);
    this.typical = typical;
    this.overloadProof = overloadProof;
  }

  private Anchor(Anchor other, Problem problem) {
    solved = other.solved;
    basis = other.basis;
    iterate = other.iterate;
    none = other.none;
    typical = other.typical.under(problem);
    overloadProof = other.overloadProof.under(problem);
  }

  /** Returns this anchor with its prices on the rows of a problem that may have another pick-up. */
  public Anchor under(Problem problem) {
    return problem == solved ? this : new Anchor(this, problem);
  }

  /** Returns a proven gap for an admissible point, trying no further once it is narrow enough. */
  public double gap(Conditions conditions, OperatingPoint point, double enough) {
    return gap(conditions, point, point.objective(conditions.problem().overloadPenalty()), enough);
  }

  /** Returns the gap that a point would have if its overloads could be removed for free. */
  public double costGap(Conditions conditions, OperatingPoint point, double enough) {
    return gap(conditions, point, point.cost(), enough);
  }

  private double gap(Conditions conditions, OperatingPoint point, double objective, double enough) {
    double gap = Gap.between(objective, none.lowerBound(conditions, point));
    if (gap > enough && !typical.rows().isEmpty() && enforces(conditions, typical)) {
      gap = Math.min(gap, Gap.between(objective, typical.lowerBound(conditions, point)));
    }
    return gap;
  }

  /** Returns true only if no dispatch is secure. */
  public boolean provesOverload(Conditions conditions, OperatingPoint origin) {
    return enforces(conditions, overloadProof) && overloadProof.provesOverload(conditions, origin);
  }

  boolean overloaded() {
    return !overloadProof.rows().isEmpty();
  }

  /** Returns the basis, unless it holds limits that these conditions leave out. */
  @Nullable Basis basisFor(Conditions conditions) {
    if (basis != null && !conditions.balanced()) {
      for (int piece = 0; piece < basis.pieces.count(); piece++) {
        Row row = basis.pieces.row(piece);
        if (row != null && !conditions.enforces(row.limit().branch())) {
          return null;
        }
      }
    }
    return basis;
  }

  private static boolean enforces(Conditions conditions, Multipliers multipliers) {
    return conditions.balanced()
        || multipliers.rows().stream().allMatch(row -> conditions.enforces(row.limit().branch()));
  }
}
