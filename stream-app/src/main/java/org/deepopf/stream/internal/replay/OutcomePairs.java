package org.deepopf.stream.internal.replay;

import java.time.Instant;
import java.util.function.BiConsumer;
import org.apache.kafka.common.KafkaException;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.OutcomeReader;
import org.deepopf.stream.internal.runtime.OutcomeReader.Outcome;
import org.deepopf.stream.internal.runtime.ResultPlaces;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/**
 * Each outcome of a replay beside the live one of the same record, as the topics stood when this
 * was made. They can be read again and again, in constant memory.
 */
public final class OutcomePairs {
  private final KafkaSettings kafka;
  private final ResultPlaces live;
  private final ResultPlaces replay;
  private final int partitions;

  /** Takes a replayed outcome, and the live one if there is any. */
  interface PairListener {
    void accept(@Nullable Outcome old, Outcome now);
  }

  OutcomePairs(KafkaSettings kafka, TopicNames live, TopicNames replay, int partitions) {
    this.kafka = kafka;
    this.live = new ResultPlaces(kafka, live);
    this.replay = new ResultPlaces(kafka, replay);
    this.partitions = partitions;
  }

  /** Gives the grid and the time of each snapshot that either side answered. */
  public void forEachTime(BiConsumer<String, Instant> listener) {
    forEach(
        (old, now) -> {
          Answer answer = now.answer() == null && old != null ? old.answer() : now.answer();
          if (answer != null) {
            listener.accept(answer.dispatch().getGridId(), answer.dispatch().getTime());
          }
        });
  }

  /** Gives the live and the replayed result of each snapshot that both answered. */
  public void forEachResult(BiConsumer<PublishedResult, PublishedResult> listener) {
    forEach(
        (old, now) -> {
          Answer before = old == null ? null : old.answer();
          Answer after = now.answer();
          if (before != null && after != null) {
            listener.accept(new PublishedResult(before), new PublishedResult(after));
          }
        });
  }

  void forEach(PairListener listener) {
    for (int partition = 0; partition < partitions; partition++) {
      try (var before = new OutcomeReader(kafka, live, partition);
          var after = new OutcomeReader(kafka, replay, partition)) {
        Outcome old = null;
        for (Outcome now = after.next(); now != null; now = after.next()) {
          if (old == null || old.offset() < now.offset()) {
            old = before.nextFrom(now.offset());
          }
          listener.accept(old != null && old.offset() == now.offset() ? old : null, now);
        }
      } catch (KafkaException e) {
        throw KafkaFailures.explain(kafka, e);
      }
    }
  }
}
