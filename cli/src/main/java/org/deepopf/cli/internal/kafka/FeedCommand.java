package org.deepopf.cli.internal.kafka;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.deepopf.cli.internal.options.KafkaOptions;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.TopicOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.Topics;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.Preflight;
import org.deepopf.stream.internal.kafka.SnapshotPublisher;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Publishes a file's snapshots. */
@Command(
    name = "feed",
    description = {
      "Publishes a file's snapshots to load-snapshots, or its offers, forecasts or controls to"
          + " scada-telemetry.",
      "A row that cannot be read is named on standard error, and the others are sent."
    })
public final class FeedCommand implements Callable<Integer> {
  private static final long MAX_CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** What decides a snapshot's partition. */
  enum Key {
    GRID,
    SNAPSHOT
  }

  private final Terminal terminal;

  @Parameters(paramLabel = "LOADS", description = LoadFileOptions.LOADS)
  private Path file = Path.of("");

  @Option(
      names = "--grid-id",
      paramLabel = "ID",
      description = "The grid, as its bundle names it. Without it, each row must name its own.")
  private @Nullable String gridId;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Snapshots a second, such as 100 or 0.5. Default: as fast as possible.")
  private @Nullable String rate;

  @Option(
      names = "--key",
      paramLabel = "grid|snapshot",
      description =
          "grid (the default) keeps a grid in order; snapshot spreads it over partitions.")
  private Key key = Key.GRID;

  @Option(
      names = "--offers",
      description =
          "The file is a CSV of generator,validFrom,validUntil,upToMw,price, for the snapshots that"
              + " run assembles from telemetry. One bad row refuses it all.")
  private boolean offers;

  @Option(
      names = "--forecast",
      description = "The same, for a CSV of kind,id,validFrom,validUntil,mw.")
  private boolean forecast;

  @Option(
      names = "--controls",
      description =
          "The same, for a CSV of kind,id,validFrom,validUntil and each control's numbers: margins,"
              + " penalties, what is switched off, constraints and reserve offers.")
  private boolean controls;

  @Option(
      names = {"--case", "--model"},
      paramLabel = "CASE|DIR",
      description = "The grid's case or bundle, if the file uses its names, areas or zones.")
  private @Nullable Path gridFile;

  @Spec private @Nullable CommandSpec command;
  @Mixin private LoadFileOptions loadOptions;
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private TopicOptions topics = new TopicOptions();

  private long sent;
  private long rejected;
  private long dueNanos;

  public FeedCommand(Terminal terminal) {
    this.terminal = terminal;
    this.loadOptions = new LoadFileOptions(terminal);
  }

  @Override
  public Integer call() throws InterruptedException {
    Grid grid =
        gridFile == null
            ? null
            : Files.isDirectory(gridFile)
                ? Bundle.read(gridFile).grid()
                : CaseFile.readNetwork(gridFile).grid();
    if (offers || forecast || controls) {
      SpanFeed.Content other = forecast ? SpanFeed.Content.FORECASTS : SpanFeed.Content.CONTROLS;
      var feed =
          new SpanFeed(
              terminal,
              Objects.requireNonNull(command),
              loadOptions,
              offers ? SpanFeed.Content.OFFERS : other);
      feed.send(file, gridId, grid, kafka.settings(), topics.settings());
      return Exit.OK;
    }
    long periodNanos =
        rate == null
            ? 0
            : (long)
                (1e9
                    / OptionValues.number(
                        "--rate", rate, it -> it >= 1e-6, "Give snapshots a second, above 0."));
    KafkaSettings settings = kafka.settings();
    TopicSettings topicSettings = topics.settings();
    try (LoadFile rows = loadOptions.open(file, grid)) {
      Preflight.check(settings, terminal::note);
      topicSettings.createMissing(settings, List.of(Topics.SNAPSHOTS));
      try (var publisher = new SnapshotPublisher(settings)) {
        for (LoadRow row : rows) {
          if (row instanceof LoadRow.Read read) {
            publish(read, publisher, periodNanos);
          } else {
            reject(((LoadRow.Rejected) row).reason());
          }
        }
      }
    }
    terminal.note(
        "Snapshots sent: " + sent + (rejected == 0 ? "." : ". Rejected: " + rejected + "."));
    return rejected == 0 ? Exit.OK : Exit.REJECTED;
  }

  private void publish(LoadRow.Read row, SnapshotPublisher publisher, long periodNanos)
      throws InterruptedException {
    String grid = gridId == null ? row.gridId() : gridId;
    if (grid == null) {
      throw new InputException(row.place() + ": the snapshot names no grid. Add --grid-id ID.");
    }
    if (row.gridId() != null && !grid.equals(row.gridId())) {
      reject(
          "%s: the snapshot is for grid %s, not %s. Leave out --grid-id to send each to its own."
              .formatted(row.place(), Messages.quote(row.gridId()), Messages.quote(grid)));
      return;
    }
    awaitTurn(periodNanos);
    try {
      publisher.send(
          key == Key.GRID ? grid : grid + "/" + row.snapshotId(),
          Snapshots.toEvent(
              grid,
              row.snapshotId(),
              row.time(),
              row.snapshot(),
              row.stalePoints(),
              row.missingPoints()));
      sent++;
    } catch (InvalidEventException e) {
      reject(row.place() + ": " + e.getMessage());
    }
  }

  /** Keeps to a schedule, so that oversleeping is made up for, but a stall gives no burst. */
  private void awaitTurn(long periodNanos) throws InterruptedException {
    long now = System.nanoTime();
    dueNanos = sent == 0 ? now : Math.max(dueNanos + periodNanos, now - MAX_CATCH_UP_NANOS);
    TimeUnit.NANOSECONDS.sleep(dueNanos - now);
  }

  private void reject(String reason) {
    rejected++;
    terminal.note("Rejected: " + reason);
  }
}
