package org.deepopf.stream.internal.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.TopicIds;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.topology.Origin;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * Which output partitions hold the results of each input partition. That is one, unless the output
 * has gained partitions. It takes one pass over the outputs to find them.
 */
public final class ResultPlaces {
  private final Map<Key, List<Span>> spans = new HashMap<>();
  private final TopicNames topics;

  private record Key(String output, int inputPartition) {}

  /** Reads the outputs as they are now. */
  public ResultPlaces(KafkaSettings kafka, TopicNames topics) {
    this.topics = topics;
    TopicIds ids = TopicIds.now(kafka, topics.snapshots());
    for (String output : topics.outputs()) {
      for (Span span : PartitionReader.spans(kafka, output)) {
        // Results of a topic that has since been made again name offsets that are now others'.
        Map<Integer, Span> inputs = new HashMap<>();
        PartitionReader.forEach(
            kafka,
            span,
            record -> {
              Source source = Source.of(record.headers());
              if (source != null && source.topic().equals(topics.snapshots())) {
                inputs.putIfAbsent(source.partition(), span);
                if (Origin.isOfAnotherTopic(record.headers(), ids)) {
                  inputs.put(source.partition(), span.after(record.offset()));
                }
              }
            });
        inputs.forEach(
            (input, part) ->
                spans.computeIfAbsent(new Key(output, input), key -> new ArrayList<>()).add(part));
      }
    }
  }

  TopicNames topics() {
    return topics;
  }

  List<Span> of(String output, int inputPartition) {
    return spans.getOrDefault(new Key(output, inputPartition), List.of());
  }
}
