package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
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
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.RegistryException;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.TimedOffer;
import org.deepopf.stream.internal.telemetry.TelemetryMeters.OfferFate;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Assembles snapshots from single SCADA readings and offers, as a sub-topology of its own. Offers
 * travel in their grid's partition of the readings, since only one partition has one order.
 *
 * <pre>
 * scada-telemetry ─► decode ─► assemble ─┬─► load-snapshots
 *                                 │      └─► load-snapshots-rejected
 *                          telemetry-points (a store, with a changelog)
 * </pre>
 */
public final class TelemetryStage {
  static final String STORE = "telemetry-points";

  private static final int FRAMING_BYTES = 4096;

  private static final Logger LOG = LoggerFactory.getLogger(TelemetryStage.class);

  private final TelemetrySettings settings;
  private final Function<String, @Nullable Grid> grids;
  private final RegistryWait registryWait;
  private final Outputs outputs;
  private final int snapshotBytes;
  private final Consumer<Step> published;
  private final ReadingDecoder decoder;
  private final EventSerde<LoadSnapshot> snapshots;
  private final Map<String, TelemetryMeters> metersByGrid = new HashMap<>();
  private final Counter rejected;
  private final Counter unknownGrid;

  /**
   * Checks each point map against its grid.
   *
   * @param grids gives the grid that is now served under an id, or null if there is none
   * @param snapshotBytes the most that the producer and the topic of snapshots take in a record
   * @param published hears of each rejection that enters the open transaction
   */
  public TelemetryStage(
      TelemetrySettings settings,
      Function<String, @Nullable Grid> grids,
      SchemaRegistry registry,
      RegistryWait registryWait,
      Outputs outputs,
      int snapshotBytes,
      MeterRegistry meters,
      Consumer<Step> published) {
    this.published = published;
    this.settings = settings;
    this.grids = grids;
    this.registryWait = registryWait;
    this.outputs = outputs;
    this.snapshotBytes = snapshotBytes;
    decoder = new ReadingDecoder(registry);
    snapshots = new EventSerde<>(LoadSnapshot.class, registry);
    rejected = TelemetryMeters.readings(meters, "", "rejected");
    unknownGrid = TelemetryMeters.readings(meters, "", "unknown_grid");
    for (Map.Entry<String, PointMap> it : settings.points().entrySet()) {
      check(it.getKey(), it.getValue(), grids.apply(it.getKey()));
      metersByGrid.put(
          it.getKey(), new TelemetryMeters(meters, it.getKey(), settings.silenceAlert()));
    }
    snapshots.prepare(outputs.topics().snapshots());
  }

