package org.deepopf.stream.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;

/** The Kafka settings that the processor chooses, unless the user has set them. */
public final class KafkaTuning {

  /** Enough to keep the partitions' threads busy while a commit is under way. */
  private static final int MOST_RESULTS_HELD = 4000;

  /** A result takes about 100 bytes a bus, so this is some 40 MB. */
  private static final int BUSES_HELD = 400_000;

  private KafkaTuning() {}

  /** Returns the configuration of Kafka Streams, for outputs that take records of so many bytes. */
  public static Map<String, Object> streams(
      KafkaSettings kafka, String applicationId, int threads, int recordBytes) {
    Map<String, Object> config = producer(recordBytes);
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
    config.put("max.poll.records", 1000);
    // A topic's new partitions lie unread until they are noticed.
    config.put("metadata.max.age.ms", 10_000);

    config.put("receive.buffer.bytes", -1);
    config.put("enable.metrics.push", false);
    config.putAll(kafka.streamsConfig());
    if (!StreamsConfig.EXACTLY_ONCE_V2.equals(config.get("processing.guarantee"))) {
      throw new InputException(
          "The setting processing.guarantee cannot be changed from exactly_once_v2. Remove it.");
    }
    return config;
  }

  /** Returns how many results of a grid of so many buses to hold in memory at once. */
  public static int resultsHeld(int buses) {
    return Math.max(1, Math.min(MOST_RESULTS_HELD, BUSES_HELD / Math.max(1, buses)));
  }

  /** Returns the settings of a producer to topics that take records of so many bytes. */
  public static Map<String, Object> producer(int recordBytes) {
    Map<String, Object> config = new HashMap<>();
    config.put("max.request.size", TopicSettings.OUTPUT_RECORD_BYTES);
    // A topic's limit holds for a whole batch.
    config.put("batch.size", Math.min(256 << 10, recordBytes));
    config.put("linger.ms", 5);
    config.put("retry.backoff.ms", 20);
    config.put("send.buffer.bytes", -1);
    return config;
  }
}
