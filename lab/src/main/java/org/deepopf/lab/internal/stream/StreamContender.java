package org.deepopf.lab.internal.stream;

import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.processor.Processor;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.TopicNames;

/** A topology under measurement. */
interface StreamContender {
  Started start(String applicationId, TopicNames topics);

  /** A running contender, how to stop it, and how many records it has rejected. */
  record Started(RunningTopology topology, Runnable stop, LongSupplier rejections)
      implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  /** The processor as {@code run} starts it, metrics and console history included. */
  static StreamContender deepOpf(KafkaSettings kafka, Models models, Traffic traffic) {
    return (id, topics) -> {
      var options = Processor.Options.of(id, topics).withEnoughThreads();
      Processor processor = new Processor(kafka, models, options, line -> {});
      return new Started(
          processor.start(traffic.telemetry()), processor::close, processor::rejections);
    };
  }

  /** The same settings, keys, headers and record sizes, with no decoding, engine or encoding. */
  static StreamContender passThrough(KafkaSettings kafka, EncodedEvents samples, Traffic traffic) {
    return (id, topics) -> {
      StreamsBuilder builder = new StreamsBuilder();
      Ends.write(
          "outcomes",
          Ends.read(builder, topics.snapshots()),
          it ->
              List.of(
                  output(topics.dispatch(), it, samples.dispatch(it.source().offset())),
                  output(topics.audit(), it, samples.audit(it.source().offset()))));
      if (!traffic.telemetry().isEmpty()) {
        int perScan = traffic.recordsPerEvent();
        Ends.write(
            "scans",
            Ends.read(builder, topics.telemetry()),
            it ->
                (it.source().offset() + 1) % perScan == 0
                    ? List.of(
                        output(
                            topics.snapshots(),
                            it,
                            samples.snapshot(it.source().offset() / perScan)))
                    : List.of());
      }
      var config =
          KafkaTuning.streams(
              kafka,
              id,
              Processor.Options.of(id).withEnoughThreads().threads(traffic.partitions()),
              TopicSettings.OUTPUT_RECORD_BYTES,
              true);
      // With no solve to wait for, it takes as many records as Kafka Streams does by default.
      config.put("main.consumer.max.poll.records", 1000);
      var topology =
          new RunningTopology(builder.build(), config, null, failure -> false, line -> {});
      return new Started(topology, topology::close, () -> 0);
    };
  }

  private static Output output(String topic, Input input, byte[] value) {
    var headers = new RecordHeaders().add(Topics.SOURCE_HEADER, input.source().bytes());
    return new Output(topic, input.source(), input.timestamp(), input.key(), value, headers);
  }
}
