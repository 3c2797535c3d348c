package org.deepopf.lab.internal.bench;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.deepopf.engine.Snapshot;
import org.jspecify.annotations.Nullable;

/** One way to answer snapshots, with the time and the cost of each answer. */
final class SolverContender {
  /** Two exact answers may differ by this, since a flow may pass its limit within the tolerance. */
  private static final double SAME_COST = 1e-6;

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

  /** Returns the timing of some samples, or null if there are none. */
  @Nullable Timing timing(IntPredicate among) {
    double[] chosen =
        IntStream.range(0, micros.length).filter(among).mapToDouble(i -> micros[i]).toArray();
    return chosen.length == 0 ? null : Timing.of(chosen);
  }

  /** Returns the mean time of some samples over another contender's, or null if there are none. */
  @Nullable Double timeOver(SolverContender other, IntPredicate among) {
    Timing own = timing(among);
    Timing others = other.timing(among);
    return own == null || others == null ? null : own.meanMicros() / others.meanMicros();
  }

  /** Returns whether no cost is further below or above another contender's than these fractions. */
  boolean isWithin(SolverContender other, double below, double above) {
    return Arrays.stream(excessOver(other))
        .allMatch(e -> e >= -below - SAME_COST && e <= above + SAME_COST);
  }

  /** Returns how far each cost lies above the optimum, as a fraction. NaN marks no answer. */
  double[] excessOver(SolverContender exact) {
    double[] excess = new double[objectives.length];
    Arrays.setAll(
        excess,
        i -> (objectives[i] - exact.objectives[i]) / Math.max(1, Math.abs(exact.objectives[i])));
    return excess;
  }
}
