package org.deepopf.stream.internal.kafka;

import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Topics;

/** Publishes to the topic of snapshots. */
public final class SnapshotPublisher extends EventPublisher<LoadSnapshot> {
  public SnapshotPublisher(KafkaSettings settings) {
    super(settings, LoadSnapshot.class, Topics.SNAPSHOTS, "Snapshots");
  }
}
