package org.deepopf.stream.internal.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.deepopf.engine.InputException;

/**
 * What some topics ask of a record. One that they refuse would stop its input's partition for ever.
 *
 * @param bytes the least of the producer's limits and the topics' own
 * @param pastMs how far a timestamp may lie before the present
 * @param futureMs how far after it
 * @param needsKey whether one of the topics is compacted
 */
public record RecordLimits(int bytes, long pastMs, long futureMs, boolean needsKey) {
  /** Those of a broker that nobody has configured. */
  public static final RecordLimits USUAL =
      new RecordLimits(1 << 20, Long.MAX_VALUE, Duration.ofHours(1).toMillis(), false);

  /** Asks the broker. */
  public static RecordLimits of(KafkaSettings kafka, List<String> topics) {
    int bytes = Math.min(ofProducer(kafka, "max.request.size"), ofProducer(kafka, "buffer.memory"));
    List<RecordLimits> all =
        new ArrayList<>(List.of(new RecordLimits(bytes, USUAL.pastMs, USUAL.futureMs, false)));
    var resources =
        topics.stream().map(it -> new ConfigResource(ConfigResource.Type.TOPIC, it)).toList();
    AdminCall.run(
        kafka,
        admin -> {
          try {
            admin
                .describeConfigs(resources)
                .all()
                .get()
                .values()
                .forEach(it -> all.add(ofTopic(it)));
          } catch (ExecutionException e) {
            // The account may not read the topics' settings, or this broker has yet to hear of
            // them.
            if (!(e.getCause() instanceof AuthorizationException
                || e.getCause() instanceof UnknownTopicOrPartitionException)) {
              throw e;
            }
            all.add(USUAL);
          }
        });
    return all.stream().reduce(RecordLimits::and).orElseThrow();
  }

  /** Returns the limits that keep both these and the others. */
  public RecordLimits and(RecordLimits other) {
    return new RecordLimits(
        Math.min(bytes, other.bytes),
        Math.min(pastMs, other.pastMs),
        Math.min(futureMs, other.futureMs),
        needsKey || other.needsKey);
  }

  /**
   * Returns whether a timestamp is within the limits, with a tenth to spare for the broker's clock.
   */
  public boolean allows(long timestamp, long nowMs) {
    return timestamp >= 0
        && timestamp - nowMs <= futureMs - futureMs / 10
        && nowMs - timestamp <= pastMs - pastMs / 10;
  }

  private static RecordLimits ofTopic(Config config) {
    ConfigEntry policy = config.get("cleanup.policy");
    return new RecordLimits(
        (int) number(config, "max.message.bytes", USUAL.bytes),
        number(config, "message.timestamp.before.max.ms", USUAL.pastMs),
        number(config, "message.timestamp.after.max.ms", USUAL.futureMs),
        policy != null && String.valueOf(policy.value()).contains("compact"));
  }

  private static long number(Config config, String name, long usual) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.value() == null ? usual : Long.parseLong(entry.value());
  }

  private static int ofProducer(KafkaSettings kafka, String name) {
    Object bytes =
        kafka
            .producerConfig()
            .getOrDefault(
                name,
                name.equals("buffer.memory")
                    ? Integer.MAX_VALUE
                    : TopicSettings.OUTPUT_RECORD_BYTES);
    try {
      return (int) Math.min(Integer.MAX_VALUE, Long.parseLong(bytes.toString().strip()));
    } catch (NumberFormatException e) {
      throw new InputException("The setting " + name + " must be a number of bytes.", e);
    }
  }
}
