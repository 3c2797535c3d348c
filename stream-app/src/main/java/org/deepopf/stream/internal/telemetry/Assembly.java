package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.TimedControl;
import org.deepopf.schemas.TimedForecast;
import org.deepopf.schemas.TimedOffer;
import org.deepopf.stream.internal.telemetry.TelemetryMeters.SpanFate;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.Step.Cause;
import org.deepopf.stream.internal.topology.Step.Rejected;
import org.jspecify.annotations.Nullable;

/**
 * What a reading, an offer, a forecast or a control does to its grid's state, and which snapshots
 * it completes.
 */
final class Assembly {
  private static final int FRAMING_BYTES = 4096;

  /** The constraints in force may take one part in so many of a snapshot's record. */
  private static final int PARTS_OF_A_RECORD = 4;

  private final TelemetrySettings settings;
  private final Function<String, @Nullable Grid> grids;
  private final Function<String, @Nullable Security> securities;
  private final Map<String, ControlRules> controlRules = new ConcurrentHashMap<>();
  private final EventSerde<LoadSnapshot> snapshots;
  private final String topic;
  private final int snapshotBytes;
  private final Map<String, TelemetryMeters> metersByGrid = new HashMap<>();
  private final Counter rejected;
  private final Counter unknownGrid;

  /** The snapshots are for a topic that takes records of so many bytes. */
  Assembly(
      TelemetrySettings settings,
      Function<String, @Nullable Grid> grids,
      Function<String, @Nullable Security> securities,
      EventSerde<LoadSnapshot> snapshots,
      String topic,
      int snapshotBytes,
      MeterRegistry meters) {
    this.settings = settings;
    this.grids = grids;
    this.securities = securities;
    this.snapshots = snapshots;
    this.topic = topic;
    this.snapshotBytes = snapshotBytes;
    rejected = TelemetryMeters.readings(meters, "", "rejected");
    unknownGrid = TelemetryMeters.readings(meters, "", "unknown_grid");
    for (String gridId : settings.points().keySet()) {
      metersByGrid.put(gridId, new TelemetryMeters(meters, gridId, settings));
    }
  }

  /** Returns one that does the same, and counts nothing. */
  Assembly uncounted() {
    return new Assembly(
        settings, grids, securities, snapshots, topic, snapshotBytes, new SimpleMeterRegistry());
  }

  /** Returns whether a record of a grid will reach that grid's state. */
  boolean assembles(String gridId, Input input) {
    return settings.points().containsKey(gridId) && isKeyedBy(gridId, input.key());
  }

  void alertIfSilent() {
    metersByGrid.values().forEach(TelemetryMeters::alertIfSilent);
  }

