package org.deepopf.stream.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.EventSerde;

/** Publishes events, stamped with the time of sending. One that is lost fails the next call. */
public class EventPublisher<T extends SpecificRecord> implements AutoCloseable {
  private final KafkaSettings settings;
  private final String topic;
  private final String plural;
  private final EventSerde<T> serde;
  private final Producer<byte[], byte[]> producer;
  private final AtomicLong stored = new AtomicLong();
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  /**
   * Registers the schema, and opens a producer.
   *
   * @param plural what a message calls the events, at the start of a sentence
   */
  public EventPublisher(KafkaSettings settings, Class<T> type, String topic, String plural) {
    this.settings = settings;
    this.topic = topic;
    this.plural = plural;
    this.serde = new EventSerde<>(type, settings.registry());
    serde.prepare(topic);
    Map<String, Object> config = settings.producerConfig();
    config.putIfAbsent("max.request.size", TopicSettings.OUTPUT_RECORD_BYTES);
    try {
      this.producer = new KafkaProducer<>(config);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(settings, e);
    }
  }

  /** Queues an event. Those with the same key stay in order. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the outcome.
  public void send(String key, T event) {
    failIfLost();
    byte[] value = serde.encode(topic, event);
    producer.send(
        new ProducerRecord<>(topic, key.getBytes(UTF_8), value),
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
              + " "
              + plural
              + " stored: "
              + stored
              + ".");
    }
  }
}
