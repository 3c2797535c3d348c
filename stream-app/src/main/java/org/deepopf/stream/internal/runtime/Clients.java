package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/** Kafka's own clients, with a producer that tells how its transactions end. Streams does not. */
public final class Clients implements KafkaClientSupplier {
  private final Transactions transactions;
  private final InputTopics inputs;
  private final Set<ReportingProducer> producers = ConcurrentHashMap.newKeySet();

  public Clients(Transactions transactions, InputTopics inputs) {
    this.transactions = transactions;
    this.inputs = inputs;
  }

  /** Makes every commit that is under way fail. One to a deleted topic would try for ever. */
  public void cutOff() {
    producers.forEach(ReportingProducer::cutOff);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    var producer = new ReportingProducer(config);
    producers.add(producer);
    return producer;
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

  private final class ReportingProducer extends KafkaProducer<byte[], byte[]> {
    private volatile @Nullable Thread committing;

    ReportingProducer(Map<String, Object> config) {
      super(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public void sendOffsetsToTransaction(
        Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
      committing = Thread.currentThread();
      try {
        inputs.checkDuring(() -> super.sendOffsetsToTransaction(offsets, group));
      } finally {
        synchronized (this) {
          committing = null;
          // An interrupted thread could not leave the group.
          Thread.interrupted();
        }
      }
    }

    /** To close the producer does not wake a thread that waits for its offsets to be taken. */
    synchronized void cutOff() {
      close(Duration.ZERO);
      Thread waiting = committing;
      if (waiting != null) {
        waiting.interrupt();
      }
    }

    @Override
    public void commitTransaction() {
      super.commitTransaction();
      transactions.committed();
    }

    @Override
    public void abortTransaction() {
      transactions.abandoned();
      super.abortTransaction();
    }

    @Override
    public void close() {
      transactions.abandoned();
      producers.remove(this);
      // What is still unsent belongs to no transaction that could commit.
      close(Duration.ZERO);
    }
  }
}
