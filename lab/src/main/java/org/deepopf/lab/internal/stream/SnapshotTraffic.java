package org.deepopf.lab.internal.stream;

import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * Whole snapshots, keyed by their number.
 *
 * @param inOrder whether all go to one partition, as a feed that is keyed by its grid does
 */
record SnapshotTraffic(EncodedEvents samples, boolean inOrder) implements Traffic {
  @Override
  public int recordsPerEvent() {
    return 1;
  }

  @Override
  public long recordBytes() {
    return samples.meanBytes().snapshot();
  }

  @Override
  public int partitions() {
    return inOrder ? 1 : TopicSettings.DEFAULTS.partitions();
  }

  @Override
  public TelemetrySettings telemetry() {
    return TelemetrySettings.NONE;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A lost event is missed by the consumer.
  public void send(Producer<byte[], byte[]> producer, TopicNames topics, int event) {
    byte[] key = ByteBuffer.allocate(Integer.BYTES).putInt(event).array();
    producer.send(
        new ProducerRecord<>(topics.snapshots(), inOrder ? 0 : null, key, samples.snapshot(event)));
  }

  @Override
  public int eventOf(ConsumerRecord<byte[], byte[]> dispatch, int before) {
    return ByteBuffer.wrap(dispatch.key()).getInt();
  }
}
