package org.deepopf.cli.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.loads.LoadFile;
import org.deepopf.engine.internal.loads.LoadRow;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.History;
import org.deepopf.export.internal.data.Range;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which loads to train on. */
final class TrainingLoadOptions {
  private static final double TRAINING_SHARE = 0.8;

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

  TrainingLoadOptions(Terminal terminal) {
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

  private History history(Path path, String gridId, Grid grid, Security security) {
    Instant from = testFrom == null ? null : time(testFrom);
    Settings settings = Settings.defaults().withMissingLoads(missingLoads);
    RecordedLoads recorded;
    try (Engine engine = Engines.withoutModel(grid, security, settings);
        LoadFile file = fileOptions.open(path)) {
      recorded = RecordedLoads.read(file, gridId, engine, terminal);
    }
    exit = recorded.exit();
    List<Snapshot> all =
        recorded.rows().stream()
            .sorted(Comparator.comparing(LoadRow.Read::time))
            .map(LoadRow.Read::snapshot)
            .toList();
    int earlier =
        from == null
            ? (int) (TRAINING_SHARE * all.size())
            : (int) recorded.rows().stream().filter(it -> it.time().isBefore(from)).count();
    if (earlier == 0 || earlier == all.size()) {
      throw new InputException(
          "%s leaves %d snapshots to train on and %d to test on. Give a longer history, or a --test-from within it."
              .formatted(path, earlier, all.size() - earlier));
    }
    if (all.stream().anyMatch(TrainingLoadOptions::changesTheGrid)) {
      terminal.note("Training takes only the loads of a history, not its outages and limits.");
    }
    return History.of(
        grid, all.subList(0, earlier), all.subList(earlier, all.size()), missingLoads);
  }

  private static boolean changesTheGrid(Snapshot it) {
    return it.branchesOut().size() + it.generatorsOut().size() + it.generatorLimits().size() > 0;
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
