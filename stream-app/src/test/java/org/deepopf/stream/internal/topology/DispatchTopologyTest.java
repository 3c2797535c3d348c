package org.deepopf.stream.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.TopologyTestDriver;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The topology that {@code run} starts, on Kafka's test driver. */
class DispatchTopologyTest {
  private final Models models =
      new Models(List.of(Fixtures.BUNDLE), Settings.defaults().withMaxGap(1));
  private final SchemaRegistry registry = Rig.settings().registry();
  private final DispatchSteps steps =
      new DispatchSteps(
          models,
          registry,
          new RegistryWait(registry, Duration.ZERO, line -> {}),
          new Outputs(TopicNames.LIVE, RecordLimits.USUAL));

  @AfterEach
  void close() {
    models.close();
  }

  @Test
  void itsDescriptionIsThePictureOfTheMethod() {
    var parts = topology().describe().subtopologies();
    assertThat(parts).hasSize(1);
    TopologyDescription.Node source =
        parts.iterator().next().nodes().stream()
            .filter(it -> it.name().equals(Topics.SNAPSHOTS))
            .findFirst()
            .orElseThrow();

    List<List<String>> ways = ways(source);

    assertThat(ways).hasSize(2);
    assertThat(ways)
        .filteredOn(it -> it.contains("project"))
        .singleElement()
        .satisfies(
            it ->
                assertThat(it)
                    .containsSubsequence(
                        "decode",
                        "predict-and-check",
                        "prediction-violating",
                        "project",
                        "certify",
                        "publish-outcomes"));
    assertThat(ways)
        .filteredOn(it -> !it.contains("project"))
        .singleElement()
        .satisfies(
            it ->
                assertThat(it)
                    .containsSubsequence(
                        "decode",
                        "predict-and-check",
                        "prediction-feasible",
                        "certify",
                        "publish-outcomes"));
  }

  @Test
  void violatingPredictionsAloneAreProjectedAndAllComeOutInOrderAsTheLibraryGivesThem() {
    List<LoadSnapshot> day = Fixtures.day();
    var serde = new EventSerde<>(LoadSnapshot.class, registry);
    Dispatcher library = models.current().get(0).dispatcher();
    List<Result> wanted = day.stream().map(it -> library.dispatch(Snapshots.toEngine(it))).toList();
    long violating = wanted.stream().filter(it -> !it.predictionFeasible()).count();
    assertThat(violating).isBetween(1L, day.size() - 1L);

    try (var driver = new TopologyTestDriver(topology(), new Properties())) {
      var in =
          driver.createInputTopic(
              Topics.SNAPSHOTS, new ByteArraySerializer(), new ByteArraySerializer());
      day.forEach(it -> in.pipeInput(serde.encode(Topics.SNAPSHOTS, it)));
      in.pipeInput(new byte[] {9});

      assertThat(
              driver
                  .createOutputTopic(
                      Topics.DISPATCH, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                  .readValuesToList())
          .map(it -> steps.dispatches().decode(it).getGenerationMw())
          .isEqualTo(
              wanted.stream()
                  .map(it -> Arrays.stream(it.generationMw()).boxed().toList())
                  .toList());
      assertThat(count(driver, "project")).isEqualTo(violating);
      for (String step : List.of("decode", "predict-and-check", "certify")) {
        assertThat(count(driver, step)).isEqualTo(day.size() + 1);
      }
    }
  }

  private Topology topology() {
    var builder = new StreamsBuilder();
    DispatchTopology.addTo(
        Ends.read(builder, Topics.SNAPSHOTS), steps, UnaryOperator::identity, it -> {});
    return builder.build();
  }

  /** Returns what Kafka's own metrics have counted for a step. */
  private static long count(TopologyTestDriver driver, String step) {
    return driver.metrics().entrySet().stream()
        .filter(it -> it.getKey().name().equals("process-total"))
        .filter(it -> step.equals(it.getKey().tags().get("step-id")))
        .mapToLong(it -> Math.round((Double) it.getValue().metricValue()))
        .sum();
  }

  private static List<List<String>> ways(TopologyDescription.Node from) {
    return from.successors().isEmpty()
        ? List.of(List.of(from.name()))
        : from.successors().stream()
            .flatMap(it -> ways(it).stream())
            .map(it -> Stream.concat(Stream.of(from.name()), it.stream()).toList())
            .toList();
  }
}
