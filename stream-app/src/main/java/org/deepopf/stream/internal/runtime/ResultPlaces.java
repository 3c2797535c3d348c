package org.deepopf.stream.internal.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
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
    for (String output : topics.outputs()) {
      for (Span span : PartitionReader.spans(kafka, output)) {
        Set<Integer> inputs = new HashSet<>();
        PartitionReader.forEach(
            kafka,
            span,
            record -> {
              Source source = Source.of(record.headers());
              if (source != null && source.topic().equals(topics.snapshots())) {
                inputs.add(source.partition());
              }
            });
        inputs.forEach(
            it -> spans.computeIfAbsent(new Key(output, it), key -> new ArrayList<>()).add(span));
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
