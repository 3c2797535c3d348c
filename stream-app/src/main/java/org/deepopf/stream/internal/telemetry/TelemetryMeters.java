package org.deepopf.stream.internal.telemetry;

import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.deepopf.grid.internal.messages.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One grid's counters and its alert. Their labels come from the settings, never from a record. */
final class TelemetryMeters {
  private static final Logger LOG = LoggerFactory.getLogger(TelemetryStage.class);
  private static final String PREFIX = "deepopf.telemetry.";

  /** What became of a reading. */
  enum Fate {
    GOOD,
    BAD,
    HEARTBEAT,
    LATE,
    AHEAD,
    UNKNOWN_TAG
  }

  /** What became of an offer, a forecast or a control. */
  enum SpanFate {
    ACCEPTED,
    LATE,
    /** It is kept, in a partition that has had no reading of its grid. */
    NO_READINGS,
    REJECTED
  }

  private final String gridId;
  private final Duration silenceAlert;
  private final boolean looksAhead;
  private final Clock clock;
  private final Map<Fate, Counter> readings = new EnumMap<>(Fate.class);
  private final Map<SpanFate, Counter> offers = new EnumMap<>(SpanFate.class);
  private final Map<SpanFate, Counter> forecasts = new EnumMap<>(SpanFate.class);
  private final Map<SpanFate, Counter> controls = new EnumMap<>(SpanFate.class);
  private final Counter published;
  private final Counter rejected;
  private final Counter skipped;
  private final Counter dropped;
  private final AtomicBoolean alerted = new AtomicBoolean();
  private final AtomicBoolean warnedOfOffers = new AtomicBoolean();
  private final AtomicBoolean warnedOfForecasts = new AtomicBoolean();
  private final AtomicBoolean warnedOfControls = new AtomicBoolean();
  private volatile long movedAtNanos;
  private volatile int unusable;
  private volatile int offeredUnits;
  private volatile int intervalsAhead;
  private volatile int controlsInForce;
  private volatile List<String> controlsLeftOut = List.of();
  private volatile List<String> lacks = List.of();
  private volatile List<String> ignoredStatuses = List.of();

  TelemetryMeters(MeterRegistry registry, String gridId, TelemetrySettings settings) {
    this.gridId = gridId;
    this.silenceAlert = settings.silenceAlert();
    this.looksAhead = settings.lookAhead().intervals() > 0;
    this.clock = registry.config().clock();
    this.movedAtNanos = clock.monotonicTime();
    for (Fate outcome : Fate.values()) {
      readings.put(outcome, readings(registry, gridId, outcome.name().toLowerCase(Locale.ROOT)));
    }
    for (SpanFate outcome : SpanFate.values()) {
      String name = outcome.name().toLowerCase(Locale.ROOT);
      offers.put(outcome, registry.counter(PREFIX + "offers", "grid", gridId, "outcome", name));
      forecasts.put(
          outcome, registry.counter(PREFIX + "forecasts", "grid", gridId, "outcome", name));
      controls.put(outcome, registry.counter(PREFIX + "controls", "grid", gridId, "outcome", name));
    }
    published = registry.counter(PREFIX + "scans", "grid", gridId, "outcome", "published");
    rejected = registry.counter(PREFIX + "scans", "grid", gridId, "outcome", "rejected");
    skipped = registry.counter(PREFIX + "scans", "grid", gridId, "outcome", "skipped");
    dropped = registry.counter(PREFIX + "misdated", "grid", gridId);
    gauge(registry, "unusable.points", () -> unusable);
    gauge(registry, "offered.units", () -> offeredUnits);
    gauge(registry, "intervals.ahead", () -> intervalsAhead);
    gauge(registry, "forecast.lacking", () -> lacks.isEmpty() ? 0 : 1);
    gauge(registry, "controls.in.force", () -> controlsInForce);
    gauge(registry, "controls.left.out", () -> controlsLeftOut.size());
    gauge(registry, "ignored.statuses", () -> ignoredStatuses.size());
    gauge(registry, "silence.seconds", () -> silence().toMillis() / 1000.0);
    gauge(registry, "silent", () -> silent() ? 1 : 0);
  }

