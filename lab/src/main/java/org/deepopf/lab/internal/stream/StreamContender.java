package org.deepopf.lab.internal.stream;

import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.processor.Processor;
import org.deepopf.stream.internal.runtime.Clients;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.TopicNames;

/** A topology under measurement, on one stream thread. */
interface StreamContender {
  Started start(String applicationId, TopicNames topics);

  /** A running contender, and how to stop it. */
  record Started(RunningTopology topology, Runnable stop) implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  /** The processor as {@code run} starts it, metrics and console history included. */
  static StreamContender deepOpf(KafkaSettings kafka, Models models) {
    return (id, topics) -> {
      var options = new Processor.Options(id, 1, topics, TopicSettings.DEFAULTS);
      Processor processor = new Processor(kafka, models, options, line -> {});
      return new Started(processor.start(), processor::close);
    };
  }

  /** The same settings, keys, headers and record sizes, with no decoding, engine or encoding. */
  static StreamContender passThrough(KafkaSettings kafka, int buses, EncodedEvents samples) {
    return (id, topics) -> {
      StreamsBuilder builder = new StreamsBuilder();
      Ends.write(
          "outcomes",
          Ends.read(builder, topics.snapshots()),
          it ->
              List.of(
                  output(topics.dispatch(), it, samples.dispatch(it.source().offset())),
                  output(topics.audit(), it, samples.audit(it.source().offset()))));
      var topology =
          new RunningTopology(
              builder.build(),
              KafkaTuning.streams(kafka, id, 1, buses),
              Clients.stock(),
              line -> {});
      return new Started(topology, topology::close);
    };
  }

  private static Output output(String topic, Input input, byte[] value) {
    var headers = new RecordHeaders().add(Topics.SOURCE_HEADER, input.source().bytes());
    return new Output(topic, input.source(), input.key(), value, headers);
  }
}
