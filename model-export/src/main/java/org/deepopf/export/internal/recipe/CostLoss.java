package org.deepopf.export.internal.recipe;

import java.util.Arrays;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.mlp.Loss;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;

/**
 * The default loss, which needs no label: the cost of the balanced prediction, plus for each branch
 * weight · max(worst loading − threshold, 0), in percent of a typical cost.
 */
final class CostLoss implements Loss {
  private final Objective objective;
  private final LimitRows rows;
  private final OutputMap outputMap;
  private final int[] branchStarts;
  private final Cost[] costs;
  private final double fixedCost;
  private final Balance.State[] states;
  private final float[] outputsMw;
  private final float[] loadings;
  private final float[] unitSlopes;

  CostLoss(Units units, Objective objective, OutputMap outputMap, int batchSize) {
    this.objective = objective;
    this.outputMap = outputMap;
    rows = objective.rows();
    branchStarts = rows.branchStarts();
    costs = units.generators().stream().map(Generator::cost).toArray(Cost[]::new);
    fixedCost = units.fixedCost();
    var balance = new Balance(units);
    states = new Balance.State[batchSize];
    Arrays.setAll(states, i -> balance.new State());
    outputsMw = new float[batchSize * costs.length];
    loadings = new float[batchSize * rows.size()];
    unitSlopes = new float[costs.length];
  }

  @Override
  public double evaluate(int[] samples, float[] outputs, float[] slopes) {
    predict(samples, outputs);
    double sum = 0;
    for (int i = 0; i < samples.length; i++) {
      double weight =
          100 * objective.sampleWeights()[samples[i]] / (objective.costScale() * samples.length);
      Balance.State state = states[i];
      for (int unit = 0; unit < costs.length; unit++) {
        unitSlopes[unit] = (float) costs[unit].marginalAt(state.outputMw[unit]);
      }
      sum += weight * (cost(i) + penalise(i));
      state.backward(unitSlopes);
      for (int unit = 0; unit < costs.length; unit++) {
        double alpha = state.alpha[unit];
        boolean clamped = alpha < 0 || alpha > 1;
        slopes[i * costs.length + unit] =
            clamped ? 0 : (float) (weight * unitSlopes[unit] * outputMap.slope(unit, alpha));
      }
    }
    return sum;
  }

  /** Balances a batch and finds its flows, for {@link #cost} and {@link #overloadMw}. */
  void predict(int[] samples, float[] outputs) {
    for (int i = 0; i < samples.length; i++) {
      Balance.State state = states[i];
      for (int unit = 0; unit < costs.length; unit++) {
        state.alpha[unit] = outputMap.alpha(unit, outputs[i * costs.length + unit]);
      }
      state.forward(objective.demandMw()[samples[i]]);
      for (int unit = 0; unit < costs.length; unit++) {
        outputsMw[i * costs.length + unit] = (float) state.outputMw[unit];
      }
    }
    rows.loadings(samples, outputsMw, loadings);
  }

  /** Returns the cost at a position in the batch, in $/h. */
  double cost(int position) {
    double sum = fixedCost;
    for (int unit = 0; unit < costs.length; unit++) {
      sum += costs[unit].at(states[position].outputMw[unit]);
    }
    return sum;
  }

  /** Returns the sum of each watched branch's worst overload, at a position in the batch. */
  double overloadMw(int position) {
    double sumMw = 0;
    for (int branch = 0; branch + 1 < branchStarts.length; branch++) {
      int row = worstRow(position, branch, 1);
      if (row >= 0) {
        sumMw += (loadings[position * rows.size() + row] - 1) * rows.rows().get(row).limitMw;
      }
    }
    return sumMw;
  }

  /** Returns the penalty, and adds its slopes to the units'. */
  private double penalise(int position) {
    double sum = 0;
    for (int branch = 0; branch + 1 < branchStarts.length; branch++) {
      int row = worstRow(position, branch, (float) objective.threshold());
      if (row >= 0) {
        double weight = objective.rowWeights()[row];
        sum += weight * (loadings[position * rows.size() + row] - objective.threshold());
        rows.addSlope(row, (float) weight, unitSlopes);
      }
    }
    return sum;
  }

  /** Returns a branch's most loaded row if it is above a loading, or else −1. */
  private int worstRow(int position, int branch, float above) {
    int start = position * rows.size();
    int worst = -1;
    float highest = above;
    for (int row = branchStarts[branch]; row < branchStarts[branch + 1]; row++) {
      if (loadings[start + row] > highest) {
        highest = loadings[start + row];
        worst = row;
      }
    }
    return worst;
  }
}
