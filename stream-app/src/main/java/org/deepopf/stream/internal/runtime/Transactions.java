package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;
import org.jspecify.annotations.Nullable;

/**
 * Follows each stream thread's records from their first step to their commit, to say what is
 * waiting, and to keep transactions small enough to commit in time.
 *
 * <p>Under a produce quota, what one commit interval brings can take longer to send than a
 * transaction may stay open. So a thread starts with one record a transaction, as it does after an
 * abort, and takes more for as long as its commits are quick.
 */
public final class Transactions {
  private static final long SLOW_NANOS = Duration.ofSeconds(1).toNanos();

  /** A record that finds its thread idle for so long is no part of a backlog. */
  private static final long IDLE_NANOS = Duration.ofMillis(3).toNanos();

  /** Such a record is committed at once, unless the last commit is more recent than this. */
  private static final long BETWEEN_COMMITS_NANOS = Duration.ofMillis(50).toNanos();

  /** A record whose task has closed may come again, so it counts as waiting for this long. */
  private static final long RETURN_NANOS = Duration.ofSeconds(10).toNanos();

  private final CommitListener listener;
  private final Map<TopicPartition, Wait> waits = new ConcurrentHashMap<>();

  @SuppressWarnings("ThreadLocalUsage") // An instance lives as long as the threads that use it.
  private final ThreadLocal<Open> open = ThreadLocal.withInitial(Open::new);

  /**
   * A record that has had no commit.
   *
   * @param heldBy the record that its thread has been working on for a second or more, if any
   */
  public record Waiting(Source record, Duration time, @Nullable Source heldBy) {}

  private record Taken(Source record, long nanos) {}

  /** A partition's first record without a commit, and when its task closed if it has. */
  private record Wait(Taken first, Open transaction, OptionalLong closedNanos) {}

  /** One thread's open transaction. */
  private static final class Open {
    final Set<TopicPartition> partitions = new HashSet<>();
    int records;
    int mostRecords = 1;
    int abortsInARow;
    long lastDoneNanos = System.nanoTime();
    long lastCommitNanos = lastDoneNanos;
    volatile @Nullable Taken atWork;

    /** Counts a record in, and returns whether it is to be the last. */
    boolean add(long nowNanos) {
      return ++records >= mostRecords
          || (nowNanos - lastDoneNanos >= IDLE_NANOS
              && nowNanos - lastCommitNanos >= BETWEEN_COMMITS_NANOS);
    }
  }

  public Transactions(CommitListener listener) {
    this.listener = listener;
  }

  /** Returns the same stream, with each record followed through all the nodes that come after. */
  public KStream<byte[], Input> follow(String topic, KStream<byte[], Input> records) {
    return records.processValues(Tracker::new, Named.as("follow-" + topic));
  }

  /** Returns the record that has waited longest for its commit. */
  public Optional<Waiting> oldest() {
    long now = System.nanoTime();
    return waits.values().stream()
        .filter(it -> now - it.closedNanos().orElse(now) < RETURN_NANOS)
        .map(
            it -> {
              Taken work = it.transaction().atWork;
              return new Waiting(
                  it.first().record(),
                  Duration.ofNanos(now - it.first().nanos()),
                  work != null && now - work.nanos() >= SLOW_NANOS ? work.record() : null);
            })
        .max(Comparator.comparing(Waiting::time));
  }

  /** Takes note that the calling thread has committed. */
  void committed() {
    Open it = open.get();
    it.lastCommitNanos = System.nanoTime();
    if (it.records > 0 && it.lastCommitNanos - it.lastDoneNanos >= SLOW_NANOS) {
      it.mostRecords = Math.max(1, it.records / 2);
    } else if (it.records >= it.mostRecords) {
      it.mostRecords += 1 + it.mostRecords / 8;
    }
    it.partitions.forEach(waits::remove);
    it.partitions.clear();
    it.records = 0;
    it.abortsInARow = 0;
    listener.committed();
  }

  /** Takes note that the calling thread gives up whatever it has not committed. */
  void abandoned() {
    Open it = open.get();
    if (it.records > 0) {
      it.partitions.clear();
      it.records = 0;
      it.mostRecords = 1;
      it.abortsInARow++;
      listener.aborted();
    }
  }

  private final class Tracker extends ContextualFixedKeyProcessor<byte[], Input, Input> {
    private @Nullable TopicPartition partition;

    @Override
    public void process(FixedKeyRecord<byte[], Input> record) {
      Open transaction = open.get();
      if (transaction.abortsInARow > 1) {
        // Only a new thread is sure to look for a commit after each record, and not after several.
        throw new TransactionAbortableException("Two transactions in a row were aborted.");
      }
      var taken = new Taken(record.value().source(), System.nanoTime());
      if (partition == null) {
        partition = taken.record().topicPartition();
      }
      if (transaction.partitions.add(partition)) {
        // To be taken again after an abort is no progress.
        Wait before = waits.get(partition);
        boolean again = before != null && before.first().record().equals(taken.record());
        Taken first = before != null && again ? before.first() : taken;
        waits.put(partition, new Wait(first, transaction, OptionalLong.empty()));
      }
      if (transaction.add(taken.nanos())) {
        context().commit();
      }
      transaction.atWork = taken;
      try {
        context().forward(record);
      } finally {
        transaction.atWork = null;
        transaction.lastDoneNanos = System.nanoTime();
      }
    }

    @Override
    public void close() {
      if (partition != null) {
        waits.computeIfPresent(
            partition,
            (key, it) ->
                new Wait(it.first(), it.transaction(), OptionalLong.of(System.nanoTime())));
      }
    }
  }
}
