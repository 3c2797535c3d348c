package org.deepopf.stream.internal.topology;

import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;

/**
 * The way of one snapshot. It is one sub-topology with no state, which takes a record to its end
 * before it starts the next, so the branches cannot reorder a partition.
 *
 * <pre>
 * decode ─► predict and check ─┬─ feasible ──────────────┬─► certify ─► publish
 *                              └─ violating ─► project ──┘
 * </pre>
 */
public final class DispatchTopology {
  private DispatchTopology() {}

  /** Adds the topology to a builder. */
  public static void addTo(StreamsBuilder builder, DispatchSteps steps) {
    TopicNames topics = steps.outputs().topics();
    KStream<byte[], Step> checked =
        Ends.read(builder, topics.snapshots())
            .mapValues(steps::decode, Named.as("decode"))
            .mapValues(steps::predictAndCheck, Named.as("predict-and-check"));
    var branches =
        checked
            .split(Named.as("prediction-"))
            .branch(
                (key, it) -> it.violating(),
                Branched.withFunction(
                    it -> it.mapValues(steps::project, Named.as("project")), "violating"))
            .defaultBranch(Branched.as("feasible"));
    KStream<byte[], Step> outcomes =
        branches.values().stream()
            .reduce((one, other) -> one.merge(other, Named.as("merge")))
            .orElseThrow()
            .mapValues(steps::certify, Named.as("certify"));
    Ends.write("outcomes", outcomes, steps.outputs()::of);
  }
}
