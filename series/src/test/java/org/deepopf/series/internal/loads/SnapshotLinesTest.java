package org.deepopf.series.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.testing.RandomMarkets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotLinesTest {
  @TempDir Path folder;

  @Test
  void aMarketWithEveryFieldIsReadBackAsItWas() throws IOException {
    List<Snapshot> snapshots =
        LongStream.range(0, 40)
            .mapToObj(
                seed ->
                    RandomMarkets.snapshot(RandomMarkets.grid(seed), new SplittableRandom(seed)))
            .toList();
    Path file =
        Files.write(
            folder.resolve("feed.jsonl"),
            snapshots.stream().map(it -> SnapshotLines.of(Instant.EPOCH, it)).toList());

    List<Snapshot> read = new ArrayList<>();
    try (LoadFile rows = LoadFile.read(file)) {
      rows.forEach(row -> read.add(((LoadRow.Read) row).snapshot()));
    }

    assertThat(read).usingRecursiveComparison().ignoringFields("interval").isEqualTo(snapshots);
  }
}
