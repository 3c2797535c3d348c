package org.deepopf.stream.internal.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Tells how a producer's transactions end, which Kafka Streams does not. It changes no call. */
final class WatchedProducer implements InvocationHandler {
  private final Producer<byte[], byte[]> producer;
  private final CommitListener listener;
  private final Uncommitted uncommitted;
  private Map<TopicPartition, OffsetAndMetadata> offsets = Map.of();
  private boolean open;

  WatchedProducer(
      Producer<byte[], byte[]> producer, CommitListener listener, Uncommitted uncommitted) {
    this.producer = producer;
    this.listener = listener;
    this.uncommitted = uncommitted;
  }

  @Override
  @SuppressWarnings("unchecked") // The first argument of sendOffsetsToTransaction.
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] args)
      throws Throwable {
    switch (method.getName()) {
      case "beginTransaction" -> open = true;
      case "sendOffsetsToTransaction" ->
          offsets = (Map<TopicPartition, OffsetAndMetadata>) Objects.requireNonNull(args)[0];
      case "commitTransaction" -> {
        producer.commitTransaction();
        open = false;
        uncommitted.committed(offsets);
        listener.committed();
        return null;
      }
      case "abortTransaction", "close" -> {
        if (open) {
          open = false;
          uncommitted.aborted();
          listener.aborted();
        }
      }
      default -> {}
    }
    return Clients.forward(producer, method, args);
  }
}
