package org.deepopf.lab.internal.stream;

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
  private static final String BACKLOG = "bench-backlog";
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final KafkaSettings kafka;
  private final Traffic traffic;
  private int round;

  Track(KafkaSettings kafka, Traffic traffic) {
    this.kafka = kafka;
    this.traffic = traffic;
  }

  /** Fills the backlog's topic. */
  void fill(int events) {
    TopicNames topics = topics(BACKLOG);
    try (Producer<byte[], byte[]> producer = producer()) {
      IntStream.range(0, events).forEach(index -> traffic.send(producer, topics, index));
    }
  }

  /** Returns the events a second at which a contender works off a backlog. */
  double drain(StreamContender contender, int events) {
    TopicNames topics = topics(BACKLOG);
    long[] arrivals;
    try (var started = contender.start("bench-" + round, topics)) {
      arrivals = receive(topics, events, started);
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
      var received = CompletableFuture.supplyAsync(() -> receive(topics, events, started));
      start = System.nanoTime() + Duration.ofMillis(500).toNanos();
      for (int index = 0; index < events; index++) {
        long due = start + (long) (index * stepNanos);
        while (due - System.nanoTime() > 0) {
          LockSupport.parkNanos(Math.max(1_000_000, due - System.nanoTime()));
        }
        traffic.send(producer, topics, index);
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
    boolean scans = !traffic.telemetry().isEmpty();
    TopicNames topics =
        new TopicNames(
            input,
            scans ? "bench-scans-" + round : input,
            outputs.dispatch(),
            outputs.audit(),
            outputs.rejected());
    TopicSettings.DEFAULTS.createMissing(kafka, topics.all());
    TopicSettings.DEFAULTS.createMissing(kafka, List.of(input));
    return topics;
  }

  /** Returns the moment at which each event's dispatch arrived. */
  private long[] receive(TopicNames topics, int events, StreamContender.Started started) {
    RunningTopology topology = started.topology();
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
          arrivals[traffic.eventOf(record, count)] = now;
          count++;
          last = now;
        }
        if (started.rejections().getAsLong() > 0) {
          throw new InputException(
              "The processor rejects some of the events. Find them with deepopf dispatch, and leave"
                  + " them out.");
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
    Map<String, Object> config = KafkaTuning.producer(TopicSettings.OUTPUT_RECORD_BYTES);

    config.putAll(kafka.producerConfig());
    return new KafkaProducer<>(config);
  }
}
