package org.deepopf.grid;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
      List<Contingency> contingencies,
      boolean checksSplits,
      List<Contingency> skipped,
      List<LeftOut> leftOut,
      EmergencyRating emergencyRating,
      double overloadPenalty) {}

  private Security(Fields fields) {
    this.fields = fields;
  }

  /**
   * Returns these contingencies, at normal ratings. Each is checked, even if it splits an island.
   * With none, only the intact grid is checked.
   */
  public static Security of(List<Contingency> contingencies) {
    return new Security(
        new Fields(
            List.copyOf(contingencies),
            true,
            List.of(),
            List.of(),
            EmergencyRating.NORMAL,
            DEFAULT_PENALTY));
  }

  /**
   * Returns the default: the outage of each branch in service, at normal ratings. Those that would
   * split an island are not checked, and results count them.
   */
  public static Security singleOutages(Grid grid) {
    return of(branchOutages(grid).toList()).withSplitsChecked(false);
  }

  /** Returns the outage of each branch and the trip of each unit in service, all to be checked. */
  public static Security allOutages(Grid grid) {
    Stream<Contingency> trips =
        IntStream.rangeClosed(1, grid.generators().size())
            .filter(row -> grid.generators().get(row - 1).inService())
            .mapToObj(Contingency::ofGenerator);
    return of(Stream.concat(branchOutages(grid), trips).toList());
  }

  private static Stream<Contingency> branchOutages(Grid grid) {
    return IntStream.rangeClosed(1, grid.branches().size())
        .filter(row -> grid.branches().get(row - 1).inService())
        .mapToObj(Contingency::ofBranch);
  }

  /**
   * Returns the same, without the contingencies that trip one of these branches and nothing else.
   * Results count them as unchecked.
   */
  public Security withoutOutagesOf(Set<Integer> branchRows) {
    Predicate<Contingency> named =
        it ->
            it.generators().isEmpty()
                && it.branches().size() == 1
                && branchRows.contains(it.branches().get(0));
    List<Contingency> kept = contingencies().stream().filter(named.negate()).toList();
    List<Contingency> skipped =
        Stream.concat(skipped().stream(), contingencies().stream().filter(named)).toList();
    return new Security(
        new Fields(kept, checksSplits(), skipped, leftOut(), emergencyRating(), overloadPenalty()));
  }

  /** Returns the same, checking the contingencies that split an island, or leaving them out. */
  public Security withSplitsChecked(boolean checked) {
    return new Security(
        new Fields(
            contingencies(), checked, skipped(), leftOut(), emergencyRating(), overloadPenalty()));
  }

  /** Returns the same, noting the entries of its list that never became contingencies. */
  public Security withLeftOut(List<LeftOut> entries) {
    return new Security(
        new Fields(
            contingencies(),
            checksSplits(),
            skipped(),
            List.copyOf(entries),
            emergencyRating(),
            overloadPenalty()));
  }

  /** Returns the same, with another limit after a contingency. */
  public Security withEmergencyRating(EmergencyRating rating) {
    Objects.requireNonNull(rating, "rating");
    return new Security(
        new Fields(
            contingencies(), checksSplits(), skipped(), leftOut(), rating, overloadPenalty()));
  }

  /** Returns the same, with another penalty in $/MWh, above 0 and up to {@link #MAX_PENALTY}. */
  public Security withOverloadPenalty(double penalty) {
    if (!(penalty > 0 && penalty <= MAX_PENALTY)) {
      throw new InputException(
          "The overload penalty is " + penalty + ". Give a price in $/MWh above 0 and up to 1e9.");
    }
    return new Security(
        new Fields(
            contingencies(), checksSplits(), skipped(), leftOut(), emergencyRating(), penalty));
  }

  /** Returns the contingencies asked for. */
  public List<Contingency> contingencies() {
    return fields.contingencies;
  }

  /** Returns whether a contingency is checked even where it splits an island. */
  public boolean checksSplits() {
    return fields.checksSplits;
  }

  /** Returns the contingencies that {@link #withoutOutagesOf} has taken away. */
  public List<Contingency> skipped() {
    return fields.skipped;
  }

  /** Returns the entries of the list that never became contingencies. */
  public List<LeftOut> leftOut() {
    return fields.leftOut;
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
