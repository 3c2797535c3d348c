package org.deepopf.stream.internal.events;

import java.time.Instant;
import java.util.List;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.schemas.GeneratorRange;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.PrimitiveLists;

/** Maps between the snapshot event and the engine's snapshot. Arrays are shared, not copied. */
public final class Snapshots {
  private Snapshots() {}

  /** Returns what the engine needs of an event. */
  public static Snapshot toEngine(LoadSnapshot event) {
    List<GeneratorRange> ranges = event.getGeneratorLimits();
    return Snapshot.of(
            PrimitiveLists.ints(event.getBusIds()), PrimitiveLists.doubles(event.getLoadMw()))
        .withBranchesOut(event.getBranchesOut())
        .withGeneratorsOut(event.getGeneratorsOut())
        .withGeneratorLimits(
            ranges.isEmpty()
                ? List.of()
                : ranges.stream()
                    .map(it -> new GeneratorLimit(it.getGenerator(), it.getMinMw(), it.getMaxMw()))
                    .toList());
  }

  /** Returns the event for a snapshot. */
  public static LoadSnapshot toEvent(
      String gridId, String snapshotId, Instant time, Snapshot snapshot) {
    return new LoadSnapshot(
        gridId,
        snapshotId,
        time,
        PrimitiveLists.of(snapshot.busIds()),
        PrimitiveLists.of(snapshot.loadMw()),
        snapshot.branchesOut(),
        snapshot.generatorsOut(),
        snapshot.generatorLimits().stream()
            .map(it -> new GeneratorRange(it.generator(), it.minMw(), it.maxMw()))
            .toList(),
        List.of(),
        List.of());
  }
}
