package org.deepopf.cli.internal.options;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.grid.internal.text.DecimalMark;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a load file leaves open. */
public final class LoadFileOptions {
  /** The help text of a LOADS argument. */
  public static final String LOADS = "Snapshots as CSV or JSON Lines, or - for standard input.";

  private final Terminal terminal;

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

  public LoadFileOptions(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Opens a file, or standard input for "-". What is ignored in it is said on standard error. */
  public LoadFile open(Path file) {
    var format =
        new LoadFormat(
            zone(),
            choice("--date-order", dateOrder, LoadFormat.DateOrder.values()),
            choice("--repeated-hour", repeatedHour, LoadFormat.RepeatedHour.values()),
            decimalMark());
    return LoadFile.read(text(file), format, terminal::note);
  }

  /** Opens a file as text, or standard input for "-". */
  public TextInput text(Path file) {
    return file.toString().equals("-")
        ? TextInput.of("standard input", terminal.in(), encoding())
        : TextInput.open(file, encoding());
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
    throw OptionValues.invalid(
        option,
        text,
        Arrays.stream(choices)
            .map(LoadFileOptions::spelling)
            .collect(Collectors.joining(" or ", "Give ", ".")));
  }

  private static String spelling(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
