package org.deepopf.lab.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.stream.internal.telemetry.Point;
import org.deepopf.stream.internal.telemetry.PointMap;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * The snapshots' loads as telemetry: a reading in JSON for each, and a heartbeat that closes the
 * scan.
 */
final class ScanTraffic implements Traffic {
  private static final Duration SCAN = Duration.ofMinutes(1);
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final String gridId;
  private final List<Snapshot> snapshots;
  private final int[] busIds;

  /** The first snapshot's buses are the points. */
  ScanTraffic(String gridId, List<Snapshot> snapshots) {
    this.gridId = gridId;
    this.snapshots = snapshots;
    busIds = snapshots.get(0).busIds();
    if (!snapshots.stream().allMatch(it -> Arrays.equals(it.busIds(), busIds))) {
      throw new InputException("--telemetry needs the same buses in every snapshot.");
    }
  }

  @Override
  public int recordsPerEvent() {
    return busIds.length + 1;
  }

  @Override
  public long recordBytes() {
    return reading("bus" + busIds[0], START, snapshots.get(0).loadMw()[0]).length;
  }

  @Override
  public TelemetrySettings telemetry() {
    var points =
        Arrays.stream(busIds)
            .mapToObj(bus -> new Point("bus" + bus, Point.Kind.LOAD, bus, 1))
            .toList();
    return TelemetrySettings.of(Map.of(gridId, new PointMap("the loads", points)), SCAN);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A lost heartbeat is missed by the consumer.
  public void send(Producer<byte[], byte[]> producer, TopicNames topics, int event) {
    byte[] key = gridId.getBytes(UTF_8);
    Instant time = START.plus(SCAN.multipliedBy(event));
    double[] loadMw = snapshots.get(event % snapshots.size()).loadMw();
    for (int i = 0; i < busIds.length; i++) {
      producer.send(
          new ProducerRecord<>(
              topics.telemetry(), 0, key, reading("bus" + busIds[i], time, loadMw[i])));
    }
    producer.send(
        new ProducerRecord<>(
            topics.telemetry(), 0, key, reading("heartbeat", time.plus(SCAN.dividedBy(2)), 0)));
  }

  @Override
  public int eventOf(ConsumerRecord<byte[], byte[]> dispatch, int before) {
    return before;
  }

  private byte[] reading(String tag, Instant time, double value) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("gridId", gridId)
        .put("tag", tag)
        .put("time", time.toString())
        .put("value", value)
        .toString()
        .getBytes(UTF_8);
  }
}
