package org.deepopf.lab.internal.stream;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.topology.TopicNames;

/** What a round sends. Each of its events leads to one dispatch. */
interface Traffic {
  /** Returns how many records make up an event. */
  int recordsPerEvent();

  /** Returns the mean size of a record's value. */
  long recordBytes();

  /** Returns how many partitions get records. */
  default int partitions() {
    return 1;
  }

  /** Returns the point map that the processor needs, if any. */
  TelemetrySettings telemetry();

  /** Sends the records of an event. */
  void send(Producer<byte[], byte[]> producer, TopicNames topics, int event);

  /** Returns the event that a dispatch answers, given how many dispatches came before it. */
  int eventOf(ConsumerRecord<byte[], byte[]> dispatch, int before);
}
