package org.deepopf.stream.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Topics;

/** Publishes snapshots, stamped with the time of sending. One that is lost fails the next call. */
public final class SnapshotPublisher implements AutoCloseable {
  private final KafkaSettings settings;
  private final EventSerde<LoadSnapshot> serde;
  private final Producer<byte[], byte[]> producer;
  private final AtomicLong stored = new AtomicLong();
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  /** Registers the schema, and opens a producer. */
  public SnapshotPublisher(KafkaSettings settings) {
    this.settings = settings;
    this.serde = new EventSerde<>(LoadSnapshot.class, settings.registry());
    serde.prepare(Topics.SNAPSHOTS);
    try {
      this.producer = new KafkaProducer<>(settings.producerConfig());
    } catch (KafkaException e) {
      throw KafkaFailures.explain(settings, e);
    }
  }

  /** Queues a snapshot. Those with the same key stay in order. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
  public void send(String key, LoadSnapshot snapshot) {
    failIfLost();
    byte[] value = serde.encode(Topics.SNAPSHOTS, snapshot);
    producer.send(
        new ProducerRecord<>(Topics.SNAPSHOTS, key.getBytes(UTF_8), value),
        (position, exception) -> {
          if (exception == null) {
            stored.incrementAndGet();
          } else {
            failure.compareAndSet(null, exception);
          }
        });
  }

  /** Waits until the broker has stored all that was sent. */
  public void flush() {
    failIfLost();
    producer.flush();
    failIfLost();
  }

  @Override
  public void close() {
    try {
      flush();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private void failIfLost() {
    Exception lost = failure.get();
    if (lost != null) {
      throw new InputException(
          KafkaFailures.explain(settings, lost).getMessage()
              + " Snapshots stored: "
              + stored
              + ".");
    }
  }
}
