package org.deepopf.engine.internal.horizon;

import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_COST_RISE;
import static org.deepopf.engine.internal.numerics.Tolerances.PRICE_ROUNDING;
import static org.deepopf.engine.internal.numerics.Tolerances.TIED_PRICE;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.TieRule;
import org.deepopf.engine.internal.program.Pieces;
import org.deepopf.engine.internal.program.PricedPoint;
import org.deepopf.engine.internal.program.Program;
import org.deepopf.engine.internal.rows.Check;
import org.jspecify.annotations.Nullable;

/**
 * The rule for ties, over a horizon. At the optimum's prices, each variable is cut down to the
 * pieces on which it gains nothing and loses nothing. Every plan within those costs the same, and a
 * second solve finds the one with the least Σ hours · (value − from)² / span.
 */
final class TiedPlans {
  /**
   * Makes that sum's marginal costs about as large as prices, for which the tolerances are meant.
   */
  private static final double SCALE = 100;

  /**
   * What a megawatt through a store costs beside that, in the search for a plan that wastes none.
   */
  private static final double WASTE_PRICE = 100 * SCALE;

  private final Stages stages;
  private final Program program;

  // By variable, as many as there were at the optimum.
  private final Pieces[] whole;
  private final Pieces[] tied;

  private TiedPlans(Stages stages, Pieces[] whole, Pieces[] tied) {
    this.stages = stages;
    this.whole = whole;
    this.tied = tied;
    program = stages.program;
  }

  /** Returns null if the optimum is the only plan of its cost. */
  static @Nullable TiedPlans of(Stages stages, PricedPoint optimum) {
    double tolerance =
        TIED_PRICE + PRICE_ROUNDING * Arrays.stream(optimum.rowPrices()).map(Math::abs).sum();
    Pieces[] whole = new Pieces[stages.program.count()];
    Pieces[] tied = new Pieces[whole.length];
    boolean free = false;
    for (int j = 0; j < tied.length; j++) {
      double value = optimum.values()[j];
      whole[j] = stages.program.curve(j);
      tied[j] = tie(whole[j], value, optimum.prices()[j], tolerance);
      // Variables inside their pieces are basic, and the rows leave those no choice.
      free |= tied[j].count() > 0 && DoubleStream.of(whole[j].at()).anyMatch(it -> it == value);
    }
    return free ? new TiedPlans(stages, whole, tied) : null;
  }

  /** Puts the rule's problem in the program's place. A first interval that is secure stays so. */
  void pose(@Nullable Check secure) {
    for (int j = 0; j < tied.length; j++) {
      program.setCurve(j, tied[j]);
    }
    for (Stage stage : stages.all) {
      weigh(program, stage);
      stage.limits.close(stage.index == 0 ? secure : null);
    }
  }

  /** Turns that into the search for the plan that wastes least, and then moves least. */
  void avoidWaste() {
    new Ways(stages).charge(WASTE_PRICE);
  }

  /** Puts the costs back. Takes the overloads that the first interval may have, or null for any. */
  void restore(@Nullable Check allowed) {
    for (int j = 0; j < whole.length; j++) {
      program.setCurve(j, whole[j]);
    }
    stages.all.forEach(it -> it.limits.allow(it.index == 0 ? allowed : null));
  }

  private static Pieces tie(Pieces pieces, double value, double price, double tolerance) {
    double least = value;
    double most = value;
    double[] at = pieces.at();
    for (int k = 0; k < pieces.count(); k++) {
      if (Math.abs(pieces.slope()[k] + pieces.curvature() * at[k] - price) <= tolerance
          && pieces.curvature() * (at[k + 1] - at[k]) <= LEAST_COST_RISE) {
        least = Math.min(least, at[k]);
        most = Math.max(most, at[k + 1]);
      }
    }
    return pieces.count() == 0 ? pieces : Pieces.straight(least, most, 0);
  }

  private static void weigh(Program program, Stage stage) {
    IntervalProblem problem = stage.period.problem();
    var rule = new TieRule(problem.given().offers(), problem.dcLines());
    for (int v = 0; v < problem.offers().variables().reserves.end(); v++) {
      int j = program.at(stage.index, v);
      if (program.curve(j).count() > 0) {
        double curvature = 2 * SCALE * stage.weight / rule.spanMw(v);
        program.setCurve(j, program.curve(j).plus(-curvature * rule.fromMw(v), curvature));
      }
    }
  }
}
