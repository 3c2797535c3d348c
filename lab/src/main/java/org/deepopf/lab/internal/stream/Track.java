package org.deepopf.lab.internal.stream;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.AdminCall;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * Runs one round on fresh topics. The clock is a {@code read_committed} consumer of the dispatches.
 * The first fifth of a round is its run-up, and is not counted.
 */
final class Track {
  private static final int RUN_UP = 5;
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final KafkaSettings kafka;
  private final EncodedEvents samples;
  private int round;

  Track(KafkaSettings kafka, EncodedEvents samples) {
    this.kafka = kafka;
    this.samples = samples;
  }

  /** Fills a topic with snapshots, and returns its name. */
  String fill(int events) {
    String topic = "bench-backlog";
    TopicSettings.DEFAULTS.createMissing(kafka, List.of(topic));
    try (Producer<byte[], byte[]> producer = producer()) {
      IntStream.range(0, events).forEach(index -> send(producer, topic, index));
    }
    return topic;
  }

  /** Returns the events a second at which a contender works off a backlog. */
  double drain(StreamContender contender, String backlog, int events) {
    TopicNames topics = topics(backlog);
    long[] arrivals;
    try (var started = contender.start("bench-" + round, topics)) {
      arrivals = receive(topics, events, started.topology());
    }
    AdminCall.run(kafka, admin -> admin.deleteTopics(topics.outputs()).all().get());
    Arrays.sort(arrivals);
    long start = arrivals[events / RUN_UP];
    long counted = Arrays.stream(arrivals).filter(it -> it > start).count();
    if (counted == 0) {
      throw new InputException(
          "The events all arrived at once, which gives no rate. Give more --events.");
    }
    return counted * 1e9 / (arrivals[events - 1] - start);
  }

  /**
   * Returns each event's latency in milliseconds under a steady load. It counts from when the event
   * was due, so a stall of the sender cannot hide one.
   */
  double[] pace(StreamContender contender, int events, double perSecond) {
    TopicNames topics = topics("bench-paced-" + round);
    double stepNanos = 1e9 / perSecond;
    long[] arrivals;
    long start;
    try (var started = contender.start("bench-" + round, topics);
        Producer<byte[], byte[]> producer = producer()) {
      RunningTopology.await(started.topology().running());
      var received =
          CompletableFuture.supplyAsync(() -> receive(topics, events, started.topology()));
      start = System.nanoTime() + Duration.ofMillis(500).toNanos();
      for (int index = 0; index < events; index++) {
        long due = start + (long) (index * stepNanos);
        while (due - System.nanoTime() > 0) {
          LockSupport.parkNanos(Math.max(1_000_000, due - System.nanoTime()));
        }
        send(producer, topics.snapshots(), index);
      }
      RunningTopology.await(received);
      arrivals = received.join();
    }
    AdminCall.run(kafka, admin -> admin.deleteTopics(topics.all()).all().get());
    return IntStream.range(events / RUN_UP, events)
        .mapToDouble(index -> (arrivals[index] - start - index * stepNanos) / 1e6)
        .toArray();
  }

  private TopicNames topics(String input) {
    TopicNames outputs = TopicNames.LIVE.outputsWith("bench-" + ++round);
    TopicNames topics =
        new TopicNames(input, outputs.dispatch(), outputs.audit(), outputs.rejected());
    TopicSettings.DEFAULTS.createMissing(kafka, topics.all());
    return topics;
  }

  /** Returns the moment at which each event's dispatch arrived. */
  private long[] receive(TopicNames topics, int events, RunningTopology topology) {
    long[] arrivals = new long[events];
    Map<String, Object> config = kafka.consumerConfig();
    config.put("auto.offset.reset", "earliest");
    config.put("max.poll.records", 10_000);
    config.put("receive.buffer.bytes", -1);
    config.put("fetch.max.wait.ms", 100);
    try (var consumer = new KafkaConsumer<byte[], byte[]>(config)) {
      consumer.assign(
          IntStream.range(0, TopicSettings.DEFAULTS.partitions())
              .mapToObj(partition -> new TopicPartition(topics.dispatch(), partition))
              .toList());
      long last = System.nanoTime();
      for (int count = 0; count < events; ) {
        var records = consumer.poll(Duration.ofMillis(200));
        long now = System.nanoTime();
        for (var record : records) {
          arrivals[ByteBuffer.wrap(record.key()).getInt()] = now;
          count++;
          last = now;
        }
        if (topology.ended().isDone() || now - last > PATIENCE.toNanos()) {
          RunningTopology.await(topology.ended().isDone() ? topology.ended() : topology.running());
          throw new InputException("Only " + count + " of " + events + " dispatches arrived.");
        }
      }
    }
    return arrivals;
  }

  private Producer<byte[], byte[]> producer() {
    Map<String, Object> config = KafkaTuning.producer();
    config.putAll(kafka.producerConfig());
    return new KafkaProducer<>(config);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost event is missed by the consumer.
  private void send(Producer<byte[], byte[]> producer, String topic, int index) {
    byte[] key = ByteBuffer.allocate(Integer.BYTES).putInt(index).array();
    producer.send(new ProducerRecord<>(topic, key, samples.snapshot(index)));
  }
}
