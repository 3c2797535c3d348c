package org.deepopf.stream.internal.processor;

import java.util.function.Consumer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.ResumePoints;
import org.deepopf.stream.internal.runtime.Transactions;
import org.deepopf.stream.internal.telemetry.Changelog;
import org.deepopf.stream.internal.telemetry.TelemetryPast;
import org.deepopf.stream.internal.telemetry.TelemetryStage;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.deepopf.stream.internal.topology.DispatchTopology;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.TopicNames;

/** Joins the dispatch's steps and the telemetry stage to what the processor knows of Kafka. */
final class WholeTopology {
  private final StreamsBuilder builder = new StreamsBuilder();
  private final KafkaSettings kafka;
  private final ResumePoints resume;
  private final Transactions transactions;
  private final Consumer<Step> published;

  WholeTopology(
      KafkaSettings kafka,
      ResumePoints resume,
      Transactions transactions,
      Consumer<Step> published) {
    this.kafka = kafka;
    this.resume = resume;
    this.transactions = transactions;
    this.published = published;
  }

  void addDispatch(DispatchSteps steps, Consumer<String> log) {
    TopicNames topics = steps.outputs().topics();
    DispatchTopology.addTo(
        read(topics.snapshots()),
        steps,
        () -> new NewestSnapshots(kafka, steps.audits(), topics.audit(), log)::mark,
        published);
  }

  /** It comes second, so that the dispatch's tasks have the same numbers without it. */
  void addTelemetry(TelemetryStage stage, String topic, GroupAdmin group, Changelog changelog) {
    stage.addTo(builder, read(topic), new TelemetryPast(kafka, group, changelog, resume));
  }

  Topology build() {
    return builder.build();
  }

  private KStream<byte[], Input> read(String topic) {
    return transactions
        .follow(topic, Ends.read(builder, topic))
        .filterNot((key, it) -> resume.isDone(it.source()), Named.as("resume-" + topic));
  }
}
