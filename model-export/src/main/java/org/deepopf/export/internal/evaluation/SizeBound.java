package org.deepopf.export.internal.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * The paper's necessary condition on a network that errs by at most ε on the hardest mapping with
 * Lipschitz constant Λ, over loads of diameter d: (2M)^depth ≥ Λ·d / (4ε).
 *
 * @param lipschitz Λ: the steepest slope of any unit's output that the samples show, in MW/MW
 */
public record SizeBound(double lipschitz, double diameterMw, double epsilonMw) {
  private static final int MAX_SOLVES = 5000;
  private static final int MAX_DEPTH = 4;
  private static final double STEP_MW = 0.01;

  /**
   * Estimates Λ from finite differences by each load, at sampled points. Where the grid is too
   * large for that, a random choice of loads stands in for all.
   */
  public static SizeBound estimate(
      Grid grid, Security security, LoadSampler sampler, double epsilonMw) {
    if (!(epsilonMw >= 1e-9 && Double.isFinite(epsilonMw))) {
      throw new InputException("--size-for takes an error in MW of 1e-9 or more, such as 0.1.");
    }
    Model.TrainedRange range = sampler.bounds();
    double[] widthsMw = new double[range.minMw().length];
    Arrays.setAll(widthsMw, i -> range.maxMw()[i] - range.minMw()[i]);
    int[] moving = IntStream.range(0, widthsMw.length).filter(i -> widthsMw[i] > 0).toArray();
    int solves = Math.min(MAX_SOLVES, Label.affordable(grid) / 2);
    int probed = Math.min(moving.length, solves / 2);
    var random = new SplittableRandom(1);
    double steepest = 0;
    try (Engine exact = Engines.withoutModel(grid, security, Settings.defaults())) {
      for (int point = 0; probed > 0 && point < solves / (probed + 1); point++) {
        int[] inputs =
            random.ints(0, moving.length).distinct().limit(probed).map(i -> moving[i]).toArray();
        Snapshot at = Snapshot.of(sampler.buses(), sampler.uniform(random));
        steepest = Math.max(steepest, steepestSquared(exact, at, inputs) * moving.length / probed);
      }
    }
    double diameterMw = Math.sqrt(Arrays.stream(widthsMw).map(it -> it * it).sum());
    return new SizeBound(Math.sqrt(steepest), diameterMw, epsilonMw);
  }

  private static double steepestSquared(Engine exact, Snapshot at, int[] inputs) {
    List<Snapshot> moved = new ArrayList<>();
    for (int input : inputs) {
      double[] loadMw = at.loadMw().clone();
      loadMw[input] += STEP_MW;
      moved.add(Snapshot.of(at.busIds(), loadMw));
    }
    double[] baseMw = exact.dispatch(at).generationMw();
    double[] squares = new double[baseMw.length];
    for (Label label : Label.all(moved, exact::dispatch, Progress.NONE)) {
      for (int unit = 0; unit < squares.length; unit++) {
        double slope = (label.generationMw()[unit] - baseMw[unit]) / STEP_MW;
        squares[unit] += slope * slope;
      }
    }
    return Arrays.stream(squares).max().orElse(0);
  }

  /** Returns the least M that meets the condition with so many hidden layers. */
  public long leastWidth(int depth) {
    double needed = lipschitz * diameterMw / (4 * epsilonMw);
    long width = Math.max(1, (long) (Math.pow(needed, 1.0 / depth) / 2));
    return Math.pow(2.0 * width, depth) >= needed ? width : width + 1;
  }

  /** Returns the figures and their meaning, for a terminal. */
  public String describe() {
    var table = new Table(List.of("hidden layers", "least neurons a layer"));
    for (int depth = 1; depth <= MAX_DEPTH; depth++) {
      table.add(List.of(String.valueOf(depth), Table.count(leastWidth(depth))));
    }
    return String.format(
        Locale.ROOT,
        """
        Network size for an error of %s MW, by (2M)^depth >= L*d/(4*epsilon),
        with the slope L = %.3f estimated from samples and the loads' diameter d = %.1f MW:
        %sThe condition is only necessary, and speaks of the hardest mapping with this slope.
        A network of this size need not reach the error: `evaluate` measures what one does.
        """,
        epsilonMw,
        lipschitz,
        diameterMw,
        table.text());
  }
}