  static Counter readings(MeterRegistry registry, String gridId, String outcome) {
    return registry.counter(PREFIX + "readings", "grid", gridId, "outcome", outcome);
  }

  void count(Fate outcome) {
    Objects.requireNonNull(readings.get(outcome)).increment();
  }

  void countOffer(SpanFate outcome) {
    Objects.requireNonNull(offers.get(outcome)).increment();
    warnOfNoReadings(outcome, "Offers", warnedOfOffers);
  }

  void countControl(SpanFate outcome) {
    Objects.requireNonNull(controls.get(outcome)).increment();
    warnOfNoReadings(outcome, "Controls", warnedOfControls);
  }

  private void warnOfNoReadings(SpanFate outcome, String what, AtomicBoolean warned) {
    if (outcome == SpanFate.NO_READINGS && !warned.getAndSet(true)) {
      LOG.warn(
          "{} of grid {} came in a partition that has had none of its readings. If readings are"
              + " being sent, give both senders the same key and partitioner, and send them again.",
          what,
          gridId);
    }
  }

  void countForecast(SpanFate outcome) {
    Objects.requireNonNull(forecasts.get(outcome)).increment();
    if (!looksAhead && !warnedOfForecasts.getAndSet(true)) {
      LOG.warn("Forecasts of grid {} are kept, and not used. Give --look-ahead.", gridId);
    }
  }

  void closed(Scan scan, Outlook outlook, boolean refused) {
    unusable = scan.unusable();
    offeredUnits = outlook.snapshot().getGeneratorOffers().size();
    intervalsAhead = outlook.snapshot().getAhead().size();
    if (!outlook.lacks().isEmpty() && !outlook.lacks().equals(lacks)) {
      LOG.warn(
          "Grid {} does not look ahead in full: {}. It plans {} later intervals. Check the"
              + " forecasts and their key, or shorten --look-ahead.",
          gridId,
          String.join(", and ", outlook.lacks()),
          intervalsAhead);
    }
    lacks = outlook.lacks();
    (refused ? rejected : published).increment();
    List<String> ignored = scan.ignoredStatuses();
    if (!ignored.isEmpty() && !ignored.equals(ignoredStatuses)) {
      LOG.warn(
          "The telemetry of grid {} has {} in service, which its bundle cannot bring in. The"
              + " snapshots leave that out. Train again, from a case with valid data for it and its"
              + " buses in service.",
          gridId,
          Messages.list(ignored));
    }
    ignoredStatuses = ignored;
  }

  void applied(ControlsInForce inForce) {
    controlsInForce = inForce.atScan();
    List<String> leftOut = inForce.leftOut();
    if (!leftOut.isEmpty() && !leftOut.equals(controlsLeftOut)) {
      LOG.warn(
          "The snapshots of grid {} leave out these controls, which do not fit the version now"
              + " served: {}. Send them again for this version, or withdraw them.",
          gridId,
          Messages.list(leftOut));
    }
    controlsLeftOut = leftOut;
  }

  void skipped(long scans) {
    skipped.increment((double) scans);
    LOG.info("The telemetry of grid {} goes on after a gap of {} scans.", gridId, scans);
  }

  void dropped(int entries) {
    dropped.increment(entries);
  }

  void clockMoved() {
    movedAtNanos = clock.monotonicTime();
    if (alerted.getAndSet(false)) {
      LOG.info("The telemetry of grid {} is flowing again.", gridId);
    }
  }

  /** Logs the alert, once for each silence. */
  void alertIfSilent() {
    if (silent() && !alerted.getAndSet(true)) {
      LOG.warn(
          "The telemetry of grid {} has been silent on this instance for {} s, so no scan closes."
              + " Check the feed, its heartbeat and its clock.",
          gridId,
          silence().toSeconds());
    }
  }

  private boolean silent() {
    return silence().compareTo(silenceAlert) > 0;
  }

  private Duration silence() {
    return Duration.ofNanos(clock.monotonicTime() - movedAtNanos);
  }

  private void gauge(MeterRegistry registry, String name, Supplier<Number> value) {
    Gauge.builder(PREFIX + name, value).tag("grid", gridId).register(registry);
  }
}
