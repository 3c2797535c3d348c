package org.deepopf.export.internal.data;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.loads.RecordedLoads;
import org.jspecify.annotations.Nullable;

/**
 * A load file to train around, in the order of its times.
 *
 * @param rejectedRows how many rows were left out
 */
public record HistoryFile(
    String name, List<LoadRow.Read> rows, long rejectedRows, Grid grid, MissingLoads missingLoads) {
  private static final double TRAINING_SHARE = 0.8;

  /** Reads the rows that a dispatcher accepts, and tells the notes why each other is left out. */
  public static HistoryFile read(
      String name, LoadFile file, String gridId, Dispatcher dispatcher, Consumer<String> notes) {
    RecordedLoads recorded = RecordedLoads.read(file, gridId, dispatcher::analyse, notes);
    return new HistoryFile(
        name,
        recorded.rows().stream().sorted(Comparator.comparing(LoadRow.Read::time)).toList(),
        recorded.rejected(),
        dispatcher.grid(),
        dispatcher.settings().missingLoads());
  }

  /** Returns whether any snapshot says more than its loads, which training does not use. */
  public boolean changesTheGrid() {
    return rows.stream()
        .map(LoadRow.Read::snapshot)
        .flatMap(
            it ->
                Stream.of(
                    it.branchesOut(),
                    it.branchesIn(),
                    it.generatorsOut(),
                    it.generatorsIn(),
                    it.generatorLimits(),
                    it.generatorOffers(),
                    it.generatorOutputs(),
                    it.branchRatings(),
                    it.reserveRequirements(),
                    it.interfaceLimits()))
        .anyMatch(list -> !list.isEmpty());
  }

  /** Keeps the snapshots from a time on for the test or, with no time, the latest fifth. */
  public LoadHistory split(@Nullable Instant testFrom) {
    List<Snapshot> all = rows.stream().map(LoadRow.Read::snapshot).toList();
    int earlier =
        testFrom == null
            ? (int) (TRAINING_SHARE * all.size())
            : (int) rows.stream().filter(it -> it.time().isBefore(testFrom)).count();
    if (earlier == 0 || earlier == all.size()) {
      throw new InputException(
          "%s leaves %d snapshots to train on and %d to test on. Give a longer history, or a --test-from within it."
              .formatted(name, earlier, all.size() - earlier));
    }
    return LoadHistory.of(
        grid, all.subList(0, earlier), all.subList(earlier, all.size()), missingLoads);
  }
}
