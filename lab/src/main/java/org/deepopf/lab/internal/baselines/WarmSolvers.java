package org.deepopf.lab.internal.baselines;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.solve.HighsProgram.Form;

/** Tunes the warm baseline to a grid: every way to pose the problem runs, and the fastest stays. */
public final class WarmSolvers {
  private WarmSolvers() {}

  public static Form fastestForm(Engine engine, List<Snapshot> snapshots, Duration trial) {
    Problem problem = engine.conditions(snapshots.get(0)).problem();
    boolean curved = Arrays.stream(problem.segments().curvature()).anyMatch(q -> q > 0);
    // Soft ratings from the start spare a doomed attempt where the grid is always overloaded.
    boolean soft =
        snapshots.stream().limit(20).allMatch(it -> engine.dispatch(it).overloadMw() > 0);
    List<Form> forms =
        IntStream.of(0, 1, 8, 64)
            .limit(curved ? 4 : 1)
            .mapToObj(life -> new Form(soft, life))
            .toList();
    Form fastest = forms.get(0);
    double leastMicros = Double.POSITIVE_INFINITY;
    for (Form form : forms) {
      try (WarmSolver solver = new WarmSolver(problem, form)) {
        double micros = meanMicros(solver, engine, snapshots, trial);
        if (micros < leastMicros) {
          leastMicros = micros;
          fastest = form;
        }
      }
    }
    return fastest;
  }

  /** Returns the mean over the second half of a trial, when the solver has learnt its rows. */
  private static double meanMicros(
      WarmSolver solver, Engine engine, List<Snapshot> snapshots, Duration trial) {
    List<Long> ends = new ArrayList<>(List.of(System.nanoTime()));
    while (ends.size() < 5 || ends.get(ends.size() - 1) - ends.get(0) < trial.toNanos()) {
      solver.solve(engine.conditions(snapshots.get(ends.size() % snapshots.size())));
      ends.add(System.nanoTime());
    }
    int last = ends.size() - 1;
    return (ends.get(last) - ends.get(last / 2)) / 1e3 / (last - last / 2);
  }

  public static String describe(Form form) {
    return (form.soft() ? "soft ratings, " : "hard ratings, ")
        + (form.tangents() ? "costs as tangents" : "costs as given");
  }
}
