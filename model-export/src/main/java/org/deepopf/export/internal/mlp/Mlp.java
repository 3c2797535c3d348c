package org.deepopf.export.internal.mlp;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A perceptron with ReLU between its layers, none after the last, and its backward pass. */
public final class Mlp {
  private final int[] widths;

  /** For each layer its weights, inputs × outputs, and then its biases. */
  private final float[][] parameters;

  /** Starts the hidden layers at random, by He's rule, and the last layer at zero. */
  public Mlp(int inputs, List<Integer> hidden, int outputs, SplittableRandom random) {
    widths = new int[hidden.size() + 2];
    Arrays.setAll(widths, i -> i == 0 ? inputs : i > hidden.size() ? outputs : hidden.get(i - 1));
    parameters = new float[2 * layers()][];
    for (int layer = 0; layer < layers(); layer++) {
      parameters[2 * layer] = new float[widths[layer] * widths[layer + 1]];
      parameters[2 * layer + 1] = new float[widths[layer + 1]];
      if (layer < hidden.size()) {
        fill(weights(layer), Math.sqrt(6.0 / widths[layer]), random);
        fill(biases(layer), Math.sqrt(1.0 / widths[layer]), random);
      }
    }
  }

  private static void fill(float[] values, double bound, SplittableRandom random) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (bound * (2 * random.nextDouble() - 1));
    }
  }

  int layers() {
    return widths.length - 1;
  }

  int width(int level) {
    return widths[level];
  }

  float[] weights(int layer) {
    return parameters[2 * layer];
  }

  float[] biases(int layer) {
    return parameters[2 * layer + 1];
  }

  /** Returns the weights and biases themselves, to be changed in place. */
  public float[][] parameters() {
    return parameters;
  }

  /** Returns the widths of the hidden layers. */
  public List<Integer> hidden() {
    return Arrays.stream(widths, 1, layers()).boxed().toList();
  }

  /** Returns zeros in the shape of the parameters. */
  float[][] zeros() {
    return Arrays.stream(parameters).map(it -> new float[it.length]).toArray(float[][]::new);
  }

  /** The arrays of one batch's way through the network and back. */
  public final class Pass {
    private final float[][] values = new float[widths.length][];
    private final float[][] slopes = new float[widths.length][];
    private final float[][] gradients = zeros();

    /** Makes room for a batch. */
    public Pass(int batchSize) {
      Arrays.setAll(values, level -> new float[batchSize * widths[level]]);
      Arrays.setAll(slopes, level -> new float[batchSize * widths[level]]);
    }

    /** Returns the outputs for some rows of a matrix of inputs. */
    public float[] forward(float[] inputs, int[] rows) {
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(inputs, rows[i] * widths[0], values[0], i * widths[0], widths[0]);
      }
      for (int layer = 0; layer < layers(); layer++) {
        int width = widths[layer + 1];
        float[] out = values[layer + 1];
        for (int i = 0; i < rows.length; i++) {
          System.arraycopy(biases(layer), 0, out, i * width, width);
        }
        Blas.addProduct(rows.length, width, widths[layer], values[layer], weights(layer), out);
        if (layer + 1 < layers()) {
          for (int i = 0; i < out.length; i++) {
            out[i] = 0.5f * (out[i] + Math.abs(out[i]));
          }
        }
      }
      return values[layers()];
    }

    /** Returns where the loss writes its derivative by each output. */
    public float[] outputSlopes() {
      return slopes[layers()];
    }

    /** Returns the loss's derivative by each parameter, after a forward pass of so many rows. */
    public float[][] backward(int rows) {
      for (int layer = layers() - 1; layer >= 0; layer--) {
        int width = widths[layer + 1];
        float[] slope = slopes[layer + 1];
        Blas.firstTransposed(
            widths[layer], width, rows, values[layer], slope, gradients[2 * layer]);
        sumRows(slope, rows, gradients[2 * layer + 1]);
        if (layer > 0) {
          Blas.secondTransposed(rows, widths[layer], width, slope, weights(layer), slopes[layer]);
          gate(slopes[layer], values[layer]);
        }
      }
      return gradients;
    }
  }

  private static void sumRows(float[] matrix, int rows, float[] sums) {
    Arrays.fill(sums, 0);
    for (int row = 0; row < rows; row++) {
      int start = row * sums.length;
      for (int j = 0; j < sums.length; j++) {
        sums[j] += matrix[start + j];
      }
    }
  }

  /** Multiplies by ReLU's derivative. A quotient in place of a branch lets the loop vectorise. */
  private static void gate(float[] slopes, float[] activations) {
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] *= activations[i] / (activations[i] + 1e-30f);
    }
  }
}
