package org.deepopf.reports.internal.totals;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaitingResultsTest {
  private record Kept(
      long place, Dispatched result, List<FreeUnit> units, List<StoreStep> stores) {}

  private static Dispatched result(int n) {
    return new Dispatched(
        "Zürich " + n,
        Instant.ofEpochMilli(1001L * n),
        Status.values()[n % 3],
        n + 0.1,
        n + 0.2,
        Stream.of(Shortfall.values())
            .collect(Collectors.toMap(it -> it, it -> n + 7.0 * it.ordinal())),
        new double[] {n, -0.5, 1e9},
        n % 2 == 0 ? null : new BusPrices(1, 2, 3, 4, n, Set.of(BusPrices.Penalty.RESERVE)),
        List.of(new LimitFlow(1, Contingency.ofBranch(n % 4), -3, 4, n)),
        List.of(
            new LimitFlow(
                0,
                Contingency.INTACT,
                5,
                6,
                0,
                LimitFlow.Kind.INTERFACE,
                n,
                -1,
                n % 2 == 0 ? null : "Storm",
                n + 0.5)),
        n + 0.3,
        n + 0.4,
        n,
        new SwitchedOff(n % 4, n % 5),
        n % 3 == 1,
        n % 2 == 0 ? List.of() : List.of(new Dispatched.HubPrice("Süd", n + 0.5)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1000, 1 << 20})
  void resultsComeBackAsTheyWereFromMemoryOrFromAFile(int bytesInMemory) throws IOException {
    List<Kept> added = new ArrayList<>();
    List<Kept> taken = new ArrayList<>();
    try (var waiting = new WaitingResults(bytesInMemory)) {
      for (int n = 0; n < 70; n++) {
        List<FreeUnit> units = n % 5 == 0 ? List.of() : List.of(new FreeUnit(n, 1, 2));
        List<StoreStep> stores = n % 3 == 0 ? List.of() : List.of(new StoreStep(n, 1, 2, 3, 4, n));
        added.add(new Kept(waiting.add(result(n), units, stores), result(n), units, stores));
      }
      waiting.drain(
          (place, result, units, stores) -> taken.add(new Kept(place, result, units, stores)));
    }
    assertThat(taken).usingRecursiveComparison().isEqualTo(added);
  }
}
