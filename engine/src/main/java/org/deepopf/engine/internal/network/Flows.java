package org.deepopf.engine.internal.network;

/** The state of the intact grid: outputs by unit, angles by bus and flows by branch. */
public record Flows(double[] generationMw, double[] anglesRad, double[] flowsMw) {

  /** Returns room for the state of a grid. */
  static Flows blank(Wiring wiring) {
    return new Flows(
        new double[wiring.unitCount()],
        new double[wiring.busCount()],
        new double[wiring.branchCount()]);
  }

  public double[] anglesDeg() {
    double[] anglesDeg = new double[anglesRad.length];
    for (int bus = 0; bus < anglesDeg.length; bus++) {
      anglesDeg[bus] = anglesRad[bus] * (180 / Math.PI) + 0.0;
    }
    return anglesDeg;
  }

  /** Returns what an element carries: branches count from 0, and units follow the last branch. */
  double carriedMw(int element) {
    return element < flowsMw.length ? flowsMw[element] : generationMw[element - flowsMw.length];
  }
}
