package org.deepopf.stream.internal.topology;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;

/**
 * Keeps each partition's last outcome that was slow to come, until the partition has gone on.
 *
 * <p>A solve that begins in an open transaction can outlast it, and a very long one loses the
 * thread its place in the group. The record then comes again, perhaps behind the same quick ones,
 * and would fail in the same way for ever. With its outcome at hand, it is committed at once.
 */
final class SlowOutcomes {
  private static final long SLOW_MS = 1000;

  private final Map<Integer, Step> byPartition = new ConcurrentHashMap<>();

  /** Returns the node that gives a record the outcome that it had before, if that was kept. */
  FixedKeyProcessor<byte[], Input, Step> recall() {
    return new ContextualFixedKeyProcessor<>() {
      @Override
      public void process(FixedKeyRecord<byte[], Input> record) {
        Source source = record.value().source();
        Step kept = byPartition.get(source.partition());
        if (kept != null && kept.input().source().equals(source)) {
          context().commit();
          context().forward(record.withValue(kept));
          return;
        }
        if (kept != null && kept.input().source().offset() < source.offset()) {
          byPartition.remove(source.partition());
        }
        context().forward(record.withValue(new Step.Received(record.value())));
      }
    };
  }

  /** Returns the node that keeps slow outcomes. A record's timestamp is when its work began. */
  FixedKeyProcessor<byte[], Step, Step> keep() {
    return new ContextualFixedKeyProcessor<>() {
      @Override
      public void process(FixedKeyRecord<byte[], Step> record) {
        if (System.currentTimeMillis() - record.timestamp() >= SLOW_MS) {
          byPartition.put(record.value().input().source().partition(), record.value());
        }
        context().forward(record);
      }
    };
  }
}
