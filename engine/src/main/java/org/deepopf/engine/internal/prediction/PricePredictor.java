package org.deepopf.engine.internal.prediction;

import static org.deepopf.engine.internal.numerics.Tolerances.PREDICTED_PENALTY;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.deepopf.engine.internal.inference.OnnxModel;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.Block;
import org.deepopf.engine.internal.problem.EconomicDispatch;
import org.deepopf.engine.internal.problem.FlowRow;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.solve.FirstRound;
import org.deepopf.engine.internal.solve.PriceStart;
import org.deepopf.engine.internal.solve.Solver;
import org.deepopf.engine.internal.topologies.Prepared;
import org.deepopf.engine.internal.topologies.PricedLimits;

/**
 * The way from a snapshot to predicted prices, as {@link PriceModel} describes it, for one thread.
 * Whatever the network says is first made fit for the solver.
 */
public final class PricePredictor implements Predictor {

  private static final double AT_PENALTY = 1 - PREDICTED_PENALTY;

  private final PriceModel model;
  private final OnnxModel.Binding binding;
  private final float[] outputs;
  private final EconomicDispatch market = new EconomicDispatch();
  private final Scratch scratch;
  private final Solver solver;
  private final OptionalDouble maxGap;

  /** Takes the gap to prove. With none, the units' answer to the prices is the dispatch. */
  public PricePredictor(
      PriceModel model, OnnxModel onnx, Solver solver, OptionalDouble maxGap, Scratch scratch) {
    this.solver = solver;
    this.maxGap = maxGap;
    this.scratch = scratch;
    this.model = model;
    binding = onnx.bind();
    outputs = new float[onnx.outputs()];
  }

  @Override
  public Guess predict(ReadSnapshot read) {
    IntervalProblem problem = read.problem();
    PriceStart start = start(read.prepared(), problem);
    if (maxGap.isEmpty()) {
      OperatingPoint point = problem.evaluate(start.response(problem, market), scratch);
      return Guess.of(problem, point, wasFinite(), null);
    }
    FirstRound attempt = solver.attempt(problem, start, maxGap.getAsDouble());
    return Guess.of(problem, attempt.point(), wasFinite(), attempt);
  }

  /** Returns the start. It knows the limits that the network watches or the merit order breaks. */
  public PriceStart start(Prepared prepared, IntervalProblem problem) {
    PricedLimits limits = prepared.priced(model.limits());
    MeritState state = MeritState.of(limits, problem, market, scratch);
    binding.predict(state.inputs(), outputs);
    TopologyModel topologyModel = problem.topologyModel();
    List<FlowRow> rows = new ArrayList<>();
    double[] prices = new double[state.present().length];
    double leastPenalty = Double.POSITIVE_INFINITY;
    for (int k = 0; k < prices.length; k++) {
      if (state.present()[k] && (!(outputs[k] < 0) || state.inputs()[k] > 1)) {
        FlowRow row = limits.row(k, topologyModel);
        prices[rows.size()] = within(outputs[k], 0, row.penalty());
        leastPenalty = Math.min(leastPenalty, row.penalty());
        rows.add(row);
      }
    }
    if (Vectors.sum(prices, rows.size()) >= AT_PENALTY * leastPenalty) {
      cap(rows, prices);
    }
    return new PriceStart(
        rows, prices, balancePrices(problem, state), state.order().valuesMw(), state.flows());
  }

  /** Returns whether every output of the last prediction was a number. */
  private boolean wasFinite() {
    boolean finite = true;
    for (float output : outputs) {
      finite &= Float.isFinite(output);
    }
    return finite;
  }

  private double[] balancePrices(IntervalProblem problem, MeritState state) {
    double[] prices = state.order().balancePrices();
    int first = model.limits().size();
    int main = problem.mainIsland();
    if (main >= 0) {
      double most = problem.topologyModel().overloadPenalty();
      prices[main] += within(outputs[first], -most, most);
    }
    Block zones = problem.offers().variables().zoneBalances;
    for (int z = 0; z < zones.count(); z++) {
      prices[zones.at(z)] =
          within(outputs[first + 1 + z], 0, problem.offers().reserves().penalty());
    }
    return prices;
  }

  private static double within(float output, double least, double most) {
    return Float.isFinite(output) ? Vectors.clamp(output, least, most) : 0;
  }

  /** Keeps the sum of each branch's prices within its penalty. */
  private static void cap(List<FlowRow> rows, double[] prices) {
    Map<Integer, Double> spent = new HashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      if (prices[r] > 0) {
        int branch = rows.get(r).limit().monitored();
        double penalty = rows.get(r).penalty();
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
