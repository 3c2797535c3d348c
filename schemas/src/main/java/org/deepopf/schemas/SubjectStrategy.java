package org.deepopf.schemas;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** Confluent's ways to name the subject of a record's value, under the names of its classes. */
enum SubjectStrategy {
  TOPIC("TopicNameStrategy"),
  RECORD("RecordNameStrategy"),
  TOPIC_RECORD("TopicRecordNameStrategy");

  private final String className;

  SubjectStrategy(String className) {
    this.className = className;
  }

  /** Takes a class's name, with Confluent's package or without. */
  static Optional<SubjectStrategy> named(String name) {
    return Stream.of(values())
        .filter(
            it ->
                name.equals(it.className)
                    || name.equals("io.confluent.kafka.serializers.subject." + it.className))
        .findFirst();
  }

  String subject(String topic, Schema schema) {
    return switch (this) {
      case TOPIC -> topic + "-value";
      case RECORD -> schema.getFullName();
      case TOPIC_RECORD -> topic + "-" + schema.getFullName();
    };
  }
}
