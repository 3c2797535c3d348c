package org.deepopf.stream.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.stream.internal.testing.Rig;
import org.junit.jupiter.api.Test;

class NewTopicTest {
  @Test
  void everyPartitionTakesItsFirstRecordWithNoRetry() throws Exception {
    int partitions = 40;
    KafkaSettings kafka =
        Rig.settings().with("enable.idempotence", "false").with("producer.retries", "0");
    try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producerConfig())) {
      new TopicSettings(partitions, TopicSettings.FOREVER).createMissing(kafka, List.of("new"));
      var sends =
          IntStream.range(0, partitions)
              .mapToObj(it -> producer.send(new ProducerRecord<>("new", it, null, new byte[1])))
              .toList();
      for (var send : sends) {
        assertThat(send.get().offset()).isZero();
      }
    }
  }
}
