package org.deepopf.stream.internal.telemetry;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.ResumePoints;
import org.deepopf.stream.internal.runtime.WorkAhead;
import org.jspecify.annotations.Nullable;

/**
 * The work on the readings that may have to wait: for the registry, or for other topics to be read.
 */
public final class TelemetryShifts {
  private final KafkaSettings kafka;
  private final GroupAdmin admin;
  private final TelemetryStage stage;
  private final Changelog changelog;
  private final ResumePoints resume;

  public TelemetryShifts(
      KafkaSettings kafka,
      GroupAdmin admin,
      TelemetryStage stage,
      Changelog changelog,
      ResumePoints resume) {
    this.kafka = kafka;
    this.admin = admin;
    this.stage = stage;
    this.changelog = changelog;
    this.resume = resume;
  }

  /**
   * Takes over a partition. If its offset is lost, it goes on after its last output. If its store
   * is lost too, it reads from the beginning to build that again, and publishes nothing up to
   * there.
   */
  public WorkAhead.Shift<Arrival> open(TopicPartition partition) {
    changelog.tune();
    long published = resume.answeredThrough(partition);
    boolean rebuild = published != ResumePoints.NONE && changelog.isBlank(partition.partition());
    Map<Bytes, byte @Nullable []> note = new HashMap<>();
    if (rebuild) {
      note.put(StoreNotes.PUBLISHED, StoreNotes.value(published));
    }
    var arrivals = new GridArrivals(kafka, admin, changelog);
    return new WorkAhead.Shift<>(
        rebuild ? 0 : published,
        input -> {
          if (!rebuild && input.source().offset() <= published) {
            return new Arrival(input, null, null, Map.of());
          }
          Arrival arrival = stage.decode(input).with(note);
          note.clear();
          TelemetryReading reading = arrival.reading();
          return reading != null && stage.assembles(reading.getGridId(), input)
              ? arrival.with(arrivals.changesBefore(input, reading.getGridId()))
              : arrival;
        });
  }
}
