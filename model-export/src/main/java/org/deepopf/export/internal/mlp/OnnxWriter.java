package org.deepopf.export.internal.mlp;

import org.deepopf.engine.internal.model.Model;

/**
 * Writes a network as one Gemm for each layer, with the input and output maps folded into the first
 * and the last, since at one row a node's overhead outweighs its arithmetic.
 */
public final class OnnxWriter {
  private OnnxWriter() {}

  /** Returns the model from loads in MW to α. */
  public static byte[] write(InputMap in, Mlp mlp, OutputMap out) {
    var graph = new OnnxGraph(Model.INPUT, in.meanMw().length, Model.OUTPUT, out.size());
    String value = Model.INPUT;
    for (int i = 0; i < mlp.layers(); i++) {
      boolean last = i == mlp.layers() - 1;
      Layer layer = last ? scaled(Layer.of(mlp, i), out) : Layer.of(mlp, i);
      boolean ends = last && !out.sigmoid();
      value =
          graph.layer(
              "" + i, value, i == 0 ? layer.behind(in) : layer, ends ? Model.OUTPUT : "sum" + i);
      if (!ends) {
        value = graph.node(last ? "Sigmoid" : "Relu", last ? Model.OUTPUT : "hidden" + i, value);
      }
    }
    return graph.bytes();
  }

  private static Layer scaled(Layer layer, OutputMap out) {
    for (int j = 0; j < out.size(); j++) {
      for (double[] row : layer.weights()) {
        row[j] *= out.scale()[j];
      }
      layer.biases()[j] = out.offset()[j] + out.scale()[j] * layer.biases()[j];
    }
    return layer;
  }
}
