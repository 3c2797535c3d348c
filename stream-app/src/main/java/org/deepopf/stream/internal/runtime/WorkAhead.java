package org.deepopf.stream.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;

/**
 * The slow part of a topic's processing. It is done on a thread for each partition, and Kafka
 * Streams is given a record only once that is over. So a stream thread always goes on polling and
 * committing: no solve or wait can hold up a rebalance, another partition, or an open transaction.
 *
 * @param <T> what the work makes of a record
 */
public final class WorkAhead<T> {
  private final int window;
  private final Function<TopicPartition, Shift<T>> shifts;

  /** Each stream thread has its own, since one that has lost a partition may not know it yet. */
  @SuppressWarnings("ThreadLocalUsage") // An instance lives as long as the threads that use it.
  private final ThreadLocal<Map<Source, T>> handedOver = ThreadLocal.withInitial(HashMap::new);

  /**
   * The work on one partition, from when it is taken over until it is given up or rewound. It is
   * opened and done on that partition's thread, in the records' order, and may wait until it is
   * interrupted.
   *
   * @param firstOffset earlier records are passed over
   */
  public record Shift<T>(long firstOffset, Function<Input, T> work) {}

  /**
   * Describes the work.
   *
   * @param window how many records' results a stream thread's partitions may hold, all told
   */
  public WorkAhead(int window, Function<TopicPartition, Shift<T>> shifts) {
    this.window = window;
    this.shifts = shifts;
  }

  /** Returns what the work has made of the record that the calling stream thread is processing. */
  public T take(Input input) {
    return Objects.requireNonNull(
        handedOver.get().remove(input.source()), "A record was not worked on.");
  }

  int window() {
    return window;
  }

  Shift<T> open(TopicPartition partition) {
    return shifts.apply(partition);
  }

  Map<Source, T> handedOver() {
    return handedOver.get();
  }
}
