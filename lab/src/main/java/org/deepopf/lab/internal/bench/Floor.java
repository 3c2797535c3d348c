package org.deepopf.lab.internal.bench;

import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.inference.OnnxModel;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Conditions;

/** What no answer can do without: one inference, and one power flow with its check. */
final class Floor implements AutoCloseable {
  private final Engine engine;
  private final OnnxModel predictor;
  private final OnnxModel.Binding binding;
  private final Scratch scratch;
  private final float[] inputs;
  private final float[] alpha;
  private final double[] inferenceMicros;
  private final double[] checkMicros;

  Floor(Model model, Engine engine, int samples) {
    this.engine = engine;
    inputs = new float[model.inputBuses().length];
    alpha = new float[model.outputGenerators().length];
    predictor = new OnnxModel(model.onnx(), inputs.length, alpha.length);
    binding = predictor.bind();
    scratch = new Scratch(new Wiring(model.grid()));
    inferenceMicros = new double[samples];
    checkMicros = new double[samples];
  }

  void run(int sample, Snapshot snapshot) {
    Conditions conditions = engine.conditions(snapshot);
    double[] generationMw = engine.dispatch(snapshot).generationMw();
    for (int i = 0; i < Math.min(inputs.length, snapshot.loadMw().length); i++) {
      inputs[i] = (float) snapshot.loadMw()[i];
    }
    long start = System.nanoTime();
    binding.predict(inputs, alpha);
    long predicted = System.nanoTime();
    conditions.evaluate(generationMw, scratch);
    checkMicros[sample] = (System.nanoTime() - predicted) / 1e3;
    inferenceMicros[sample] = (predicted - start) / 1e3;
  }

  Timing inference() {
    return Timing.of(inferenceMicros);
  }

  Timing check() {
    return Timing.of(checkMicros);
  }

  @Override
  public void close() {
    binding.close();
    predictor.close();
  }
}
