package org.deepopf.engine;

import org.jspecify.annotations.Nullable;

/**
 * An operator's limit on the base case: Σ factor · flow + Σ factor · output ≤ {@code maxMw}. The
 * arrays are read, and neither copied nor changed.
 *
 * @param name what results call it
 * @param maxMw the most that the sum may be
 * @param branches the rows of the branches whose flows count, each positive from its first bus to
 *     its second
 * @param branchFactors the factor of each of those
 * @param generators the rows of the units whose outputs count
 * @param generatorFactors the factor of each of those
 * @param penalty the price in $/MWh at which it may always be passed, or null if it is a limit like
 *     the others
 */
public record NamedConstraint(
    String name,
    double maxMw,
    int[] branches,
    double[] branchFactors,
    int[] generators,
    double[] generatorFactors,
    @Nullable Double penalty) {
  /** A constraint whose terms the {@code with} methods have yet to give. */
  public NamedConstraint(String name, double maxMw) {
    this(name, maxMw, new int[0], new double[0], new int[0], new double[0], null);
  }

  /** Returns the same constraint, over the flows on these branches. */
  public NamedConstraint withBranches(int[] rows, double[] factors) {
    return new NamedConstraint(name, maxMw, rows, factors, generators, generatorFactors, penalty);
  }

  /** Returns the same constraint, over the outputs of these units. */
  public NamedConstraint withGenerators(int[] rows, double[] factors) {
    return new NamedConstraint(name, maxMw, branches, branchFactors, rows, factors, penalty);
  }

  /** Returns the same constraint, which may be passed at this price. */
  public NamedConstraint withPenalty(double price) {
    return new NamedConstraint(
        name, maxMw, branches, branchFactors, generators, generatorFactors, price);
  }
}
