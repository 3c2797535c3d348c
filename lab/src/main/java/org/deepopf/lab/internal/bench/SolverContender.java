package org.deepopf.lab.internal.bench;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.deepopf.engine.Snapshot;

/** One way to answer snapshots, with the time and the cost of each answer. */
final class SolverContender {
  private final ToDoubleFunction<Snapshot> solver;
  private final double[] micros;
  private final double[] objectives;

  /** The solver returns cost plus penalty. */
  SolverContender(int samples, ToDoubleFunction<Snapshot> solver) {
    this.solver = solver;
    micros = new double[samples];
    objectives = new double[samples];
  }

  void run(int sample, Snapshot snapshot) {
    long start = System.nanoTime();
    objectives[sample] = solver.applyAsDouble(snapshot);
    micros[sample] = (System.nanoTime() - start) / 1e3;
  }

  Timing timing() {
    return Timing.of(micros);
  }

  /** Returns how far each cost lies above the optimum, as a fraction. NaN marks no answer. */
  double[] excessOver(SolverContender exact) {
    double[] excess = new double[objectives.length];
    Arrays.setAll(
        excess,
        i -> (objectives[i] - exact.objectives[i]) / Math.max(1, Math.abs(exact.objectives[i])));
    return excess;
  }

  double micros(int sample) {
    return micros[sample];
  }
}
