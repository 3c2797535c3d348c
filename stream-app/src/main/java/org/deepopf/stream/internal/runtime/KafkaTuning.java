package org.deepopf.stream.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.StreamsConfig;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.topology.SlowOutcomes;

/** The Kafka settings that the processor chooses, unless the user has set them. */
public final class KafkaTuning {
  /** Each of these could let Kafka Streams drop a record. */
  private static final Set<String> FIXED =
      Set.of(
          "processing.exception.handler",
          "production.exception.handler",
          "default.production.exception.handler");

  private KafkaTuning() {}

  /**
   * Returns the configuration of Kafka Streams.
   *
   * @param recordBytes the most that the outputs take in a record
   * @param quickRecords whether records take so little time that a poll for each would show
   */
  public static Map<String, Object> streams(
      KafkaSettings kafka,
      String applicationId,
      int threads,
      int recordBytes,
      boolean quickRecords) {
    Map<String, Object> config = producer(recordBytes);
    config.put("application.id", applicationId);
    config.put("num.stream.threads", threads);
    config.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    config.put("group.protocol", "classic");
    // A result is visible only once it is committed, and an idle thread commits between polls.
    // A commit of large results takes the thread as long as a solve.
    config.put("commit.interval.ms", quickRecords ? 50 : 200);
    config.put("poll.ms", 10);
    // A task has one input, so it need never wait for another to catch up.
    config.put("max.task.idle.ms", -1);
    // A dead instance holds its partitions this long. Under the streams protocol the broker says.
    if (!"streams".equalsIgnoreCase(String.valueOf(kafka.streamsConfig().get("group.protocol")))) {
      config.put("session.timeout.ms", 8_000);
      config.put("heartbeat.interval.ms", 1_000);
    }
    // It holds up its readers this long.
    config.put("transaction.timeout.ms", 10_000);
    // A topic's new partitions lie unread until they are noticed.
    config.put("metadata.max.age.ms", 10_000);

    config.put("receive.buffer.bytes", -1);
    config.put("enable.metrics.push", false);
    config.putAll(kafka.streamsConfig());
    if (!StreamsConfig.EXACTLY_ONCE_V2.equals(config.get("processing.guarantee"))) {
      throw new InputException(
          "The setting processing.guarantee cannot be changed from exactly_once_v2. Remove it.");
    }
    // These hold whatever is set, since one file of settings often serves several programs.
    config.keySet().removeAll(FIXED);
    config.put("main.consumer.auto.offset.reset", "earliest");
    config.put("main.consumer.max.poll.records", recordsPerPoll(config, quickRecords));
    return config;
  }

  /** Returns whether a poll, of some 25 µs, would be a twentieth or more of a record's time. */
  public static boolean areQuick(int mostBuses, boolean telemetry) {
    return telemetry || mostBuses <= 1000;
  }

  /**
   * Only between polls is a thread sure to commit, and to heed a rebalance or a stop. And only the
   * number of records bounds what a poll unpacks, which is to be a quarter of the heap at most.
   */
  private static int recordsPerPoll(Map<String, Object> config, boolean quickRecords) {
    var threads =
        (Integer)
            ConfigDef.parseType(
                "num.stream.threads", config.get("num.stream.threads"), ConfigDef.Type.INT);
    long fit =
        Runtime.getRuntime().maxMemory()
            / 4
            / Math.max(1, threads)
            / TopicSettings.OUTPUT_RECORD_BYTES;
    return quickRecords ? (int) Math.max(1, Math.min(SlowOutcomes.KEPT, fit)) : 1;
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
