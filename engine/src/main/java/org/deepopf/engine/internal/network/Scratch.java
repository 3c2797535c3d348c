package org.deepopf.engine.internal.network;

/** One thread's working arrays for power flows and checks, on any topology of a grid. */
public final class Scratch {
  final double[] unknowns;
  private double[] lostMw = new double[0];

  public Scratch(Wiring wiring) {
    unknowns = new double[PowerFlow.scratchLength(wiring)];
  }

  double[] lostMw(int terms) {
    if (lostMw.length < terms) {
      lostMw = new double[terms];
    }
    return lostMw;
  }
}
