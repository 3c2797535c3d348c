package org.deepopf.stream.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.topology.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Whatever Kafka Streams calls, it finds the consumer just past the records that it has been given.
 */
@Timeout(120)
class LaneConsumerTest {
  private static final int RECORDS = 400;

  @Test
  void noCallOrPauseLosesOrRepeatsARecord() {
    var random = new SplittableRandom(1);
    var work =
        new WorkAhead<Long>(
            8,
            partition ->
                new WorkAhead.Shift<>(
                    5,
                    it -> {
                      LockSupport.parkNanos(it.source().offset() % 7 * 200_000);
                      return it.source().offset();
                    }));
    try (Rig rig = new Rig()) {
      IntStream.range(0, RECORDS).forEach(it -> rig.send("k", new byte[0]));
      rig.flush();
      var partition = new TopicPartition(rig.topics.snapshots(), 0);
      var config =
          rig.kafka
              .with("max.poll.records", "3")
              .with("fetch.max.wait.ms", "5")
              .with("auto.offset.reset", "earliest")
              .consumerConfig();
      var handler =
          new LaneConsumer(
              new KafkaConsumer<>(config),
              Map.of(partition.topic(), work),
              new Uncommitted(),
              () -> random.nextInt(5) == 0,
              Thread::new);
      try (Consumer<byte[], byte[]> consumer = proxy(handler)) {
        consumer.assign(List.of(partition));
        for (long next = 5; next < RECORDS; ) {
          boolean paused = random.nextInt(10) == 0;
          if (paused) {
            consumer.pause(List.of(partition));
          }
          var records = consumer.poll(Duration.ofMillis(5));
          consumer.resume(List.of(partition));
          assertThat(paused && !records.isEmpty()).isFalse();
          for (var record : records) {
            assertThat(work.take(Input.of(record))).isEqualTo(record.offset()).isEqualTo(next++);
          }
          if (next > 5) {
            assertThat(consumer.position(partition)).isEqualTo(next);
            assertThat(
                    records
                        .nextOffsets()
                        .getOrDefault(partition, new OffsetAndMetadata(next))
                        .offset())
                .isEqualTo(next);
          }
          if (!records.isEmpty() && random.nextInt(10) == 0) {
            assertThat(consumer.paused()).as("a method that the proxy does not know").isEmpty();
          } else if (next > 10 && !records.isEmpty() && random.nextInt(20) == 0) {
            next -= 2;
            consumer.seek(partition, next);
          }
        }
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static Consumer<byte[], byte[]> proxy(LaneConsumer handler) {
    return (Consumer<byte[], byte[]>)
        Proxy.newProxyInstance(
            Consumer.class.getClassLoader(), new Class<?>[] {Consumer.class}, handler);
  }
}
