package org.deepopf.cli.internal.options;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.files.DataFile;
import org.deepopf.grid.internal.table.DecimalMark;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.schemas.TimedControl;
import org.deepopf.schemas.TimedForecast;
import org.deepopf.schemas.TimedOffer;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadFormat;
import org.deepopf.series.internal.loads.Rolling;
import org.deepopf.series.internal.tables.TableFormat;
import org.deepopf.series.internal.times.IntervalLengths;
import org.deepopf.series.internal.times.SpanTimes;
import org.deepopf.series.internal.times.TimeFormat;
import org.deepopf.series.internal.units.StorageFile;
import org.deepopf.stream.internal.telemetry.ControlFile;
import org.deepopf.stream.internal.telemetry.ForecastFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that settle what a load file leaves open. */
public final class LoadFileOptions {
  /** The help text of a LOADS argument. */
  public static final String LOADS = "Snapshots as CSV, .xlsx or JSON, or - for standard input.";

  private final Terminal terminal;
  private @Nullable TextInput opened;
  private @Nullable LoadFormat format;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times that name none, such as Europe/Berlin. Default: UTC.")
  private @Nullable String zone;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read 03/04/2026, where no date in the file settles it.")
  private @Nullable String dateOrder;

  @Option(
      names = "--repeated-hour",
      paramLabel = "first|second|in-order",
      description = "How to read the hour that comes twice when clocks go back.")
  private @Nullable String repeatedHour;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      description = "How to read 1,234 and 1.234, where no number in the file settles it.")
  private @Nullable String decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's code page, if not Unicode or windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--times-at",
      paramLabel = "start|end",
      description = "Which end of its interval a time or an hour names, where no heading says.")
  private @Nullable String mark;

  @Option(
      names = "--step",
      paramLabel = "SPAN",
      description =
          "The length of a period or an interval, such as 15m, where the file does not show it.")
  private @Nullable String step;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description =
          "The time of the first step, in a file that only counts them. Default: 1970-01-01.")
  private @Nullable String start;

  @Option(
      names = "--ignore-columns",
      paramLabel = "NAMES",
      description =
          "Columns to leave out, or names whose rows to leave out, with commas between. * stands"
              + " for all that is not understood.")
  private List<String> ignored = new ArrayList<>();

  @Mixin private SeriesOptions series = new SeriesOptions();
  @Mixin private TimeRangeOptions times = new TimeRangeOptions();

  public LoadFileOptions(Terminal terminal) {
    this.terminal = terminal;
  }

  /**
   * Opens a file, or standard input for "-". What is ignored in it is said on standard error.
   *
   * @param grid the grid whose names and regions the file may use, if one is known
   */
  public LoadFile open(Path file, @Nullable Grid grid) {
    format = series.format(table(), grid, times.range(), this::text, terminal::note);
    opened = text(file);
    return LoadFile.read(opened, format, terminal::note);
  }

  /**
   * Reads the times of the file that was last opened, in silence. It returns null for a pipe, which
   * can be read only once.
   */
  @Nullable IntervalLengths lengths(Path file, Duration fallback) {
    if (file.toString().equals("-") || !opened().isFile()) {
      return null;
    }
    LoadFormat loadsOnly = Objects.requireNonNull(format).withoutUnits();
    try (LoadFile rows = LoadFile.read(text(file), loadsOnly, note -> {})) {
      return Rolling.lengthsOf(rows, fallback);
    }
  }

  /** Reads a table of stores. */
  List<Storage> stores(Path file, Grid grid) {
    try (TextInput input = text(file)) {
      return StorageFile.read(input, grid, decimalMark(), terminal::note);
    }
  }

  /** Reads a file of offers with spans, or standard input for "-". */
  public List<TimedOffer> offers(Path file, NameIndex names) {
    try (TextInput input = text(file)) {
      return SeriesOptions.offers(input, names, table());
    }
  }

  /** Does the same for a file of forecasts. */
  public List<TimedForecast> forecasts(Path file, NameIndex names) {
    TableFormat format = table();
    try (TextInput input = text(file)) {
      return ForecastFile.read(
          input,
          names,
          (table, columns) -> new SpanTimes(table, columns, format.times())::at,
          format.decimalMark());
    }
  }

  /** Does the same for a file of controls. */
  public List<TimedControl> controls(Path file, @Nullable Grid grid) {
    TableFormat format = table();
    try (TextInput input = text(file)) {
      return ControlFile.read(
          input,
          grid,
          (table, columns) -> new SpanTimes(table, columns, format.times())::at,
          format.decimalMark());
    }
  }

  private TableFormat table() {
    var time =
        new TimeFormat(
            zone(),
            choice("--date-order", dateOrder, TimeFormat.DateOrder.values()),
            choice("--repeated-hour", repeatedHour, TimeFormat.RepeatedHour.values()),
            choice("--times-at", mark, TimeFormat.Mark.values()),
            step(),
            start == null ? Instant.EPOCH : OptionValues.time("--start", start));
    // A heading may itself have a comma in it.
    List<String> names =
        ignored.stream()
            .flatMap(it -> Stream.concat(Stream.of(it), Stream.of(it.split(",", -1))))
            .map(String::strip)
            .filter(it -> !it.isEmpty())
            .distinct()
            .toList();
    return new TableFormat(time, decimalMark(), names);
  }

  /** Returns the text of the file that was last opened, to see how far it has been read. */
  public TextInput opened() {
    return Objects.requireNonNull(opened);
  }

  /** Refuses the options that would change the snapshots of a file, where there is none. */
  public void refuseWithoutFile() {
    refuseTables();
    if (times.given()) {
      throw new InputException(
          "--from and --to choose from a file of loads. Give one, or leave them out.");
    }
  }

  /** Does the same, but for --from and --to. */
  public void refuseTables() {
    if (series.given()) {
      throw new InputException(
          "--loads-by, --shares and the tables of units go with a file of loads. Give one, or leave"
              + " them out.");
    }
  }

  public TimeRangeOptions times() {
    return times;
  }

  private @Nullable Duration step() {
    Duration span = step == null ? null : Durations.parse("--step", step);
    if (span != null && (span.toSeconds() < 1 || span.compareTo(Duration.ofDays(1)) > 0)) {
      throw OptionValues.invalid("--step", String.valueOf(step), "Give 1s to 1d.");
    }
    return span;
  }

  /** Opens a file as text, or standard input for "-". */
  private TextInput text(Path file) {
    return file.toString().equals("-")
        ? DataFile.of("standard input", terminal.in(), encoding())
        : DataFile.open(file, encoding());
  }

  public @Nullable DecimalMark decimalMark() {
    return choice("--decimal-mark", decimalMark, DecimalMark.values());
  }

  public ZoneId zone() {
    if (zone == null) {
      return ZoneOffset.UTC;
    }
    try {
      return ZoneId.of(zone);
    } catch (DateTimeException e) {
      throw OptionValues.invalid(
          "--zone", zone, "Give a name such as America/Chicago, or an offset such as +01:00.");
    }
  }

  private @Nullable Charset encoding() {
    if (encoding == null) {
      return null;
    }
    try {
      return Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw OptionValues.invalid(
          "--encoding", encoding, "Give a name such as windows-1251 or Shift_JIS.");
    }
  }

  private static <E extends Enum<E>> @Nullable E choice(
      String option, @Nullable String text, E[] choices) {
    if (text == null) {
      return null;
    }
    for (E choice : choices) {
      if (spelling(choice).equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw OptionValues.notOneOf(
        option, text, Arrays.stream(choices).map(LoadFileOptions::spelling).toList());
  }

  private static String spelling(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
