package org.deepopf.engine.internal.problem;

import static org.deepopf.engine.internal.network.Vectors.clamp;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.UnitRanges;
import org.deepopf.grid.Cost;

/**
 * What the units offer under one set of limits: cost = floor + Σ slope · x + ½ · curvature · x²,
 * for 0 ≤ x ≤ width in each segment. A unit that is not running has the range 0 to 0, and no cost.
 */
public final class Offers {
  private final Segments segments;
  private final boolean[] running;
  private final double[] minMw;
  private final double[] maxMw;
  private final double[] startMw;
  private final double[] widthMw;
  private final double[] slope;
  private final double[] islandMinMw;
  private final double[] islandMaxMw;
  private final boolean[] islandRuns;
  private final int[] runningUnits;
  private final Cost[] costs;
  private final double floorCost;

  Offers(Network network, Segments segments, boolean[] running, double[] minMw, double[] maxMw) {
    this.segments = segments;
    this.running = running;
    this.minMw = minMw;
    this.maxMw = maxMw;
    startMw = new double[segments.count()];
    widthMw = new double[segments.count()];
    slope = new double[segments.count()];
    for (int j = 0; j < slope.length; j++) {
      int unit = segments.unit()[j];
      startMw[j] = clamp(segments.fromMw()[j], minMw[unit], maxMw[unit]);
      widthMw[j] = clamp(segments.toMw()[j], minMw[unit], maxMw[unit]) - startMw[j];
      slope[j] = segments.linear()[j] + segments.curvature()[j] * startMw[j];
    }
    runningUnits = positions(running);
    costs = network.wiring().costs();
    islandMinMw = new double[network.islands().count()];
    islandMaxMw = new double[islandMinMw.length];
    islandRuns = new boolean[islandMinMw.length];
    for (int unit : runningUnits) {
      islandRuns[network.islands().ofUnit(unit)] = true;
      islandMinMw[network.islands().ofUnit(unit)] += minMw[unit];
      islandMaxMw[network.islands().ofUnit(unit)] += maxMw[unit];
    }
    floorCost = cost(minMw);
  }

  private static int[] positions(boolean[] flags) {
    int[] positions = new int[flags.length];
    int count = 0;
    for (int i = 0; i < flags.length; i++) {
      positions[count] = i;
      count += flags[i] ? 1 : 0;
    }
    return Arrays.copyOf(positions, count);
  }

  /** Returns the cost of a dispatch in $/h, from the case's own cost curves. */
  public double cost(double[] generationMw) {
    double sum = 0;
    for (int unit : runningUnits) {
      sum += costs[unit].at(generationMw[unit]);
    }
    return sum;
  }

  /** Returns how far a dispatch fills a segment. */
  public double fillMw(int segment, double[] generationMw) {
    return clamp(generationMw[segments.unit()[segment]] - startMw[segment], 0, widthMw[segment]);
  }

  /** Writes the outputs for the given fill of each segment, which need not lie in its bounds. */
  public void outputs(double[] fillMw, double[] generationMw) {
    System.arraycopy(minMw, 0, generationMw, 0, minMw.length);
    for (int j = 0; j < widthMw.length; j++) {
      generationMw[segments.unit()[j]] += fillMw[j];
    }
  }

  /** Moves each output into its unit's range. */
  public void clampOutputs(double[] generationMw) {
    for (int unit = 0; unit < minMw.length; unit++) {
      generationMw[unit] = clamp(generationMw[unit], minMw[unit], maxMw[unit]);
    }
  }

  public UnitRanges ranges() {
    return new UnitRanges(running, minMw, maxMw);
  }

  public Segments segments() {
    return segments;
  }

  public boolean[] running() {
    return running;
  }

  public int[] runningUnits() {
    return runningUnits;
  }

  public double[] minMw() {
    return minMw;
  }

  public double[] maxMw() {
    return maxMw;
  }

  public double[] widthMw() {
    return widthMw;
  }

  public double[] slope() {
    return slope;
  }

  /** Returns whether any unit runs in an island. */
  public boolean runsIn(int island) {
    return islandRuns[island];
  }

  public double islandMinMw(int island) {
    return islandMinMw[island];
  }

  public double islandMaxMw(int island) {
    return islandMaxMw[island];
  }

  /** Returns the cost with every unit at its minimum. */
  public double floorCost() {
    return floorCost;
  }
}
