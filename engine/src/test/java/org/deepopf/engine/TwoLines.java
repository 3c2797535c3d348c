package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * A grid whose answers can be worked out by hand. After the loss of either line, the other carries
 * all that unit 1 gives.
 *
 * <pre>
 *   unit 1: 300 MW at 10 $/MWh  (1) ===== two lines of 100 MW ===== (2)  unit 2: 60 MW at 30 $/MWh
 *                                                                         load
 * </pre>
 */
final class TwoLines {
  static final Grid GRID =
      Grid.of(
          100,
          List.of(Bus.of(1, 0), Bus.of(2, 150)),
          List.of(
              Generator.of(1, 0, 300, new Cost.Polynomial(0, 10, 0)),
              Generator.of(2, 0, 60, new Cost.Polynomial(0, 30, 0))),
          List.of(Branch.of(1, 2, 0.1, 100), Branch.of(1, 2, 0.1, 100)));

  private TwoLines() {}

  static Snapshot load(double mw) {
    return Snapshot.of(new int[] {2}, new double[] {mw});
  }

  static Dispatcher open(Settings settings) {
    return Dispatcher.forGrid(GRID, Security.singleOutages(GRID), settings);
  }

  static Result dispatch(Snapshot snapshot, Settings settings) {
    try (Dispatcher dispatcher = open(settings)) {
      return dispatcher.dispatch(snapshot);
    }
  }

  static Result dispatch(Snapshot snapshot) {
    return dispatch(snapshot, Settings.defaults());
  }

  static void assertNear(double[] actual, double... expected) {
    assertThat(actual).containsExactly(expected, within(1e-6));
  }
}
