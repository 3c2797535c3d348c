package org.deepopf.stream.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;

/** The Kafka settings that the processor chooses, unless the user has set them. */
public final class KafkaTuning {

  private static final int MOST_RECORDS_PER_POLL = 1000;
  private static final double SECONDS_PER_POLL = 120;

  private KafkaTuning() {}

  /** Returns the configuration of Kafka Streams, for grids of up to so many buses. */
  public static Map<String, Object> streams(
      KafkaSettings kafka, String applicationId, int threads, int buses) {
    Map<String, Object> config = producer();
    config.put("application.id", applicationId);
    config.put("num.stream.threads", threads);
    config.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    config.put("group.protocol", "classic");
    config.put("auto.offset.reset", "earliest");
    // A result is visible only once it is committed, and an idle thread commits between polls.
    config.put("commit.interval.ms", 50);
    config.put("poll.ms", 10);
    // A task has one input, so it need never wait for another to catch up.
    config.put("max.task.idle.ms", -1);
    // A dead instance holds its partitions for the first, and its readers for the last.
    config.put("session.timeout.ms", 8_000);
    config.put("heartbeat.interval.ms", 1_000);
    config.put("transaction.timeout.ms", 10_000);
    // A poll's records must be done before the next poll is due, even if each takes its worst.
    config.put("max.poll.records", recordsPerPoll(buses));
    config.put(
        "max.poll.interval.ms", (int) (1000 * Math.max(600, 10 * slowestSolveSeconds(buses))));

    config.put("receive.buffer.bytes", -1);
    config.put("enable.metrics.push", false);
    config.putAll(kafka.streamsConfig());
    if (!StreamsConfig.EXACTLY_ONCE_V2.equals(config.get("processing.guarantee"))) {
      throw new InputException(
          "The setting processing.guarantee cannot be changed from exactly_once_v2. Remove it.");
    }
    return config;
  }

  /** Returns how many snapshots to take at once from a grid of so many buses. */
  public static int recordsPerPoll(int buses) {
    return (int)
        Math.max(1, Math.min(MOST_RECORDS_PER_POLL, SECONDS_PER_POLL / slowestSolveSeconds(buses)));
  }

  /** Returns the settings of a producer of results. */
  public static Map<String, Object> producer() {
    Map<String, Object> config = new HashMap<>();
    config.put("max.request.size", TopicSettings.OUTPUT_RECORD_BYTES);
    config.put("batch.size", 256 << 10);
    config.put("linger.ms", 5);
    config.put("retry.backoff.ms", 20);
    config.put("send.buffer.bytes", -1);
    return config;
  }

  /** An allowance of a minute at 10,000 buses, which grows with the branch–outage pairs. */
  private static double slowestSolveSeconds(int buses) {
    return 60 * Math.pow(buses / 10_000.0, 2);
  }
}