  /**
   * Adds the stage. Added last, it leaves the other tasks' numbers as they are without it.
   *
   * @param arrivals gives what {@link #decode} has made of a record
   */
  public void addTo(StreamsBuilder builder, Function<Input, Arrival> arrivals) {
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()));
    Ends.write(
        "scans",
        Ends.read(builder, outputs.topics().telemetry())
            .mapValues(arrivals::apply, Named.as("take-reading"))
            .process(Assemble::new, Named.as("assemble"), STORE),
        this::layOut);
  }

  /** Reads a record's bytes, which may wait for the registry. */
  public Arrival decode(Input input) {
    try {
      return new Arrival(
          input, registryWait.until(input.source(), () -> decoder.decode(input)), null, Map.of());
    } catch (InputException | RegistryException e) {
      Cause cause = e instanceof InputException ? Cause.UNDECODABLE : Cause.SCHEMA_REFUSED;
      return new Arrival(
          input, null, new Rejected(input, cause, String.valueOf(e.getMessage())), Map.of());
    }
  }

  /** Returns whether a record of a grid will reach that grid's state. */
  boolean assembles(String gridId, Input input) {
    return settings.points().containsKey(gridId) && isKeyedBy(gridId, input.key());
  }

  private void check(String gridId, PointMap points, @Nullable Grid grid) {
    if (grid == null) {
      throw new InputException(
          "--points names the grid "
              + Messages.quote(gridId)
              + ", and no bundle or case has that id. Correct it, or add its --model or --case.");
    }
    points.check(grid);
    if (settings.rules().maxAgeMs() == ScanRules.NO_MAX_AGE
        && points.points().stream().anyMatch(it -> it.kind().perishable())) {
      LOG.warn(
          "The point map of grid {} has outputs or ratings. Set --max-point-age, or one that stops"
              + " coming is taken to be unchanged for ever.",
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

  private List<Step> process(Arrival arrival, KeyValueStore<Bytes, byte[]> store) {
    Input input = arrival.input();
    TelemetryReading reading = arrival.reading();
    Rejected unreadable = arrival.rejection();
    if (unreadable != null) {
      rejected.increment();
      return List.of(unreadable);
    }
    if (reading == null) {
      return List.of();
    }
    String gridId = reading.getGridId();
    PointMap points = settings.points().get(gridId);
    TelemetryMeters meters = metersByGrid.get(gridId);
    if (points == null || meters == null) {
      unknownGrid.increment();
      return isOffer(reading) ? refuseOfferOfUnknownGrid(gridId, input) : List.of();
    }
    if (!isKeyedBy(gridId, input.key())) {
      rejected.increment();
      String reason =
          "The reading's key is not its gridId, so it may be in another partition than the rest of"
              + " its grid. Set the key to "
              + Messages.quote(gridId)
              + ".";
      return List.of(new Rejected(input, Cause.INVALID, reason));
    }
    var state = new GridState(store, gridId);
    var book = new OfferBook(store, gridId);
    if (isOffer(reading)) {
      try {
        meters.count(enter(reading, book, state.clock()));
        return List.of();
      } catch (InputException e) {
        meters.count(OfferFate.REJECTED);
        return List.of(new Rejected(input, Cause.INVALID, String.valueOf(e.getMessage())));
      }
    }
    List<Step> results = new ArrayList<>();
    Optional<String> refusal =
        ScanAssembler.isGood(reading)
            ? points.refusal(reading.getTag(), reading.getValue())
            : Optional.empty();
    if (refusal.isPresent()) {
      results.add(new Rejected(input, Cause.INVALID, refusal.get()));
      reading.setQuality(Quality.BAD);
    }
    new ScanAssembler(points, settings.rules(), state, meters)
        .accept(
            reading,
            timeMs -> {
              Grid grid = Objects.requireNonNull(grids.apply(gridId));
              var scan = new Scan(points, settings.rules(), grid, timeMs, state::settled);
              LoadSnapshot snapshot =
                  scan.snapshot(gridId, book.advanceTo(timeMs, grid.generators().size()));
              results.add(publish(snapshot, scan, input, meters));
            });
    return results;
  }

  /** Keeps an offer for the scans that are still open, or throws with the reason to reject it. */
  private OfferFate enter(TelemetryReading reading, OfferBook book, GridClock clock) {
    TimedOffer offer = reading.getOffer();
    if (offer == null || !reading.getTag().equals(ReservedTags.OFFER)) {
      throw new InputException(
          "The record has only one of the tag "
              + ReservedTags.OFFER
              + " and an offer. Give it both.");
    }
    if (reading.getQuality() != Quality.GOOD) {
      throw OfferRules.refusal(
          offer, "has the quality " + reading.getQuality() + ". Send it as GOOD.");
    }
    OfferRules.check(offer, Objects.requireNonNull(grids.apply(reading.getGridId())));
    boolean late = offer.getValidFrom().toEpochMilli() <= clock.closedMs();
    long nextScan = settings.rules().scanOf(clock.closedMs() + 1);
    if (late && offer.getValidUntil().toEpochMilli() <= nextScan) {
      throw OfferRules.refusal(
          offer,
          "comes too late, since the next scan is that of %s. Send offers before their time."
              .formatted(Instant.ofEpochMilli(nextScan)));
    }
    book.enter(offer);
    if (clock.equals(GridClock.UNSTARTED)) {
      return OfferFate.NO_READINGS;
    }
    return late ? OfferFate.LATE : OfferFate.ACCEPTED;
  }

  private Step publish(LoadSnapshot event, Scan scan, Input closer, TelemetryMeters meters) {
    byte[] key = event.getGridId().getBytes(UTF_8);
    byte[] value = snapshots.encode(outputs.topics().snapshots(), event);
    var snapshot = new Input(closer.source(), closer.timestamp(), key, value, new RecordHeaders());
    Optional<String> refusal = scan.refusal();
    // A snapshot that cannot be written would stop its partition for ever.
    boolean tooLarge = value.length > snapshotBytes - FRAMING_BYTES;
    meters.closed(scan, event.getGeneratorOffers().size(), refusal.isPresent() || tooLarge);
    if (refusal.isPresent()) {
      return new Rejected(snapshot, Cause.STALE_POINTS, refusal.get());
    }
    if (tooLarge) {
      String reason =
          "The snapshot takes %s bytes, too many for a record. Raise max.message.bytes of %s and restart, or shorten the offers or the tags."
              .formatted(value.length, outputs.topics().snapshots());
      return new Rejected(snapshot, Cause.TOO_LARGE, reason);
    }
    return new Step.Decoded(snapshot, event);
  }

  private List<Output> layOut(Step step) {
    published.accept(step);
    Input it = step.input();
    return step instanceof Step.Decoded
        ? List.of(
            outputs.output(outputs.topics().snapshots(), it, it.key(), it.value(), it.headers()))
        : outputs.of(step);
  }

  private static boolean isOffer(TelemetryReading reading) {
    return reading.getOffer() != null || reading.getTag().equals(ReservedTags.OFFER);
  }

  private List<Step> refuseOfferOfUnknownGrid(String gridId, Input input) {
    String reason =
        "The offer is for the grid %s, whose snapshots are not assembled from telemetry. Correct its gridId, add --points, or put the offer in the snapshots."
            .formatted(Messages.quote(gridId));
    return List.of(new Rejected(input, Cause.UNKNOWN_GRID, reason));
  }

  /** A key in quotes is what Connect's JsonConverter makes of a string. */
  static boolean isKeyedBy(String gridId, byte @Nullable [] key) {
    return Arrays.equals(key, gridId.getBytes(UTF_8))
        || Arrays.equals(key, ('"' + gridId + '"').getBytes(UTF_8));
  }

  private final class Assemble extends ContextualProcessor<byte[], Arrival, byte[], Step> {
    @Override
    public void init(ProcessorContext<byte[], Step> context) {
      super.init(context);
      GridState.checkFormat(context.getStateStore(STORE));
      context.schedule(
          Duration.ofSeconds(1),
          PunctuationType.WALL_CLOCK_TIME,
          now -> metersByGrid.values().forEach(TelemetryMeters::alertIfSilent));
    }

    @Override
    public void process(Record<byte[], Arrival> record) {
      KeyValueStore<Bytes, byte[]> store = context().getStateStore(STORE);
      Arrival arrival = record.value();
      arrival.storeChanges().forEach(store::put);
      List<Step> steps = TelemetryStage.this.process(arrival, store);
      long offset = arrival.input().source().offset();
      long publishedThrough =
          steps.isEmpty() ? -1 : StoreNotes.number(store.get(StoreNotes.PUBLISHED));
      if (publishedThrough >= 0 && offset >= publishedThrough) {
        store.delete(StoreNotes.PUBLISHED);
      }
      if (offset > publishedThrough) {
        steps.forEach(it -> context().forward(record.withValue(it)));
      }
    }
  }
}
