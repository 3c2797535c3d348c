package org.deepopf.stream.internal.telemetry;

import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.ResumePoints;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;

/** The stage's past as Kafka has it: in its outputs, and in the stores of other partitions. */
public final class TelemetryPast implements TelemetryStage.Past {
  private final Changelog changelog;
  private final ResumePoints resume;
  private final MovedGrids moved;

  public TelemetryPast(
      KafkaSettings kafka, GroupAdmin admin, Changelog changelog, ResumePoints resume) {
    this.changelog = changelog;
    this.resume = resume;
    this.moved = new MovedGrids(kafka, admin, changelog);
  }

  @Override
  public boolean isPublished(Source record) {
    return resume.isPublished(record);
  }

  @Override
  public BiConsumer<String, Input> open(
      KeyValueStore<Bytes, byte[]> store,
      BiConsumer<Input, KeyValueStore<Bytes, byte[]>> silently) {
    changelog.tune();
    return new GridArrivals(changelog, moved, store, silently)::before;
  }
}
