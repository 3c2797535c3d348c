package org.deepopf.cli.internal.training;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.HistoryFile;
import org.deepopf.export.internal.data.LoadHistory;
import org.deepopf.export.internal.data.Range;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.series.internal.loads.LoadFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which loads to train on. */
public final class TrainingLoadOptions {

  private final Terminal terminal;
  private int exit = Exit.OK;

  @Option(
      names = "--range",
      paramLabel = "LO:HI",
      description =
          "Factors on each positive load, drawn independently. Default: 0.9:1.1, or 0.95:1.05"
              + " around a history.")
  private @Nullable String range;

  @Option(
      names = "--system-range",
      paramLabel = "LO:HI",
      description =
          "One more factor, on all loads together. Default: 0.5:1.1, a day; none if --range is"
              + " given; 0.95:1.05 around a history.")
  private @Nullable String systemRange;

  @Option(
      names = "--loads",
      paramLabel = "FILE",
      description = "A history to train around, as CSV or JSON Lines. Its latest part is the test.")
  private @Nullable Path loads;

  @Option(
      names = "--test-from",
      paramLabel = "TIME",
      description = "Where that part starts, such as 2017-10-01. Default: the latest fifth.")
  private @Nullable String testFrom;

  @Option(
      names = "--missing-loads",
      paramLabel = "reject|case|zero",
      description = "What to do when the history leaves out a bus with load. Default: reject.")
  private MissingLoads missingLoads = MissingLoads.REJECT;

  @Mixin private LoadFileOptions fileOptions;

  public TrainingLoadOptions(Terminal terminal) {
    this.terminal = terminal;
    fileOptions = new LoadFileOptions(terminal);
  }

  /** Returns the exit code that the history's rows call for. */
  int exit() {
    return exit;
  }

  TrainingLoads loads(String gridId, Grid grid, Security security) {
    Range perBus = range == null ? null : Range.parse(range);
    Range system = systemRange == null ? null : Range.parse(systemRange);
    if (loads != null) {
      return TrainingLoads.ofHistory(history(loads, gridId, grid, security), perBus, system);
    }
    if (testFrom != null) {
      throw new InputException("--test-from splits a history. Give one with --loads.");
    }
    return TrainingLoads.ofCase(grid, perBus, system);
  }

  private LoadHistory history(Path path, String gridId, Grid grid, Security security) {
    Instant from = testFrom == null ? null : time(testFrom);
    Settings settings = Settings.defaults().withMissingLoads(missingLoads);
    HistoryFile history;
    try (var dispatcher = Dispatcher.forGrid(grid, security, settings);
        LoadFile file = fileOptions.open(path)) {
      history = HistoryFile.read(path.toString(), file, gridId, dispatcher, terminal::note);
    }
    exit = history.rejectedRows() > 0 ? Exit.REJECTED : Exit.OK;
    LoadHistory split = history.split(from);
    if (history.changesTheGrid()) {
      terminal.note(
          "Training takes only the loads of a history, not its outages, limits and offers.");
    }
    return split;
  }

  private Instant time(String text) {
    try {
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDate.parse(text).atStartOfDay(fileOptions.zone()).toInstant();
    } catch (DateTimeParseException e) {
      throw OptionValues.invalid(
          "--test-from", text, "Give a date such as 2017-10-01, or 2017-10-01T06:00:00Z.");
    }
  }
}
