package org.deepopf.export.internal.mlp;

/** From the last layer's value y to α: offset + scale · y, through a sigmoid or not. */
public record OutputMap(double[] offset, double[] scale, boolean sigmoid) {
  /** Returns the number of outputs. */
  public int size() {
    return offset.length;
  }

  /** Returns an output's α. */
  public double alpha(int output, float value) {
    double linear = offset[output] + scale[output] * value;
    return sigmoid ? 1 / (1 + StrictMath.exp(-linear)) : linear;
  }

  /** Returns dα/dy at a given α. */
  public double slope(int output, double alpha) {
    return sigmoid ? scale[output] * alpha * (1 - alpha) : scale[output];
  }
}
