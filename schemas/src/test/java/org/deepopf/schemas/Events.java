package org.deepopf.schemas;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** Events for tests. */
final class Events {
  static final List<SpecificRecord> KINDS =
      List.of(new LoadSnapshot(), new Dispatch(), new FeasibilityAudit(), new TelemetryReading());

  private Events() {}

  static LoadSnapshot snapshot(int buses) {
    LoadSnapshot snapshot =
        LoadSnapshot.newBuilder()
            .setGridId("Zürich")
            .setSnapshotId("1")
            .setTime(Instant.parse("2026-03-04T05:06:07.008Z"))
            .setBusIds(List.of())
            .setLoadMw(List.of())
            .build();
    snapshot.setBusIds(PrimitiveLists.of(IntStream.rangeClosed(1, buses).toArray()));
    snapshot.setLoadMw(
        PrimitiveLists.of(IntStream.range(0, buses).mapToDouble(Math::sqrt).toArray()));
    return snapshot;
  }
}
