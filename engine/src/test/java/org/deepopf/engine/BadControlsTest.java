package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.testing.SlowHorizon;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.SmallGrids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A bad control rejects its snapshot, and the reason names the field and the entry. */
class BadControlsTest {
  private static final Grid GRID =
      SmallGrids.twinLines(30).withReserveZones(List.of(new ReserveZone(10, List.of(1, 2))));
  private static final Security OUTAGES = Security.singleOutages(GRID);
  private static final Snapshot LOADS = GRID.ownLoads();
  private static final BranchControl FIRST = BranchControl.of(1);
  private static final double[] ONE = {1};
  private static final NamedConstraint STORM = storm(50);

  private static NamedConstraint storm(double maxMw) {
    return new NamedConstraint("storm", maxMw).withBranches(new int[] {1}, ONE);
  }

  private static Arguments bad(String words, BranchControl... entries) {
    return arguments("branchControls", words, LOADS.withBranchControls(List.of(entries)));
  }

  private static Arguments bad(String words, NamedConstraint... entries) {
    return arguments("constraints", words, LOADS.withConstraints(List.of(entries)));
  }

  private static Arguments bad(String words, ReserveOffer... entries) {
    return arguments("reserveOffers", words, LOADS.withReserveOffers(List.of(entries)));
  }

  private static Arguments off(String label) {
    return arguments(
        "contingenciesOff", label, LOADS.withContingenciesOff(List.of("branch 1", label)));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        bad("row 0", BranchControl.of(0)),
        bad("row 77", BranchControl.of(77)),
        bad("branch 1", FIRST, FIRST.withMonitored(false)),
        bad("limitShare of 0", FIRST.withLimitShare(0)),
        bad("limitShare of 95", FIRST.withLimitShare(95)),
        bad("limitShare of NaN", FIRST.withMonitored(false).withLimitShare(Double.NaN)),
        bad("penalty of 0", FIRST.withPenalty(0)),
        bad("penalty of Infinity", FIRST.withPenalty(Double.POSITIVE_INFINITY)),
        off("branch 77"),
        off("generator 1"),
        off("Branch 2"),
        bad("storm", STORM, storm(60)),
        bad("no terms", new NamedConstraint("storm", 5)),
        bad("name", new NamedConstraint("two\nlines", 5).withBranches(new int[] {1}, ONE)),
        bad("maxMw of NaN", storm(Double.NaN)),
        bad("branch 77", STORM.withBranches(new int[] {77}, ONE)),
        bad("branch -1", STORM.withBranches(new int[] {-1}, ONE)),
        bad("generator 77", STORM.withGenerators(new int[] {77}, ONE)),
        bad("branchFactors", STORM.withBranches(new int[] {1, 2}, ONE)),
        bad("generator 1 twice", STORM.withGenerators(new int[] {1, 1}, new double[2])),
        bad("factor of NaN", STORM.withBranches(new int[] {1}, new double[] {Double.NaN})),
        bad("penalty of -1", STORM.withPenalty(-1)),
        bad(
            "10",
            IntStream.rangeClosed(0, 10_000)
                .mapToObj(i -> new NamedConstraint("c" + i, 5).withBranches(new int[] {1}, ONE))
                .toArray(NamedConstraint[]::new)),
        bad("row 77", new ReserveOffer(77, 5, 1)),
        bad("generator 1", new ReserveOffer(1, 5, 1), new ReserveOffer(1, 6, 1)),
        bad("maxMw of -5", new ReserveOffer(1, -5, 1)),
        bad("price of NaN", new ReserveOffer(1, 5, Double.NaN)));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("faults")
  void inTheFirstIntervalOrALaterOne(String field, String words, Snapshot snapshot) {
    assertRejected(OUTAGES.withEnforced(Set.of(CaseLimit.RESERVES)), snapshot, field, words);
  }

  @Test
  void anOfferOfReserveNeedsReservesEnforced() {
    assertRejected(
        OUTAGES,
        LOADS.withReserveOffers(List.of(new ReserveOffer(1, 5, 1))),
        "reserveOffers",
        "enforce");
  }

  private static void assertRejected(
      Security security, Snapshot snapshot, String field, String words) {
    try (var dispatcher = Dispatcher.forGrid(GRID, security, Settings.defaults())) {
      assertThatThrownBy(() -> dispatcher.dispatch(snapshot))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(field, words);
      Snapshot later =
          LOADS.withAhead(List.of(LaterInterval.unchanged(), SlowHorizon.inFull(snapshot)));
      assertThatThrownBy(() -> dispatcher.dispatch(later))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("ahead[1]", field, words);
    }
  }
}
