package org.deepopf.engine.internal.solve;

import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.jspecify.annotations.Nullable;

/**
 * What solving a topology's typical snapshot teaches about all the others: a working set to start
 * from, prices that bound their cost, and prices that may prove them overloaded. It depends on the
 * bundle and the topology alone, never on an earlier event, and is not changed once made.
 */
public final class WarmStart {
  private final @Nullable WorkingSet set;

  /** The offers whose fills the working set holds. */
  private final Offers offers;

  private final TopologyModel solved;
  private final Multipliers none;
  private final Multipliers typical;
  private final Multipliers overloadProof;

  /** A start that has learnt nothing. */
  WarmStart(TopologyModel topologyModel) {
    this(
        topologyModel.typical(),
        null,
        Multipliers.none(topologyModel),
        Multipliers.none(topologyModel));
  }

  WarmStart(
      IntervalProblem problem,
      @Nullable WorkingSet set,
      Multipliers typical,
      Multipliers overloadProof) {
    this.set = set;
    offers = problem.offers();
    solved = problem.topologyModel();
    none = Multipliers.none(solved);
    this.typical = typical;
    this.overloadProof = overloadProof;
  }

  private WarmStart(WarmStart other, TopologyModel topologyModel) {
    set = other.set;
    offers = other.offers;
    solved = other.solved;
    none = other.none;
    typical = other.typical.under(topologyModel);
    overloadProof = other.overloadProof.under(topologyModel);
  }

  /**
   * Returns this start with its prices on the rows of a topology that may have another pick-up or
   * other limits.
   */
  public WarmStart under(TopologyModel topologyModel) {
    return topologyModel == solved ? this : new WarmStart(this, topologyModel);
  }

  /** Returns a proven gap for an admissible point, trying no further once it is narrow enough. */
  public double gap(IntervalProblem problem, OperatingPoint point, double enough) {
    return gap(problem, point, point.objective(), enough);
  }

  /**
   * Returns the gap that a point would have if its overloads and its lack of reserve could be
   * removed for free.
   */
  public double costGap(IntervalProblem problem, OperatingPoint point, double enough) {
    return gap(problem, point, point.cost(), enough);
  }

  private double gap(
      IntervalProblem problem, OperatingPoint point, double objective, double enough) {
    double gap = Gap.between(objective, none.lowerBound(problem, point));
    if (gap > enough && typical.pricesAnything() && enforces(problem, typical)) {
      gap = Math.min(gap, Gap.between(objective, typical.lowerBound(problem, point)));
    }
    return gap;
  }

  /** Returns true only if no dispatch is secure. */
  public boolean provesOverload(IntervalProblem problem, OperatingPoint origin) {
    return enforces(problem, overloadProof) && overloadProof.provesOverload(problem, origin);
  }

  /**
   * Returns the working set, if a problem differs from the typical in its loads and its limits
   * alone.
   */
  @Nullable WorkingSet setFor(IntervalProblem problem) {
    return problem.offers() == offers ? set : null;
  }

  boolean hasLimitsOf(IntervalProblem problem) {
    return problem.topologyModel() == solved;
  }

  private static boolean enforces(IntervalProblem problem, Multipliers multipliers) {
    return problem.balanced()
        || multipliers.rows().stream()
            .allMatch(
                row -> !(row instanceof FlowRow it) || problem.enforces(it.limit().monitored()));
  }
}
