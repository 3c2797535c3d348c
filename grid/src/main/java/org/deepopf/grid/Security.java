package org.deepopf.grid;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.jspecify.annotations.Nullable;

/** What a secure dispatch must withstand. It is immutable. */
public final class Security {
  /** The overload penalty in $/MWh, unless another is given. */
  public static final double DEFAULT_PENALTY = 5000;

  /** The greatest overload penalty in $/MWh. */
  public static final double MAX_PENALTY = 1e9;

  /** A limit holds if it is exceeded by no more than this. */
  public static final double TOLERANCE_MW = 1e-4;

  private final Fields fields;

  private record Fields(
      List<Contingency> contingencies, EmergencyRating emergencyRating, double overloadPenalty) {}

  private Security(Fields fields) {
    this.fields = fields;
  }

  /** Returns these contingencies, at normal ratings. With none, only the intact grid is checked. */
  public static Security of(List<Contingency> contingencies) {
    return new Security(
        new Fields(List.copyOf(contingencies), EmergencyRating.NORMAL, DEFAULT_PENALTY));
  }

  /** Returns the default: the outage of each branch in service, at normal ratings. */
  public static Security singleOutages(Grid grid) {
    return of(
        IntStream.rangeClosed(1, grid.branches().size())
            .filter(row -> grid.branches().get(row - 1).inService())
            .mapToObj(Contingency::ofBranch)
            .toList());
  }

  /**
   * Returns the same, without the contingencies that trip one of these branches and nothing else.
   */
  public Security withoutOutagesOf(Set<Integer> branchRows) {
    List<Contingency> kept =
        contingencies().stream()
            .filter(
                it ->
                    !it.generators().isEmpty()
                        || it.branches().size() != 1
                        || !branchRows.contains(it.branches().get(0)))
            .toList();
    return new Security(new Fields(kept, emergencyRating(), overloadPenalty()));
  }

  /** Returns the same, with another limit after a contingency. */
  public Security withEmergencyRating(EmergencyRating rating) {
    return new Security(
        new Fields(contingencies(), Objects.requireNonNull(rating, "rating"), overloadPenalty()));
  }

  /** Returns the same, with another penalty in $/MWh, above 0 and up to {@link #MAX_PENALTY}. */
  public Security withOverloadPenalty(double penalty) {
    if (!(penalty > 0 && penalty <= MAX_PENALTY)) {
      throw new InputException(
          "The overload penalty is " + penalty + ". Give a price in $/MWh above 0 and up to 1e9.");
    }
    return new Security(new Fields(contingencies(), emergencyRating(), penalty));
  }

  /** Returns the contingencies asked for. A topology keeps those that do not split an island. */
  public List<Contingency> contingencies() {
    return fields.contingencies;
  }

  /** Returns the limit on a branch after a contingency. */
  public EmergencyRating emergencyRating() {
    return fields.emergencyRating;
  }

  /** Returns the $/MWh on each branch's worst overload, where no dispatch is secure. */
  public double overloadPenalty() {
    return fields.overloadPenalty;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Security it && fields.equals(it.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "Security " + fields;
  }
}
