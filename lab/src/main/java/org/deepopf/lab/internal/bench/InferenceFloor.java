package org.deepopf.lab.internal.bench;

import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.inference.OnnxModel;
import org.deepopf.engine.internal.model.Model;

/** What no answer with a network can do without: one inference. */
final class InferenceFloor implements AutoCloseable {
  private final OnnxModel predictor;
  private final OnnxModel.Binding binding;
  private final float[] inputs;
  private final float[] alpha;
  private final double[] micros;

  InferenceFloor(Model model, int samples) {
    predictor = new OnnxModel(model);
    inputs = new float[predictor.inputs()];
    alpha = new float[predictor.outputs()];
    binding = predictor.bind();
    micros = new double[samples];
  }

  void run(int sample, Snapshot snapshot) {
    for (int i = 0; i < Math.min(inputs.length, snapshot.loadMw().length); i++) {
      inputs[i] = (float) snapshot.loadMw()[i];
    }
    long start = System.nanoTime();
    binding.predict(inputs, alpha);
    micros[sample] = (System.nanoTime() - start) / 1e3;
  }

  Timing timing() {
    return Timing.of(micros);
  }

  @Override
  public void close() {
    binding.close();
    predictor.close();
  }
}
