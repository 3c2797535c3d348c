package org.deepopf.stream.internal.runtime;

import org.apache.kafka.clients.producer.ProducerRecord;

/** Hears how transactions end. It is called on the stream threads, and must not wait. */
public interface CommitListener {
  /** A record has become visible to {@code read_committed} consumers. */
  void committed(ProducerRecord<byte[], byte[]> record, long nowMillis);

  /** A transaction was given up. Its input will be processed again. */
  default void aborted() {}
}
