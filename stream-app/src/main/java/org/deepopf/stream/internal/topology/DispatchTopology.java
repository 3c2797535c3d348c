package org.deepopf.stream.internal.topology;

import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;

/**
 * The way of one snapshot. It is one sub-topology with no state. The work of {@link DispatchSteps}
 * is done before a record gets here, so that a stream thread never waits for a solve.
 *
 * <pre>
 * load-snapshots ─► take the outcome ─┬─► dispatch, feasibility-audit
 *                                     └─► load-snapshots-rejected
 * </pre>
 */
public final class DispatchTopology {
  private DispatchTopology() {}

  /**
   * Adds the topology to a builder.
   *
   * @param outcomes gives what has become of a record
   * @param published hears of each outcome that enters the open transaction
   */
  public static void addTo(
      StreamsBuilder builder,
      Outputs outputs,
      Function<Input, Step> outcomes,
      Consumer<Step> published) {
    KStream<byte[], Step> taken =
        Ends.read(builder, outputs.topics().snapshots())
            .mapValues(outcomes::apply, Named.as("take-outcome"))
            .peek((key, it) -> published.accept(it), Named.as("monitor"));
    Ends.write("outcomes", taken, outputs::of);
  }
}
