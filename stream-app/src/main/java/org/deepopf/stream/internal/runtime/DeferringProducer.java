package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's producer, which holds a transaction's records back until it is about to commit.
 *
 * <p>The broker's clock for a transaction starts with its first record. Sent at once, the answers
 * before a slow solve or a wait for the registry would time out, be aborted, and meet the same fate
 * on every retry. Sent at the commit, they keep the transaction open for milliseconds, so its
 * time-out can be short enough for a quick recovery from a crash. Nothing can be lost: the records
 * go out before the input offsets that commit with them.
 *
 * <p>In a flood of quick records it sends early, so that the broker works while the thread does. If
 * such a transaction fails, the retry holds everything back, so slow work costs one abort at most.
 */
final class DeferringProducer extends KafkaProducer<byte[], byte[]> {
  /** More than a live feed or a large grid gives in one commit interval. */
  private static final int FLOOD_RECORDS = 128;

  private final List<Send> sends = new ArrayList<>();
  private final CommitListener listener;
  private final Caution caution;
  private int sent;
  private boolean sentEarly;

  DeferringProducer(Map<String, Object> config, CommitListener listener, Caution caution) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
    this.listener = listener;
    this.caution = caution;
  }

  @Override
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
    Send send = new Send(record, callback, new CompletableFuture<>());
    sends.add(send);
    if (sends.size() - sent >= FLOOD_RECORDS && !caution.advised()) {
      sentEarly = true;
      sendAll();
    }
    return send.done();
  }

  @Override
  public void flush() {
    sendAll();
    super.flush();
  }

  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    sendAll();
    super.sendOffsetsToTransaction(offsets, group);
  }

  @Override
  public void commitTransaction() {
    sendAll();
    super.commitTransaction();
    long nowMillis = System.currentTimeMillis();
    sends.forEach(send -> listener.committed(send.record(), nowMillis));
    forget();
  }

  @Override
  public void abortTransaction() {
    if (sentEarly) {
      caution.advise();
    }
    forget();
    listener.aborted();
    super.abortTransaction();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Send is the callback.
  private void sendAll() {
    // A send that throws stays first in line, so no commit can pass it by.
    for (; sent < sends.size(); sent++) {
      Send send = sends.get(sent);
      super.send(send.record(), send);
    }
  }

  private void forget() {
    sends.clear();
    sent = 0;
    sentEarly = false;
  }

  /**
   * A recent failure of a transaction that was sent early. It outlives the producer that had it.
   */
  static final class Caution {
    private static final long LASTS_NANOS = Duration.ofMinutes(15).toNanos();

    private volatile long endsNanos = System.nanoTime();

    void advise() {
      endsNanos = System.nanoTime() + LASTS_NANOS;
    }

    boolean advised() {
      return endsNanos - System.nanoTime() > 0;
    }
  }

  private record Send(
      ProducerRecord<byte[], byte[]> record,
      @Nullable Callback callback,
      CompletableFuture<RecordMetadata> done)
      implements Callback {
    @Override
    public void onCompletion(RecordMetadata metadata, @Nullable Exception failure) {
      if (callback != null) {
        callback.onCompletion(metadata, failure);
      }
      if (failure == null) {
        done.complete(metadata);
      } else {
        done.completeExceptionally(failure);
      }
    }
  }
}