  /** Takes a record into the store, and returns the scans and the rejections that come of it. */
  List<Step> take(Arrival arrival, KeyValueStore<Bytes, byte[]> store) {
    Input input = arrival.input();
    TelemetryReading reading = arrival.reading();
    if (reading == null) {
      rejected.increment();
      return List.of(Objects.requireNonNull(arrival.rejection()));
    }
    String gridId = reading.getGridId();
    PointMap points = settings.points().get(gridId);
    TelemetryMeters meters = metersByGrid.get(gridId);
    if (points == null || meters == null) {
      unknownGrid.increment();
      return isOffer(reading) || isForecast(reading) || isControl(reading)
          ? refuseForUnknownGrid(reading, input)
          : List.of();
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
    var forecasts = new ForecastBook(store, gridId);
    Grid grid = Objects.requireNonNull(grids.apply(gridId));
    var controls = new ControlBook(store, gridId);
    if (isControl(reading)) {
      return enter(
          input,
          () -> enter(reading, rulesOf(gridId, grid), points, controls, state.clock()),
          meters::countControl);
    }
    if (isForecast(reading)) {
      return enter(
          input, () -> enter(reading, grid, forecasts, state.clock()), meters::countForecast);
    }
    if (isOffer(reading)) {
      return enter(input, () -> enter(reading, grid, book, state.clock()), meters::countOffer);
    }
    List<Step> results = new ArrayList<>();
    Optional<String> refusal =
        ScanAssembler.isGood(reading)
            ? points.refusal(reading.getTag(), reading.getValue(), grid)
            : Optional.empty();
    if (refusal.isPresent()) {
      results.add(new Rejected(input, Cause.INVALID, refusal.get()));
      reading.setQuality(Quality.BAD);
    }
    new ScanAssembler(points, settings.rules(), state, meters)
        .accept(
            reading,
            timeMs -> {
              var scan =
                  new Scan(
                      points,
                      settings.storesOf(gridId),
                      settings.rules(),
                      grid,
                      timeMs,
                      state::settled);
              var outlook = new Outlook(gridId, scan, grid, settings, book, forecasts);
              var inForce =
                  new ControlsInForce(
                      controls, rulesOf(gridId, grid), settings.lookAhead().momentsMs(timeMs));
              inForce.addTo(outlook.snapshot());
              meters.applied(inForce);
              results.add(publish(outlook, scan, input, meters));
            });
    return results;
  }

  private static List<Step> enter(Input input, Supplier<SpanFate> entry, Consumer<SpanFate> count) {
    try {
      count.accept(entry.get());
      return List.of();
    } catch (InputException e) {
      count.accept(SpanFate.REJECTED);
      return List.of(new Rejected(input, Cause.INVALID, String.valueOf(e.getMessage())));
    }
  }

  /** Keeps an offer for the scans that are still open, or throws with the reason to reject it. */
  private SpanFate enter(TelemetryReading reading, Grid grid, OfferBook book, GridClock clock) {
    TimedOffer offer = reading.getOffer();
    if (offer == null || !reading.getTag().equals(ReservedTags.OFFER)) {
      throw halfOf(ReservedTags.OFFER, "an offer");
    }
    checkQuality(reading, it -> OfferRules.refusal(offer, it));
    OfferRules.check(offer, grid);
    SpanFate fate =
        fate(
            offer.getValidFrom(),
            offer.getValidUntil(),
            clock,
            "offers",
            it -> OfferRules.refusal(offer, it));
    book.enter(offer);
    return fate;
  }

  /** Does the same for a forecast. */
  private SpanFate enter(TelemetryReading reading, Grid grid, ForecastBook book, GridClock clock) {
    TimedForecast forecast = reading.getForecast();
    if (forecast == null || !reading.getTag().equals(ReservedTags.FORECAST) || isOffer(reading)) {
      throw halfOf(ReservedTags.FORECAST, "a forecast");
    }
    checkQuality(reading, it -> ForecastRules.refusal(forecast, it));
    ForecastKind kind = ForecastRules.check(forecast, grid);
    SpanFate fate =
        fate(
            forecast.getValidFrom(),
            forecast.getValidUntil(),
            clock,
            "forecasts",
            it -> ForecastRules.refusal(forecast, it));
    book.enter(kind, forecast, reading.getTime().toEpochMilli());
    return fate;
  }

  /** Does the same for a control. */
  private SpanFate enter(
      TelemetryReading reading,
      ControlRules rules,
      PointMap points,
      ControlBook book,
      GridClock clock) {
    TimedControl sent = reading.getControl();
    if (sent == null
        || !reading.getTag().equals(ReservedTags.CONTROL)
        || isOffer(reading)
        || isForecast(reading)) {
      throw halfOf(ReservedTags.CONTROL, "a control");
    }
    Control control = Control.of(sent);
    checkQuality(reading, control::refusal);
    rules.check(control, points);
    SpanFate fate =
        fate(sent.getValidFrom(), sent.getValidUntil(), clock, "controls", control::refusal);
    if (!sent.getWithdraw() && settings.rules().scanOf(control.fromMs()) >= control.untilMs()) {
      throw control.refusal("lies between two scans, so it would change none. Lengthen it.");
    }
    book.enter(control, snapshotBytes / PARTS_OF_A_RECORD);
    return fate;
  }

  private ControlRules rulesOf(String gridId, Grid grid) {
    Security security = Objects.requireNonNull(securities.apply(gridId));
    return controlRules.compute(
        gridId,
        (id, last) ->
            last != null && last.areFor(grid, security) ? last : new ControlRules(grid, security));
  }

  private static InputException halfOf(String tag, String content) {
    return new InputException(
        "The record has only one of the tag %s and %s. Give it both.".formatted(tag, content));
  }

  private static void checkQuality(
      TelemetryReading reading, Function<String, InputException> refusal) {
    if (reading.getQuality() != Quality.GOOD) {
      throw refusal.apply("has the quality " + reading.getQuality() + ". Send it as GOOD.");
    }
  }

  /** Returns how timely a span is, and refuses one in which no scan is left. */
  private SpanFate fate(
      Instant from,
      Instant until,
      GridClock clock,
      String what,
      Function<String, InputException> refusal) {
    boolean late = from.toEpochMilli() <= clock.closedMs();
    long nextScan = settings.rules().scanOf(clock.closedMs() + 1);
    if (late && until.toEpochMilli() <= nextScan) {
      throw refusal.apply(
          "comes too late, since the next scan is that of %s. Send %s before their time."
              .formatted(Instant.ofEpochMilli(nextScan), what));
    }
    if (clock.equals(GridClock.UNSTARTED)) {
      return SpanFate.NO_READINGS;
    }
    return late ? SpanFate.LATE : SpanFate.ACCEPTED;
  }

  /** The later intervals give way, so that they never cost the present its dispatch. */
  private byte[] encodeToFit(Outlook outlook) {
    while (true) {
      try {
        byte[] value = snapshots.encode(topic, outlook.snapshot());
        if (fits(value) || !outlook.shorten()) {
          return value;
        }
      } catch (InvalidEventException pastEveryLimit) {
        if (!outlook.shorten()) {
          throw pastEveryLimit;
        }
      }
    }
  }

  /** A snapshot that cannot be written would stop its partition for ever. */
  private boolean fits(byte[] value) {
    return value.length <= snapshotBytes - FRAMING_BYTES;
  }

  private Step publish(Outlook outlook, Scan scan, Input closer, TelemetryMeters meters) {
    LoadSnapshot event = outlook.snapshot();
    byte[] key = event.getGridId().getBytes(UTF_8);
    byte[] value = encodeToFit(outlook);
    var snapshot = new Input(closer.source(), closer.timestamp(), key, value, new RecordHeaders());
    Optional<String> refusal = scan.refusal();
    boolean tooLarge = !fits(value);
    meters.closed(scan, outlook, refusal.isPresent() || tooLarge);
    if (refusal.isPresent()) {
      return new Rejected(snapshot, Cause.STALE_POINTS, refusal.get());
    }
    if (tooLarge) {
      String reason =
          "The snapshot takes %s bytes, too many for a record. Raise max.message.bytes of %s and restart, or shorten the offers or the tags."
              .formatted(value.length, topic);
      return new Rejected(snapshot, Cause.TOO_LARGE, reason);
    }
    return new Step.Decoded(snapshot, event);
  }

  private static boolean isOffer(TelemetryReading reading) {
    return reading.getOffer() != null || reading.getTag().equals(ReservedTags.OFFER);
  }

  private static boolean isForecast(TelemetryReading reading) {
    return reading.getForecast() != null || reading.getTag().equals(ReservedTags.FORECAST);
  }

  private static boolean isControl(TelemetryReading reading) {
    return reading.getControl() != null || reading.getTag().equals(ReservedTags.CONTROL);
  }

  private static List<Step> refuseForUnknownGrid(TelemetryReading reading, Input input) {
    String other = isForecast(reading) ? "forecast" : "control";
    String reason =
        "The %s is for the grid %s, whose snapshots are not assembled from telemetry. Correct its gridId, add --points, or put the %1$s in the snapshots."
            .formatted(isOffer(reading) ? "offer" : other, Messages.quote(reading.getGridId()));
    return List.of(new Rejected(input, Cause.UNKNOWN_GRID, reason));
  }

  /** A key in quotes is what Connect's JsonConverter makes of a string. */
  static boolean isKeyedBy(String gridId, byte @Nullable [] key) {
    return Arrays.equals(key, gridId.getBytes(UTF_8))
        || Arrays.equals(key, ('"' + gridId + '"').getBytes(UTF_8));
  }
}
