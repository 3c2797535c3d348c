package org.deepopf.stream.internal.telemetry;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Source;

/**
 * Works out a grid's state at its first record in a partition, from what the others hold.
 *
 * <p>The old partition may still have records of the grid to work off. To wait for them could be
 * for ever, since one thread may have both partitions. So they are applied to a copy of the state
 * here. Their scans are the old partition's to publish.
 */
final class MovedGrids {
  private final KafkaSettings kafka;
  private final GroupAdmin admin;
  private final Changelog changelog;

  /** To work out a state can outlast a transaction, and the record then comes again. */
  private final Map<String, Found> lastFound = new ConcurrentHashMap<>();

  private record Found(Source record, Map<Bytes, byte[]> state) {}

  /** When a record was sent, which orders the records of different partitions. */
  private record SendOrder(long timestamp, int partition) {
    boolean isBefore(SendOrder other) {
      return timestamp == other.timestamp
          ? partition < other.partition
          : timestamp < other.timestamp;
    }
  }

  /** A partition's entries for a grid, and the record at which it took the grid over. */
  private record Held(Map<Bytes, byte[]> entries, SendOrder since) {}

  MovedGrids(KafkaSettings kafka, GroupAdmin admin, Changelog changelog) {
    this.kafka = kafka;
    this.admin = admin;
    this.changelog = changelog;
  }

  /**
   * Returns a grid's entries as all that was sent before a record leaves them.
   *
   * @param grown the partitions that the topic has last grown to
   * @param own what the record's partition holds of the grid
   */
  Map<Bytes, byte[]> stateBefore(
      Input input,
      String gridId,
      long grown,
      Map<Bytes, byte[]> own,
      BiConsumer<Input, KeyValueStore<Bytes, byte[]>> silently) {
    Found found = lastFound.get(gridId);
    if (found != null && found.record().equals(input.source())) {
      return found.state();
    }
    var now = new SendOrder(input.timestamp(), input.source().partition());
    // The offsets come first. A state that is newer takes no harm from some records twice.
    Map<TopicPartition, OffsetAndMetadata> commits = admin.offsets();
    List<Span> spans = PartitionReader.settledSpans(kafka, input.source().topic());
    Held newest = newest(gridId, grown, own, now, spans.size());

    KeyValueStore<Bytes, byte[]> scratch = Stores.inMemoryKeyValueStore("scratch").get();
    newest.entries().forEach(scratch::put);
    Predicate<ConsumerRecord<byte[], byte[]>> isMissing =
        it -> {
          var sent = new SendOrder(it.timestamp(), it.partition());
          return Assembly.isKeyedBy(gridId, it.key())
              && sent.isBefore(now)
              && (it.partition() == newest.since().partition() || newest.since().isBefore(sent));
        };
    Map<Span, Long> firstTimestamps = new LinkedHashMap<>();
    for (Span span : spans) {
      OffsetAndMetadata commit = commits.get(span.partition());
      Span waiting = commit == null ? span : span.after(commit.offset() - 1);
      var first =
          input.source().isIn(span.partition())
              ? null
              : PartitionReader.first(kafka, waiting, isMissing);
      if (first != null) {
        firstTimestamps.put(waiting.after(first.offset() - 1), first.timestamp());
      }
    }
    for (var waiting :
        firstTimestamps.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      PartitionReader.forEach(
          kafka,
          waiting.getKey(),
          it -> {
            if (isMissing.test(it)) {
              silently.accept(Input.of(it), scratch);
            }
          });
    }
    Map<Bytes, byte[]> state = entries(scratch, GridState.keysOf(gridId));
    lastFound.put(gridId, new Found(input.source(), state));
    return state;
  }

  /** Returns the state with the latest clock, of those that do not come from after a record. */
  private Held newest(
      String gridId, long grown, Map<Bytes, byte[]> own, SendOrder now, int partitions) {
    Bytes note = StoreNotes.settledIn(gridId);
    var newest = new Held(own, new SendOrder(StoreNotes.timestamp(own.get(note)), now.partition()));
    for (int other = 0; other < partitions; other++) {
      if (other == now.partition()) {
        continue;
      }
      var entries = changelog.entries(other, GridState.keysOf(gridId).or(note::equals));
      var since = new SendOrder(StoreNotes.timestamp(entries.get(note)), other);
      boolean later = StoreNotes.number(entries.get(note)) == grown && now.isBefore(since);
      if (!later && isAhead(entries, newest.entries(), gridId)) {
        newest = new Held(entries, since);
      }
    }
    return newest;
  }

  private static boolean isAhead(Map<Bytes, byte[]> one, Map<Bytes, byte[]> other, String gridId) {
    Predicate<Bytes> ofGrid = GridState.keysOf(gridId);
    return one.keySet().stream().anyMatch(ofGrid)
        && (other.keySet().stream().noneMatch(ofGrid)
            || GridState.clockIn(one, gridId).nowMs() > GridState.clockIn(other, gridId).nowMs());
  }

  /** Returns the entries of a store that have some keys. */
  static Map<Bytes, byte[]> entries(KeyValueStore<Bytes, byte[]> store, Predicate<Bytes> wanted) {
    Map<Bytes, byte[]> entries = new HashMap<>();
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      all.forEachRemaining(
          it -> {
            if (wanted.test(it.key)) {
              entries.put(it.key, it.value);
            }
          });
    }
    return entries;
  }
}
