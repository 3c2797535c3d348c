package org.deepopf.stream.internal.topology;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** The two ends of a topology: records in as they came, and records out as they are laid out. */
public final class Ends {
  private static final Serde<Output> OUTPUT_VALUE =
      Serdes.serdeFrom(
          (topic, output) -> output.value(),
          (topic, bytes) -> {
            throw new UnsupportedOperationException("Outputs are only written.");
          });

  private Ends() {}

  /** Kafka Streams takes no record without a timestamp. */
  private static long timestampOrNow(long timestamp) {
    return timestamp < 0 ? System.currentTimeMillis() : timestamp;
  }

  /** Reads a topic as bytes. */
  public static KStream<byte[], Input> read(StreamsBuilder builder, String topic) {
    return builder.stream(
            topic,
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor(
                    (record, partitionTime) -> timestampOrNow(record.timestamp()))
                .withName(topic))
        .process(Locate::new, Named.as("locate-" + topic));
  }

  /** Publishes the outputs of each value, in steps that are named for what they publish. */
  @SuppressWarnings("removal") // The partitioner's one abstract method is the deprecated one.
  public static <V> void write(
      String name, KStream<byte[], V> values, Function<V, List<Output>> outputs) {
    values
        .process(() -> new LayOut<>(outputs), Named.as("lay-out-" + name))
        .to(
            (key, output, context) -> output.topic(),
            Produced.with(Serdes.ByteArray(), OUTPUT_VALUE)
                .withStreamPartitioner(
                    (topic, key, output, partitions) ->
                        Optional.of(Set.of(output.source().outputPartition(partitions))))
                .withName("publish-" + name));
  }

  private static final class Locate extends ContextualProcessor<byte[], byte[], byte[], Input> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      RecordMetadata place = context().recordMetadata().orElseThrow();
      Source source = new Source(place.topic(), place.partition(), place.offset());
      Input input =
          new Input(source, record.timestamp(), record.key(), record.value(), record.headers());
      // From here on the timestamp is when the work began. A changelog could refuse the sender's.
      context().forward(new Record<>(record.key(), input, context().currentSystemTimeMs()));
    }
  }

  private static final class LayOut<V> extends ContextualProcessor<byte[], V, byte[], Output> {
    private final Function<V, List<Output>> outputs;

    LayOut(Function<V, List<Output>> outputs) {
      this.outputs = outputs;
    }

    @Override
    public void process(Record<byte[], V> record) {
      for (Output output : outputs.apply(record.value())) {
        context().forward(new Record<>(output.key(), output, output.timestamp(), output.headers()));
      }
    }
  }
}
