package org.deepopf.engine.internal.dispatch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.internal.inference.OnnxModel;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.EconomicDispatch;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.solve.PriceStart;

/**
 * The way from a snapshot to predicted prices, as {@link PriceModel} describes it, for one thread.
 * Whatever the network says is first made fit for the solver.
 */
final class PricePredictor implements AutoCloseable {
  /** A price this close to the penalty is the penalty, which single precision may not hold. */
  private static final double AT_PENALTY = 1 - 1e-6;

  private final PriceModel model;
  private final OnnxModel.Binding binding;
  private final float[] outputs;

  PricePredictor(PriceModel model, OnnxModel onnx) {
    this.model = model;
    binding = onnx.bind();
    outputs = new float[onnx.outputs()];
  }

  /** Returns the start. It knows the limits that the network watches or the merit order breaks. */
  PriceStart predict(
      Prepared prepared, Conditions conditions, EconomicDispatch market, Scratch scratch) {
    PricedLimits limits = prepared.priced(model.limits());
    MeritState state = MeritState.of(limits, conditions, market, scratch);
    binding.predict(state.inputs(), outputs);
    Problem problem = conditions.problem();
    List<Row> rows = new ArrayList<>();
    double[] prices = new double[state.present().length];
    for (int k = 0; k < prices.length; k++) {
      if (state.present()[k] && (!(outputs[k] < 0) || state.inputs()[k] > 1)) {
        prices[rows.size()] = within(outputs[k], 0, problem.overloadPenalty());
        rows.add(limits.row(k, problem));
      }
    }
    cap(rows, prices, problem.overloadPenalty());
    return new PriceStart(
        rows, prices, balancePrices(conditions, state), state.order().valuesMw(), state.flows());
  }

  /** Returns whether every output of the last prediction was a number. */
  boolean wasFinite() {
    boolean finite = true;
    for (float output : outputs) {
      finite &= Float.isFinite(output);
    }
    return finite;
  }

  private double[] balancePrices(Conditions conditions, MeritState state) {
    double[] prices = state.order().balancePrices();
    int first = model.limits().size();
    int main = conditions.mainIsland();
    if (main >= 0) {
      double most = conditions.problem().overloadPenalty();
      prices[main] += within(outputs[first], -most, most);
    }
    int islands = conditions.offers().variables().islands();
    for (int z = 0; z < prices.length - islands; z++) {
      prices[islands + z] =
          within(outputs[first + 1 + z], 0, conditions.offers().reserves().penalty());
    }
    return prices;
  }

  private static double within(float output, double least, double most) {
    return Float.isFinite(output) ? Vectors.clamp(output, least, most) : 0;
  }

  /** Keeps the sum of each branch's prices within the penalty. */
  private static void cap(List<Row> rows, double[] prices, double penalty) {
    if (Vectors.sum(prices, rows.size()) < AT_PENALTY * penalty) {
      return;
    }
    Map<Integer, Double> spent = new HashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      if (prices[r] > 0) {
        int branch = rows.get(r).limit().branch();
        double wanted = prices[r] < AT_PENALTY * penalty ? prices[r] : penalty;
        prices[r] = Vectors.clamp(penalty - spent.getOrDefault(branch, 0.0), 0, wanted);
        spent.merge(branch, prices[r], Double::sum);
      }
    }
  }

  @Override
  public void close() {
    binding.close();
  }
}
