package org.deepopf.stream.internal.topology;

import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;

/**
 * Keeps each partition's last outcomes that were slow to come.
 *
 * <p>A solve that begins in an open transaction can outlast it, and a very long one loses the
 * thread its place in the group. The record then comes again, perhaps behind the same quick ones,
 * and would fail in the same way for ever. With its outcome at hand, it is committed at once.
 */
public final class SlowOutcomes {
  /** A poll may bring no more records than this, since a commit is certain only after all. */
  public static final int KEPT = 8;

  private static final long SLOW_MS = 1000;

  private final Map<Integer, NavigableMap<Long, Step>> byPartition = new ConcurrentHashMap<>();

  SlowOutcomes() {}

  /** Returns the node that gives a record the outcome that it had before, if that was kept. */
  FixedKeyProcessor<byte[], Input, Step> recall() {
    return new ContextualFixedKeyProcessor<>() {
      @Override
      public void process(FixedKeyRecord<byte[], Input> record) {
        Source source = record.value().source();
        Map<Long, Step> outcomes = byPartition.get(source.partition());
        Step kept = outcomes == null ? null : outcomes.get(source.offset());
        if (kept != null) {
          context().commit();
        }
        context()
            .forward(record.withValue(kept != null ? kept : new Step.Received(record.value())));
      }
    };
  }

  /** Returns the node that keeps slow outcomes. A record's timestamp is when its work began. */
  FixedKeyProcessor<byte[], Step, Step> keep() {
    return new ContextualFixedKeyProcessor<>() {
      @Override
      public void process(FixedKeyRecord<byte[], Step> record) {
        if (System.currentTimeMillis() - record.timestamp() >= SLOW_MS) {
          Source source = record.value().input().source();
          NavigableMap<Long, Step> outcomes =
              byPartition.computeIfAbsent(source.partition(), it -> new ConcurrentSkipListMap<>());
          outcomes.put(source.offset(), record.value());
          if (outcomes.size() > KEPT) {
            outcomes.pollFirstEntry();
          }
        }
        context().forward(record);
      }
    };
  }
}
