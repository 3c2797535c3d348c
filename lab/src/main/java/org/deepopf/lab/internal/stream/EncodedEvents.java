package org.deepopf.lab.internal.stream;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.Snapshot;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.models.TrainedLoads;

/** Fresh snapshots from the trained range and their answers, encoded, to be used in a cycle. */
final class EncodedEvents {
  private static final int COUNT = 1000;

  private final List<byte[]> snapshots = new ArrayList<>();
  private final List<byte[]> dispatches = new ArrayList<>();
  private final List<byte[]> audits = new ArrayList<>();

  EncodedEvents(ServedModel model, SchemaRegistry registry, int events) {
    var snapshotSerde = new EventSerde<>(LoadSnapshot.class, registry);
    var dispatchSerde = new EventSerde<>(Dispatch.class, registry);
    var auditSerde = new EventSerde<>(FeasibilityAudit.class, registry);
    TrainedLoads loads = new TrainedLoads(model.bundle(), 2);
    for (int i = 1; i <= Math.min(COUNT, events); i++) {
      Snapshot snapshot = loads.next();
      LoadSnapshot event =
          Snapshots.toEvent(model.bundle().gridId(), Integer.toString(i), Instant.now(), snapshot);
      Answer answer = model.answers().of(event, model.dispatcher().dispatch(snapshot));
      snapshots.add(snapshotSerde.encode(Topics.SNAPSHOTS, event));
      dispatches.add(dispatchSerde.encode(Topics.DISPATCH, answer.dispatch()));
      audits.add(auditSerde.encode(Topics.AUDIT, answer.audit()));
    }
  }

  byte[] snapshot(long index) {
    return pick(snapshots, index);
  }

  byte[] dispatch(long index) {
    return pick(dispatches, index);
  }

  byte[] audit(long index) {
    return pick(audits, index);
  }

  StreamReport.RecordBytes meanBytes() {
    return new StreamReport.RecordBytes(mean(snapshots), mean(dispatches), mean(audits));
  }

  private static byte[] pick(List<byte[]> values, long index) {
    return values.get((int) (index % values.size()));
  }

  private static long mean(List<byte[]> values) {
    return Math.round(values.stream().mapToInt(it -> it.length).average().orElse(0));
  }
}
