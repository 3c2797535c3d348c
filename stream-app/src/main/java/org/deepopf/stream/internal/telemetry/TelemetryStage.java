package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Assembles snapshots from single SCADA readings, as a sub-topology of its own.
 *
 * <pre>
 * scada-telemetry ─► decode ─► assemble ─┬─► load-snapshots
 *                                 │      └─► load-snapshots-rejected
 *                          telemetry-points (a store, with a changelog)
 * </pre>
 */
public final class TelemetryStage {
  static final String STORE = "telemetry-points";

  // Kafka's default limit. A snapshot that cannot be written would stop its partition for ever.
  private static final int SNAPSHOT_BYTES = 1 << 20;
  private static final int FRAMING_BYTES = 4096;

  private static final Logger LOG = LoggerFactory.getLogger(TelemetryStage.class);

  private final TelemetrySettings settings;
  private final Function<String, @Nullable Grid> grids;
  private final RegistryWait registryWait;
  private final Outputs outputs;
  private final ReadingDecoder decoder;
  private final EventSerde<LoadSnapshot> snapshots;
  private final Map<String, TelemetryMeters> metersByGrid = new HashMap<>();
  private final Counter rejected;
  private final Counter unknownGrid;

  /**
   * Checks each point map against its grid.
   *
   * @param grids gives the grid that is now served under an id, or null if there is none
   */
  public TelemetryStage(
      TelemetrySettings settings,
      Function<String, @Nullable Grid> grids,
      SchemaRegistry registry,
      RegistryWait registryWait,
      Outputs outputs,
      MeterRegistry meters) {
    this.settings = settings;
    this.grids = grids;
    this.registryWait = registryWait;
    this.outputs = outputs;
    decoder = new ReadingDecoder(registry);
    snapshots = new EventSerde<>(LoadSnapshot.class, registry);
    rejected = TelemetryMeters.readings(meters, "", "rejected");
    unknownGrid = TelemetryMeters.readings(meters, "", "unknown_grid");
    for (Map.Entry<String, PointMap> it : settings.points().entrySet()) {
      check(it.getKey(), it.getValue(), grids.apply(it.getKey()));
      metersByGrid.put(
          it.getKey(), new TelemetryMeters(meters, it.getKey(), settings.silenceAlert()));
    }
  }

  /** Adds the stage. Added last, it leaves the other tasks' numbers as they are without it. */
  public void addTo(StreamsBuilder builder) {
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()));
    Ends.write(
        "scans",
        Ends.read(builder, Topics.TELEMETRY).process(Assemble::new, Named.as("assemble"), STORE),
        Function.identity());
  }

  private static void check(String gridId, PointMap points, @Nullable Grid grid) {
    if (grid == null) {
      throw new InputException(
          "--points names the grid "
              + Messages.quote(gridId)
              + ", and no bundle has that id. Correct it, or add its --model.");
    }
    points.check(grid);
    List<Integer> unmeasured = points.unmeasuredBuses(grid);
    if (!unmeasured.isEmpty()) {
      LOG.info(
          "The point map of grid {} has no load for the buses {}, so --missing-loads decides for"
              + " them.",
          gridId,
          Messages.list(unmeasured));
    }
  }

  private List<Output> process(Input input, KeyValueStore<Bytes, byte[]> store) {
    TelemetryReading reading;
    try {
      reading = registryWait.until(() -> decoder.decode(input.value()));
    } catch (InputException e) {
      rejected.increment();
      return outputs.of(new Rejected(input, Cause.UNDECODABLE, String.valueOf(e.getMessage())));
    }
    String gridId = reading.getGridId();
    PointMap points = settings.points().get(gridId);
    TelemetryMeters meters = metersByGrid.get(gridId);
    if (points == null || meters == null) {
      unknownGrid.increment();
      return List.of();
    }
    if (!isKeyedBy(gridId, input.key())) {
      rejected.increment();
      String reason =
          "The reading's key is not its gridId, so it may be in another partition than the rest of"
              + " its grid. Set the key to "
              + Messages.quote(gridId)
              + ".";
      return outputs.of(new Rejected(input, Cause.INVALID, reason));
    }
    List<Output> closed = new ArrayList<>();
    var state = new GridState(store, gridId);
    new ScanAssembler(points, settings.rules(), state, meters)
        .accept(
            reading,
            timeMs -> {
              Grid grid = Objects.requireNonNull(grids.apply(gridId));
              var scan = new Scan(points, settings.rules(), grid, timeMs, state::settled);
              closed.addAll(publish(gridId, scan, input, meters));
            });
    return closed;
  }

  private List<Output> publish(String gridId, Scan scan, Input closer, TelemetryMeters meters) {
    byte[] key = gridId.getBytes(UTF_8);
    byte[] value =
        registryWait.until(() -> snapshots.encode(Topics.SNAPSHOTS, scan.snapshot(gridId)));
    var snapshot = new Input(closer.source(), key, value, new RecordHeaders());
    Optional<String> refusal = scan.refusal();
    boolean tooLarge =
        value.length > Math.min(SNAPSHOT_BYTES, outputs.maxRecordBytes()) - FRAMING_BYTES;
    meters.closed(scan.unusable(), refusal.isPresent() || tooLarge);
    if (refusal.isPresent()) {
      return outputs.of(new Rejected(snapshot, Cause.STALE_POINTS, refusal.get()));
    }
    if (tooLarge) {
      String reason =
          "The snapshot takes "
              + value.length
              + " bytes, too many for a record. Shorten the tags, or lower --max-stale.";
      return outputs.of(new Rejected(snapshot, Cause.TOO_LARGE, reason));
    }
    snapshot.headers().add(Topics.SOURCE_HEADER, closer.source().bytes());
    return List.of(new Output(Topics.SNAPSHOTS, closer.source(), key, value, snapshot.headers()));
  }

  /** A key in quotes is what Connect's JsonConverter makes of a string. */
  private static boolean isKeyedBy(String gridId, byte @Nullable [] key) {
    return Arrays.equals(key, gridId.getBytes(UTF_8))
        || Arrays.equals(key, ('"' + gridId + '"').getBytes(UTF_8));
  }

  private final class Assemble extends ContextualProcessor<byte[], Input, byte[], List<Output>> {
    @Override
    public void init(ProcessorContext<byte[], List<Output>> context) {
      super.init(context);
      GridState.checkFormat(context.getStateStore(STORE));
      context.schedule(
          Duration.ofSeconds(1),
          PunctuationType.WALL_CLOCK_TIME,
          now -> metersByGrid.values().forEach(TelemetryMeters::alertIfSilent));
    }

    @Override
    public void process(Record<byte[], Input> record) {
      context()
          .forward(
              record.withValue(
                  TelemetryStage.this.process(record.value(), context().getStateStore(STORE))));
    }
  }
}
