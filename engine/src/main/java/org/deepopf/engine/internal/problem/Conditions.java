package org.deepopf.engine.internal.problem;

import static org.deepopf.engine.internal.network.Vectors.clamp;

import java.util.List;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Islands;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Screening;
import org.deepopf.engine.internal.network.UnitRanges;

/**
 * One snapshot's optimisation problem. In an island whose demand is out of its units' range, those
 * units are fixed at the nearer bound, and the branch limits are left out.
 *
 * @param demandMw by bus: load, shunt and DC lines
 * @param supplyMw by island: what its units must produce
 * @param fillMw by island: the same, above their minimum
 * @param imbalanceMw by island: demand minus supply, 0 where it can be balanced
 */
public record Conditions(
    Problem problem,
    double[] demandMw,
    Offers offers,
    double[] supplyMw,
    double[] fillMw,
    double[] imbalanceMw,
    boolean balanced) {

  /** Generation meets load if they differ by no more than this. */
  public static final double BALANCE_TOLERANCE_MW = 1e-6;

  /** A check lists the branches loaded above this: those that bind, or nearly do. */
  public static final double NEARLY_BINDING = 0.99;

  /** Takes a problem under the case's own ranges, and the offers of the snapshot. */
  public static Conditions of(Problem usual, double[] demandMw, Offers offered) {
    double[] supplyMw = usual.network().islands().sumOverBuses(demandMw);
    Offers offers = DeadIslands.stopUnits(usual, demandMw, supplyMw, offered);
    Problem problem = usual.under(offers);
    double[] imbalanceMw = new double[supplyMw.length];
    double[] fillMw = new double[supplyMw.length];
    boolean balanced = true;
    for (int island = 0; island < supplyMw.length; island++) {
      double wantedMw = supplyMw[island];
      supplyMw[island] = clamp(wantedMw, offers.islandMinMw(island), offers.islandMaxMw(island));
      if (Math.abs(wantedMw - supplyMw[island]) > BALANCE_TOLERANCE_MW) {
        imbalanceMw[island] = wantedMw - supplyMw[island];
        balanced = false;
      } else {
        fillMw[island] = supplyMw[island] - offers.islandMinMw(island);
      }
    }
    Offers usable = balanced ? offers : atNearerBound(problem, offers, imbalanceMw);
    return new Conditions(problem, demandMw, usable, supplyMw, fillMw, imbalanceMw, balanced);
  }

  private static Offers atNearerBound(Problem problem, Offers offers, double[] imbalanceMw) {
    double[] minMw = offers.minMw().clone();
    double[] maxMw = offers.maxMw().clone();
    for (int unit : offers.runningUnits()) {
      double shortMw = imbalanceMw[problem.network().islands().ofUnit(unit)];
      if (shortMw > 0) {
        minMw[unit] = maxMw[unit];
      } else if (shortMw < 0) {
        maxMw[unit] = minMw[unit];
      }
    }
    return problem.offersWith(new UnitRanges(offers.running(), minMw, maxMw));
  }

  /** Returns whether a branch's limits are part of the problem. */
  public boolean enforces(int branch) {
    return balanced || imbalanceMw[problem.network().islands().ofBranch(branch)] == 0;
  }

  /** Returns the angles and flows of a dispatch. */
  public Flows flows(double[] generationMw, Scratch scratch) {
    return problem.network().solve(demandMw, generationMw, scratch);
  }

  /** Rebuilds a dispatch's physics and checks it. */
  public OperatingPoint evaluate(double[] generationMw, Scratch scratch) {
    Flows flows = flows(generationMw, scratch);
    return point(flows, problem.topology().check(flows, NEARLY_BINDING, scratch));
  }

  private OperatingPoint point(Flows flows, Screening all) {
    double[] generationMw = flows.generationMw();
    return new OperatingPoint(
        flows, all, enforced(all), offers.cost(generationMw), admits(generationMw));
  }

  private Screening enforced(Screening all) {
    if (balanced) {
      return all;
    }
    List<Loading> loaded = all.loaded().stream().filter(it -> enforces(it.branch())).toList();
    return new Screening(all.worstLoading(), loaded, all.complete());
  }

  /** Returns whether every unit is in its range and every island gets its supply. */
  private boolean admits(double[] generationMw) {
    double[] minMw = offers.minMw();
    double[] maxMw = offers.maxMw();
    for (int unit = 0; unit < minMw.length; unit++) {
      if (!(generationMw[unit] >= minMw[unit] && generationMw[unit] <= maxMw[unit])) {
        return false;
      }
    }
    for (double shortMw : shortfallMw(generationMw)) {
      if (Math.abs(shortMw) > BALANCE_TOLERANCE_MW) {
        return false;
      }
    }
    return true;
  }

  /** Returns how much each island's units have yet to produce. */
  public double[] shortfallMw(double[] generationMw) {
    Islands islands = problem.network().islands();
    double[] shortMw = supplyMw.clone();
    // A run of one island's units is summed in a local, so that no step waits for a store.
    int[] units = offers.runningUnits();
    int at = 0;
    while (at < units.length) {
      int island = islands.ofUnit(units[at]);
      double leftMw = shortMw[island];
      while (at < units.length && islands.ofUnit(units[at]) == island) {
        leftMw -= generationMw[units[at++]];
      }
      shortMw[island] = leftMw;
    }
    return shortMw;
  }

  /**
   * Clamps each output to its range, then shares each island's imbalance among its units in
   * proportion to their headroom.
   */
  public void balance(double[] generationMw) {
    offers.clampOutputs(generationMw);
    Islands islands = problem.network().islands();
    double[] share = shortfallMw(generationMw);
    for (int island = 0; island < share.length; island++) {
      double shortMw = share[island];
      double boundMw = shortMw > 0 ? offers.islandMaxMw(island) : offers.islandMinMw(island);
      double headroomMw = Math.abs(boundMw - supplyMw[island] + shortMw);
      share[island] = headroomMw > 0 ? shortMw / headroomMw : 0;
    }
    double[] minMw = offers.minMw();
    double[] maxMw = offers.maxMw();
    for (int unit : offers.runningUnits()) {
      double part = share[islands.ofUnit(unit)];
      double mw = generationMw[unit];
      double headroomMw = part > 0 ? maxMw[unit] - mw : mw - minMw[unit];
      generationMw[unit] = clamp(mw + part * headroomMw, minMw[unit], maxMw[unit]);
    }
  }

  /**
   * Rebuilds the physics of a solver's outputs, and checks them hastily.
   *
   * @param precise whether the flows' last digits are worth a second solve
   */
  public Draft draft(double[] generationMw, boolean precise, Scratch scratch) {
    undoRounding(generationMw);
    Flows flows = flows(generationMw, scratch);
    if (precise) {
      problem.network().powerFlow().refine(demandMw, flows);
    }
    Screening all = problem.topology().checkHastily(flows, NEARLY_BINDING, scratch);
    return new Draft(flows, all, enforced(all));
  }

  /**
   * A dispatch with some of the limits that it breaks. That is enough for a solver to go on with.
   *
   * @param screening what was found, without the islands that cannot be balanced
   */
  public record Draft(Flows flows, Screening all, Screening screening) {}

  /** Completes the check of a draft, if it is not complete yet. */
  public OperatingPoint complete(Draft draft, Scratch scratch) {
    Flows flows = draft.flows();
    return point(
        flows,
        draft.all().complete()
            ? draft.all()
            : problem.topology().check(flows, NEARLY_BINDING, scratch));
  }

  /** Evaluates a solver's outputs. */
  public OperatingPoint evaluateSolved(double[] generationMw, Scratch scratch) {
    undoRounding(generationMw);
    return evaluate(generationMw, scratch);
  }

  /** Units at a bound stay there if they can. */
  private void undoRounding(double[] generationMw) {
    offers.clampOutputs(generationMw);
    for (double shortMw : shortfallMw(generationMw)) {
      if (Math.abs(shortMw) > 1e-9) {
        balance(generationMw);
        break;
      }
    }
  }
}
