package org.deepopf.stream.internal.runtime;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.AdminCall;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;

/** The size of the largest record that can be written. */
public final class RecordLimit {
  private static final int KAFKA_DEFAULT_BYTES = 1 << 20;

  private RecordLimit() {}

  /** Returns the least of the producer's limit and the topics' own. */
  public static int of(KafkaSettings kafka, List<String> topics) {
    AtomicInteger least = new AtomicInteger(ofProducer(kafka));
    var resources =
        topics.stream().map(it -> new ConfigResource(ConfigResource.Type.TOPIC, it)).toList();
    AdminCall.run(
        kafka,
        admin -> {
          try {
            for (Config config : admin.describeConfigs(resources).all().get().values()) {
              ConfigEntry limit = config.get("max.message.bytes");
              least.accumulateAndGet(
                  limit == null ? KAFKA_DEFAULT_BYTES : Integer.parseInt(limit.value()), Math::min);
            }
          } catch (ExecutionException e) {
            // The account may not read the topics' settings, or this broker has yet to hear of
            // them.
            if (!(e.getCause() instanceof AuthorizationException
                || e.getCause() instanceof UnknownTopicOrPartitionException)) {
              throw e;
            }
            least.accumulateAndGet(KAFKA_DEFAULT_BYTES, Math::min);
          }
        });
    return least.get();
  }

  private static int ofProducer(KafkaSettings kafka) {
    Object bytes =
        kafka.producerConfig().getOrDefault("max.request.size", TopicSettings.OUTPUT_RECORD_BYTES);
    try {
      return Integer.parseInt(bytes.toString().strip());
    } catch (NumberFormatException e) {
      throw new InputException("The setting max.request.size must be a number of bytes.", e);
    }
  }
}
