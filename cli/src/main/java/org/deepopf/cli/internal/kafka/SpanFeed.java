package org.deepopf.cli.internal.kafka;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.deepopf.cli.internal.options.KafkaOptions;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.TopicOptions;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.kafka.EventPublisher;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.Preflight;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.telemetry.ReservedTags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Publishes a file's offers, forecasts or controls among a grid's readings. */
final class SpanFeed {
  private static final Set<String> OWN_OPTIONS =
      Set.of("--grid-id", "--model", "--zone", "--date-order", "--decimal-mark");

  private final Terminal terminal;
  private final LoadFileOptions format;
  private final Content content;

  /** What a file holds. */
  enum Content {
    OFFERS("--offers", "Offers"),
    FORECASTS("--forecast", "Forecasts"),
    CONTROLS("--controls", "Controls");

    private final String option;
    private final String title;

    Content(String option, String title) {
      this.option = option;
      this.title = title;
    }
  }

  /** Refuses the options of {@code feed} that apply to snapshots alone. */
  SpanFeed(Terminal terminal, CommandSpec feed, LoadFileOptions format, Content content) {
    this.content = content;
    this.terminal = terminal;
    this.format = format;
    Set<String> allowed = new HashSet<>(OWN_OPTIONS);
    allowed.add(content.option);
    feed.mixins().values().stream()
        .filter(
            it ->
                it.userObject() instanceof KafkaOptions || it.userObject() instanceof TopicOptions)
        .forEach(it -> allowed.addAll(it.optionsMap().keySet()));
    for (OptionSpec option : feed.commandLine().getParseResult().matchedOptions()) {
      if (!allowed.contains(option.longestName())) {
        throw new InputException(
            option.longestName() + " does not apply to " + content.option + ". Remove it.");
      }
    }
  }

  void send(
      Path file,
      @Nullable String gridId,
      @Nullable Grid grid,
      KafkaSettings kafka,
      TopicSettings topics) {
    if (gridId == null) {
      throw new InputException(
          "A file of %s names no grid. Add --grid-id ID."
              .formatted(content.title.toLowerCase(Locale.ROOT)));
    }
    List<TelemetryReading> readings = readings(file, gridId, grid);
    Preflight.check(kafka, terminal::note);
    topics.createMissing(kafka, List.of(Topics.TELEMETRY));
    try (var publisher =
        new EventPublisher<>(kafka, TelemetryReading.class, Topics.TELEMETRY, content.title)) {
      readings.forEach(it -> publisher.send(gridId, it));
    }
    terminal.note(content.title + " sent: " + readings.size() + ".");
    if (content == Content.CONTROLS) {
      terminal.note("If run refuses one, tail " + Topics.REJECTED + " --from-beginning says why.");
    }
  }

  private List<TelemetryReading> readings(Path file, String gridId, @Nullable Grid grid) {
    var names = new NameIndex(grid);
    Instant now = Instant.now();
    return switch (content) {
      case OFFERS ->
          format.offers(file, names).stream()
              .map(
                  it ->
                      new TelemetryReading(gridId, ReservedTags.OFFER, now, 0.0, Quality.GOOD, it))
              .toList();
      case FORECASTS ->
          format.forecasts(file, names).stream()
              .map(
                  it ->
                      new TelemetryReading(
                          gridId, ReservedTags.FORECAST, now, 0.0, Quality.GOOD, null, it, null))
              .toList();
      case CONTROLS ->
          format.controls(file, grid).stream()
              .map(
                  it ->
                      new TelemetryReading(
                          gridId, ReservedTags.CONTROL, now, 0.0, Quality.GOOD, null, null, it))
              .toList();
    };
  }
}
