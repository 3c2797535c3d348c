package org.deepopf.stream.internal.kafka;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;

/** The ids of some topics at one moment. A topic that is deleted and made again gets another. */
public record TopicIds(Map<String, String> byName) {
  public static final TopicIds NONE = new TopicIds(Map.of());

  /** Returns the id that one topic has now. */
  public static TopicIds now(KafkaSettings kafka, String topic) {
    try (var admin = new GroupAdmin(kafka, "")) {
      return admin.call(it -> ask(it, List.of(topic)));
    }
  }

  /** Asks for the ids as they are now. */
  public static KafkaFuture<TopicIds> ask(Admin admin, Collection<String> topics) {
    return admin
        .describeTopics(topics)
        .allTopicNames()
        .thenApply(
            found ->
                new TopicIds(
                    found.values().stream()
                        .collect(
                            Collectors.toUnmodifiableMap(
                                TopicDescription::name, it -> it.topicId().toString()))));
  }

  /** Returns a topic's id, which is empty if it is not one of these. */
  public String of(String topic) {
    return byName.getOrDefault(topic, "");
  }
}
