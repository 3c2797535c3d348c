package org.deepopf.export.internal.mlp;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.model.Model;

/**
 * Writes a network as one Gemm for each layer, with the input and output maps folded into the first
 * and the last, since at one row a node's overhead outweighs its arithmetic.
 */
public final class OnnxWriter {
  private static final int IR_VERSION = 7;
  private static final int OPSET = 13;

  /** y = x · weights + biases, with the weights by input and then by output. */
  private record Layer(double[][] weights, double[] biases) {}

  private OnnxWriter() {}

  /** Returns the model from loads in MW to α. */
  public static byte[] write(InputMap in, Mlp mlp, OutputMap out) {
    GraphProto.Builder graph = GraphProto.newBuilder().setName("deepopf");
    graph.addInput(matrix(Model.INPUT, in.meanMw().length));
    graph.addOutput(matrix(Model.OUTPUT, out.size()));
    String value = Model.INPUT;
    for (int i = 0; i < mlp.layers(); i++) {
      boolean last = i == mlp.layers() - 1;
      Layer layer = last ? scaled(layer(mlp, i), out) : layer(mlp, i);
      layer = i == 0 ? onLoads(layer, in) : layer;
      double[] weights = Arrays.stream(layer.weights()).flatMapToDouble(Arrays::stream).toArray();
      int width = layer.biases().length;
      graph.addInitializer(
          tensor("weights" + i, weights).addDims(layer.weights().length).addDims(width));
      graph.addInitializer(tensor("biases" + i, layer.biases()).addDims(width));
      String sum = last && !out.sigmoid() ? Model.OUTPUT : "sum" + i;
      graph
          .addNodeBuilder()
          .setOpType("Gemm")
          .addInput(value)
          .addInput("weights" + i)
          .addInput("biases" + i)
          .addOutput(sum);
      value = last ? Model.OUTPUT : "hidden" + i;
      if (!last || out.sigmoid()) {
        graph.addNodeBuilder().setOpType(last ? "Sigmoid" : "Relu").addInput(sum).addOutput(value);
      }
    }
    return ModelProto.newBuilder()
        .setIrVersion(IR_VERSION)
        .setProducerName("deepopf")
        .addOpsetImport(OperatorSetIdProto.newBuilder().setDomain("").setVersion(OPSET))
        .setGraph(graph)
        .build()
        .toByteArray();
  }

  private static Layer layer(Mlp mlp, int index) {
    int width = mlp.width(index + 1);
    double[][] weights = new double[mlp.width(index)][];
    Arrays.setAll(weights, i -> doubles(mlp.weights(index), i * width, width));
    return new Layer(weights, doubles(mlp.biases(index), 0, width));
  }

  private static double[] doubles(float[] values, int from, int count) {
    return IntStream.range(from, from + count).mapToDouble(i -> values[i]).toArray();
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

  private static Layer onLoads(Layer layer, InputMap in) {
    double[] biases = layer.biases();
    double[][] weights = new double[in.meanMw().length][biases.length];
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < biases.length; j++) {
        double sum = 0;
        for (int k = 0; k < in.size(); k++) {
          sum += in.directions().get(k)[i] * layer.weights()[k][j];
        }
        // The bias makes up for the weight as it is stored, rounding included.
        weights[i][j] = stored(sum);
        biases[j] -= weights[i][j] * in.meanMw()[i];
      }
    }
    return new Layer(weights, biases);
  }

  /** Rounds to single precision, and to zero what would only make slow subnormal products. */
  private static float stored(double value) {
    return Math.abs(value) < 1e-18 ? 0 : (float) value;
  }

  private static TensorProto.Builder tensor(String name, double[] values) {
    var bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      bytes.putFloat(stored(value));
    }
    return TensorProto.newBuilder()
        .setName(name)
        .setDataType(TensorProto.DataType.FLOAT_VALUE)
        .setRawData(ByteString.copyFrom(bytes.array()));
  }

  private static ValueInfoProto matrix(String name, int columns) {
    ValueInfoProto.Builder info = ValueInfoProto.newBuilder().setName(name);
    var tensor = info.getTypeBuilder().getTensorTypeBuilder();
    tensor.setElemType(TensorProto.DataType.FLOAT_VALUE);
    tensor.getShapeBuilder().addDimBuilder().setDimParam("batch");
    tensor.getShapeBuilder().addDimBuilder().setDimValue(columns);
    return info.build();
  }
}
