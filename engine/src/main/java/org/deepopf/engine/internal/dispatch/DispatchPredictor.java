package org.deepopf.engine.internal.dispatch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.inference.OnnxModel;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.grid.Generator;

/** The way from loads to a predicted dispatch, as {@link Model} describes it. */
final class DispatchPredictor implements AutoCloseable {
  /** A load this close to the trained range is in it, since files round their numbers. */
  private static final double RANGE_SLACK_MW = 1e-3;

  private final OnnxModel onnx;
  private final Model.TrainedRange range;
  private final int[] inputBus;
  private final int[] otherBus;
  private final double[] otherLoadMw;
  private final int[] outputUnit;
  private final double[] minMw;
  private final double[] spanMw;
  private final int[] slackUnit;

  DispatchPredictor(Model model, Wiring wiring) {
    List<Generator> units = wiring.grid().generators();
    range = model.range();
    inputBus = Arrays.stream(model.inputBuses()).map(wiring::busAt).toArray();
    outputUnit = Arrays.stream(model.outputGenerators()).map(row -> row - 1).toArray();
    if (Arrays.stream(inputBus).anyMatch(bus -> bus < 0)
        || Arrays.stream(outputUnit).anyMatch(unit -> unit < 0 || unit >= units.size())) {
      throw new InputException("The model names a bus or unit that its grid lacks. Train again.");
    }
    otherBus =
        allBut(wiring.busCount(), inputBus)
            .filter(bus -> wiring.grid().buses().get(bus).inService())
            .toArray();
    otherLoadMw =
        Arrays.stream(otherBus)
            .mapToDouble(bus -> wiring.grid().buses().get(bus).loadMw())
            .toArray();
    minMw = Arrays.stream(outputUnit).mapToDouble(unit -> units.get(unit).minMw()).toArray();
    spanMw = Arrays.stream(outputUnit).mapToDouble(unit -> spanMw(units.get(unit))).toArray();
    boolean[] running = wiring.runningUnits();
    slackUnit =
        allBut(units.size(), outputUnit)
            .filter(unit -> running[unit] && spanMw(units.get(unit)) > 0)
            .toArray();
    onnx = new OnnxModel(model.onnx(), inputBus.length, outputUnit.length);
  }

  private static double spanMw(Generator unit) {
    return unit.maxMw() - unit.minMw();
  }

  private static IntStream allBut(int count, int[] excluded) {
    BitSet rest = new BitSet();
    rest.set(0, count);
    Arrays.stream(excluded).forEach(rest::clear);
    return rest.stream();
  }

  /** Returns whether training saw loads like these, given by bus. */
  boolean covers(double[] loadMw) {
    double totalMw = 0;
    boolean inside = true;
    for (int i = 0; i < inputBus.length; i++) {
      double mw = loadMw[inputBus[i]];
      inside &= mw >= range.minMw()[i] - RANGE_SLACK_MW && mw <= range.maxMw()[i] + RANGE_SLACK_MW;
      totalMw += mw;
    }
    for (int i = 0; i < otherBus.length; i++) {
      inside &= Math.abs(loadMw[otherBus[i]] - otherLoadMw[i]) <= RANGE_SLACK_MW;
    }
    return inside
        && totalMw >= range.minTotalMw() - RANGE_SLACK_MW
        && totalMw <= range.maxTotalMw() + RANGE_SLACK_MW;
  }

  /** Closes the balance of predicted outputs. A slack unit may end outside its range. */
  void balance(Conditions conditions, double[] generationMw) {
    if (slackUnit.length > 0) {
      conditions.offers().clamp(generationMw);
      double[] shortMw = conditions.shortfallMw(generationMw);
      for (int unit : slackUnit) {
        int island = conditions.problem().network().islands().ofUnit(unit);
        if (conditions.offers().running()[unit]) {
          generationMw[unit] += shortMw[island];
          shortMw[island] = 0;
        }
      }
      if (Arrays.stream(shortMw, 0, conditions.offers().variables().islands())
          .allMatch(mw -> mw == 0)) {
        return;
      }
    }
    conditions.balance(generationMw);
  }

  Session session() {
    return new Session();
  }

  @Override
  public void close() {
    onnx.close();
  }

  /** One thread's use of the network. */
  final class Session implements AutoCloseable {
    private final OnnxModel.Binding binding = onnx.bind();
    private final float[] inputs = new float[inputBus.length];
    private final float[] alpha = new float[outputUnit.length];

    /** Writes the predicted outputs by unit, unbalanced and perhaps not finite. */
    void predict(double[] loadMw, double[] generationMw) {
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = (float) loadMw[inputBus[i]];
      }
      binding.predict(inputs, alpha);
      for (int i = 0; i < alpha.length; i++) {
        generationMw[outputUnit[i]] = minMw[i] + alpha[i] * spanMw[i];
      }
    }

    @Override
    public void close() {
      binding.close();
    }
  }
}
