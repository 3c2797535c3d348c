package org.deepopf.engine.internal.problem;

import java.util.Arrays;
import org.deepopf.engine.internal.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What is on offer under one set of terms: cost = floor + Σ slope · x + ½ · curvature · x², for 0 ≤
 * x ≤ width in each segment. A unit that is not running has the range 0 to 0, and no cost.
 */
public final class Offers {

  private final Variables variables;
  private final Reserves reserves;
  private final Terms terms;
  private final double[] minMw;
  private final double[] maxMw;
  private final double[] islandMinMw;
  private final double[] islandMaxMw;
  private final boolean[] islandRuns;
  private final int[] runningUnits;
  private final double floorCost;
  private final @Nullable Bend bend;

  /** Cut when first needed. Its fields are final and any two are equal, so threads need no lock. */
  private @Nullable Segments segments;

  Offers(Variables variables, Reserves reserves, Terms terms) {
    this.variables = variables;
    this.reserves = reserves;
    this.terms = terms;
    minMw = Arrays.copyOf(terms.lowMw(), variables.count());
    maxMw = Arrays.copyOf(terms.highMw(), variables.count());
    reserves.bound(terms, maxMw);
    runningUnits = positions(terms.ranges().running());
    islandMinMw = new double[variables.islands()];
    islandMaxMw = new double[islandMinMw.length];
    islandRuns = new boolean[islandMinMw.length];
    for (int unit : runningUnits) {
      int island = variables.islandOfUnit(unit);
      islandRuns[island] = true;
      islandMinMw[island] += minMw[unit];
      islandMaxMw[island] += maxMw[unit];
    }
    for (int line = variables.transfers.first(); line < variables.transfers.end(); line++) {
      for (int island : variables.balancesOf(line)) {
        islandRuns[island] = true;
      }
    }
    bend = null;
    floorCost = cost(minMw);
  }

  private Offers(Offers plain, Bend bend) {
    this.bend = bend;
    variables = plain.variables;
    reserves = plain.reserves;
    terms = plain.terms;
    minMw = plain.minMw;
    maxMw = plain.maxMw;
    islandMinMw = plain.islandMinMw;
    islandMaxMw = plain.islandMaxMw;
    islandRuns = plain.islandRuns;
    runningUnits = plain.runningUnits;
    floorCost = plain.floorCost + bend.cost(minMw);
    segments = bend.of(plain.segments(), minMw);
  }

  /** Returns these offers, which have no bend yet, with one in their costs. */
  Offers bent(Bend by) {
    return new Offers(this, by);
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

  /** Returns the offers under other terms, on the same topology. */
  public Offers under(Terms other) {
    return under(other, reserves);
  }

  /** Does the same, with other offers of reserve too. */
  public Offers under(Terms other, Reserves offered) {
    return new Offers(variables, offered, other);
  }

  /** Returns the same offers, with one injection held at 0. */
  Offers idling(int injection) {
    double[] lowMw = terms.lowMw().clone();
    double[] highMw = terms.highMw().clone();
    lowMw[injection] = 0;
    highMw[injection] = 0;
    return under(terms.within(lowMw, highMw));
  }

  /** Returns the same offers, with the DC lines in other ranges, which are given by variable. */
  Offers withTransfers(double[] leastMw, double[] mostMw) {
    double[] lowMw = terms.lowMw().clone();
    double[] highMw = terms.highMw().clone();
    Block legs = variables.transfers;
    System.arraycopy(leastMw, legs.first(), lowMw, legs.first(), legs.count());
    System.arraycopy(mostMw, legs.first(), highMw, legs.first(), legs.count());
    return under(terms.within(lowMw, highMw));
  }

  /** Returns the cost of energy, DC lines and reserves in $/h, from the cost curves themselves. */
  public double cost(double[] valuesMw) {
    CostCurve[] costs = terms.costs();
    double sum = 0;
    for (int unit : runningUnits) {
      sum += costs[unit].at(valuesMw[unit]);
    }
    for (int line = variables.transfers.first(); line < variables.transfers.end(); line++) {
      sum += costs[line].at(valuesMw[line]);
    }
    return sum + reserves.cost(valuesMw) + (bend == null ? 0 : bend.cost(valuesMw));
  }

  /**
   * Returns the variables' values for the given fill of each segment, which need not lie in its
   * bounds.
   */
  public double[] valuesMw(double[] fillMw) {
    double[] valuesMw = minMw.clone();
    int[] variable = segments().variable();
    for (int j = 0; j < variable.length; j++) {
      valuesMw[variable[j]] += fillMw[j];
    }
    return valuesMw;
  }

  /** Moves each value into its variable's range. */
  public void clamp(double[] valuesMw) {
    for (int v = 0; v < minMw.length; v++) {
      valuesMw[v] = Vectors.clamp(valuesMw[v], minMw[v], maxMw[v]);
    }
  }

  public Variables variables() {
    return variables;
  }

  public Reserves reserves() {
    return reserves;
  }

  public Terms terms() {
    return terms;
  }

  public Segments segments() {
    Segments cut = segments;
    if (cut == null) {
      cut = Segments.of(variables, terms, reserves, maxMw);
      segments = cut;
    }
    return cut;
  }

  public boolean[] running() {
    return terms.ranges().running();
  }

  public int[] runningUnits() {
    return runningUnits;
  }

  /** Returns each variable's least value. */
  public double[] minMw() {
    return minMw;
  }

  /** Returns each variable's greatest value. */
  public double[] maxMw() {
    return maxMw;
  }

  /** Returns whether any unit or dispatched DC line runs in an island. */
  public boolean runsIn(int island) {
    return islandRuns[island];
  }

  /** Returns the least that an island's units can give. */
  public double islandMinMw(int island) {
    return islandMinMw[island];
  }

  /** Returns the most that an island's units can give. */
  public double islandMaxMw(int island) {
    return islandMaxMw[island];
  }

  /** Returns the cost with every variable at its minimum. */
  public double floorCost() {
    return floorCost;
  }
}
