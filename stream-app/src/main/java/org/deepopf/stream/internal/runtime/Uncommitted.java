package org.deepopf.stream.internal.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.stream.internal.topology.Source;

/** The records that this instance has fetched, and has yet to commit. Any thread may use it. */
public final class Uncommitted {
  private final Map<TopicPartition, Backlog> partitions = new ConcurrentHashMap<>();
  private volatile OptionalLong failingSinceNanos = OptionalLong.empty();

  /** The offsets that wait, and when the first of them last moved. */
  private record Backlog(long first, long last, long sinceNanos) {}

  /** Returns a record whose partition has had no commit for so long, if there is one. */
  public Optional<Source> stuckFor(Duration patience) {
    long limit = System.nanoTime() - patience.toNanos();
    boolean failing = failingSinceNanos.stream().anyMatch(since -> since - limit < 0);
    return partitions.entrySet().stream()
        .filter(it -> failing || it.getValue().sinceNanos() - limit < 0)
        .map(it -> new Source(it.getKey().topic(), it.getKey().partition(), it.getValue().first()))
        .findFirst();
  }

  void fetched(TopicPartition partition, long first, long last) {
    partitions.merge(
        partition,
        new Backlog(first, last, System.nanoTime()),
        (old, more) -> new Backlog(old.first(), last, old.sinceNanos()));
  }

  void committed(Map<TopicPartition, OffsetAndMetadata> offsets) {
    failingSinceNanos = OptionalLong.empty();
    offsets.forEach(
        (partition, next) ->
            partitions.computeIfPresent(
                partition,
                (key, old) -> {
                  if (next.offset() > old.last()) {
                    return null;
                  }
                  return next.offset() > old.first()
                      ? new Backlog(next.offset(), old.last(), System.nanoTime())
                      : old;
                }));
  }

  /** The records are fetched again after an abort, which must not pass for progress. */
  void aborted() {
    if (failingSinceNanos.isEmpty()) {
      failingSinceNanos = OptionalLong.of(System.nanoTime());
    }
  }

  void forget(TopicPartition partition) {
    partitions.remove(partition);
  }
}
