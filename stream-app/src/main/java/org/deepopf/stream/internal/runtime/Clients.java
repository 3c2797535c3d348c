package org.deepopf.stream.internal.runtime;

import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** The clients that Kafka Streams works with. */
public final class Clients implements KafkaClientSupplier {
  private final Function<Map<String, Object>, Producer<byte[], byte[]>> producers;

  private Clients(Function<Map<String, Object>, Producer<byte[], byte[]>> producers) {
    this.producers = producers;
  }

  /** Returns Kafka's own clients. */
  public static Clients stock() {
    return new Clients(
        config ->
            new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /** Returns clients whose transactions stay short, however long the processing takes. */
  public static Clients deferring(CommitListener listener) {
    var caution = new DeferringProducer.Caution();
    return new Clients(config -> new DeferringProducer(config, listener, caution));
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return producers.apply(config);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return getConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getConsumer(config);
  }
}
