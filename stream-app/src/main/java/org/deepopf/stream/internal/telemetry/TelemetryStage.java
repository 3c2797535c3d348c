package org.deepopf.stream.internal.telemetry;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.RegistryException;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Assembles snapshots from single SCADA readings, offers, forecasts and controls, as a sub-topology
 * of its own. The last three travel in their grid's partition of the readings, since only one
 * partition has one order.
 *
 * <pre>
 * scada-telemetry ─► decode ─► assemble ─┬─► load-snapshots
 *                                 │      └─► load-snapshots-rejected
 *                          telemetry-points (a store, with a changelog)
 * </pre>
 */
public final class TelemetryStage {
  static final String STORE = "telemetry-points";

  private static final Logger LOG = LoggerFactory.getLogger(TelemetryStage.class);

  private final RegistryWait registryWait;
  private final Outputs outputs;
  private final Consumer<Step> published;
  private final ReadingDecoder decoder;
  private final Assembly assembly;

  /** What lies outside the store, and bears on a record. */
  public interface Past {
    /** That of a stage which has never run before. */
    Past NONE = new Past() {};

    /** Returns whether a record's outputs have been published, so that only the store needs it. */
    default boolean isPublished(Source record) {
      return false;
    }

    /**
     * Returns what a task does to its store before each record of a grid.
     *
     * @param silently takes a record into any store, and publishes and counts nothing
     */
    default BiConsumer<String, Input> open(
        KeyValueStore<Bytes, byte[]> store,
        BiConsumer<Input, KeyValueStore<Bytes, byte[]>> silently) {
      return (gridId, input) -> {};
    }
  }

  /**
   * Registers the snapshots' schema.
   *
   * @param settings which have passed {@link #check}
   * @param grids gives the grid that is now served under an id, or null if there is none
   * @param securities does the same for what that grid must withstand
   * @param snapshotBytes the most that the producer and the topic of snapshots take in a record
   * @param published hears of each rejection that enters the open transaction
   */
  public TelemetryStage(
      TelemetrySettings settings,
      Function<String, @Nullable Grid> grids,
      Function<String, @Nullable Security> securities,
      SchemaRegistry registry,
      RegistryWait registryWait,
      Outputs outputs,
      int snapshotBytes,
      MeterRegistry meters,
      Consumer<Step> published) {
    this.published = published;
    this.registryWait = registryWait;
    this.outputs = outputs;
    decoder = new ReadingDecoder(registry);
    var snapshots = new EventSerde<>(LoadSnapshot.class, registry);
    String topic = outputs.topics().snapshots();
    snapshots.prepare(topic);
    assembly = new Assembly(settings, grids, securities, snapshots, topic, snapshotBytes, meters);
  }

  /** Adds the stage to a stream of readings. */
  public void addTo(StreamsBuilder builder, KStream<byte[], Input> readings, Past past) {
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()));
    Ends.write(
        "scans",
        readings
            .mapValues(this::decode, Named.as("decode-reading"))
            .process(() -> new Assemble(past), Named.as("assemble"), STORE),
        this::layOut);
  }

  /** Reads a record's bytes, which may wait for the registry. */
  private Arrival decode(Input input) {
    try {
      return new Arrival(
          input, registryWait.until(input.source(), () -> decoder.decode(input)), null);
    } catch (InputException | RegistryException e) {
      Cause cause = e instanceof InputException ? Cause.UNDECODABLE : Cause.SCHEMA_REFUSED;
      return new Arrival(input, null, new Rejected(input, cause, String.valueOf(e.getMessage())));
    }
  }

  /** Checks each point map against its grid. */
  public static void check(TelemetrySettings settings, Function<String, @Nullable Grid> grids) {
    settings.points().keySet().forEach(it -> check(settings, it, grids.apply(it)));
  }

  private static void check(TelemetrySettings settings, String gridId, @Nullable Grid grid) {
    if (grid == null) {
      throw new InputException(
          "--points names the grid "
              + Messages.quote(gridId)
              + ", and no bundle or case has that id. Correct it, or add its --model or --case.");
    }
    PointMap points = Objects.requireNonNull(settings.points().get(gridId));
    points.check(grid);
    points.checkStores(settings.storesOf(gridId));
    if (settings.rules().maxAgeMs() == ScanRules.NO_MAX_AGE
        && points.points().stream().anyMatch(it -> it.kind().perishable())) {
      LOG.warn(
          "The point map of grid {} has outputs, flows, targets, ratings or energies. Set"
              + " --max-point-age, or one that stops coming is taken to be unchanged for ever.",
          gridId);
    }
    List<Integer> unmeasured = points.unmeasuredBuses(grid);
    if (!unmeasured.isEmpty()) {
      LOG.info(
          "The point map of grid {} has no load for the buses {}, so --missing-loads decides for"
              + " them.",
          gridId,
          Messages.list(unmeasured));
    }
  }

  private List<Output> layOut(Step step) {
    published.accept(step);
    Input it = step.input();
    return step instanceof Step.Decoded
        ? List.of(
            outputs.output(outputs.topics().snapshots(), it, it.key(), it.value(), it.headers()))
        : outputs.of(step);
  }

  private final class Assemble extends ContextualProcessor<byte[], Arrival, byte[], Step> {
    private final Past past;
    private BiConsumer<String, Input> prepare = (gridId, input) -> {};

    Assemble(Past past) {
      this.past = past;
    }

    @Override
    public void init(ProcessorContext<byte[], Step> context) {
      super.init(context);
      KeyValueStore<Bytes, byte[]> store = context.getStateStore(STORE);
      GridState.checkFormat(store);
      Assembly uncounted = assembly.uncounted();
      prepare = past.open(store, (input, scratch) -> uncounted.take(decode(input), scratch));
      context.schedule(
          Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, now -> assembly.alertIfSilent());
    }

    @Override
    public void process(Record<byte[], Arrival> record) {
      Input input = record.value().input();
      TelemetryReading reading = record.value().reading();
      if (reading != null && assembly.assembles(reading.getGridId(), input)) {
        prepare.accept(reading.getGridId(), input);
      }
      List<Step> steps = assembly.take(record.value(), context().getStateStore(STORE));
      if (!steps.isEmpty() && !past.isPublished(input.source())) {
        steps.forEach(it -> context().forward(record.withValue(it)));
      }
    }
  }
}
