package org.deepopf.stream.internal.telemetry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvQuantities;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.grid.internal.table.DecimalMark;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.table.UnitOfMeasure;
import org.deepopf.grid.internal.table.UnitPhrases;
import org.deepopf.grid.internal.table.UnitPlaces;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/** What files of offers, forecasts and controls share: each row holds for a span of time. */
public final class SpanTable {
  private static final int MOST_ROWS = 1_000_000;
  private static final List<String> FROM = List.of("validfrom", "from");
  private static final List<String> UNTIL = List.of("validuntil", "until");
  private static final Pattern ZONE = Pattern.compile("(?i)[(\\[].*|utc$");

  private final CsvTable table;
  private final Moments times;
  private final int fromColumn;
  private final int untilColumn;
  private final CsvQuantities numbers;

  /** Reads the moment in a cell, or throws an error about that cell. */
  public interface Moments {
    Instant at(CsvRow row, int column);
  }

  /** Takes the columns of numbers, and a test for those that tell a row from a row of units. */
  SpanTable(
      CsvTable table,
      Map<Integer, Quantity> quantities,
      IntPredicate naming,
      BiFunction<CsvTable, List<Integer>, Moments> moments,
      @Nullable DecimalMark mark) {
    this.table = table;
    fromColumn = table.column(FROM, SpanTable::key);
    untilColumn = table.column(UNTIL, SpanTable::key);
    UnitPlaces units = UnitPlaces.of(table, naming);
    numbers = new CsvQuantities(table, quantities, units, mark, "--decimal-mark");
    units.refuseZone(table, fromColumn);
    units.refuseZone(table, untilColumn);
    times = moments.apply(table, List.of(fromColumn, untilColumn));
  }

  /**
   * Finds the header that has the span and some other columns. A file's lines are counted first,
   * since its rows could fill the heap before the limit is met.
   */
  static CsvTable open(TextInput input, String what, List<List<String>> others, String header) {
    CsvTable table =
        CsvTable.open(
            input,
            cells ->
                Stream.concat(Stream.of(FROM, UNTIL), others.stream())
                    .allMatch(it -> cells.stream().map(SpanTable::key).anyMatch(it::contains)),
            header);
    int[] lines = {0};
    if (input.isFile() && input.scanAhead(it -> !it.text().isBlank() && ++lines[0] > MOST_ROWS)) {
      throw Messages.inFile(input.name(), tooLong(what));
    }
    return table;
  }

  /** Returns a heading as it is compared: without its zone, or its unit unless that is all. */
  static String key(String heading) {
    String zoneless = CsvTable.key(ZONE.matcher(heading).replaceFirst(""));
    if (UnitOfMeasure.isOne(heading)) {
      return CsvTable.key(heading);
    }
    return FROM.contains(zoneless) || UNTIL.contains(zoneless)
        ? zoneless
        : UnitPhrases.key(heading);
  }

  /** Hands over each row, and returns how many there were. */
  int forEachRow(String what, Consumer<CsvRow> reader) {
    int rows = 0;
    for (CsvRow row = table.next(); row != null; row = table.next()) {
      if (++rows > MOST_ROWS) {
        throw table.rowError(row, tooLong(what));
      }
      // A row that was cut short must not pass for a withdrawal.
      table.checkComplete(row);
      reader.accept(row);
    }
    return rows;
  }

  /** Refuses a row that would add one more to so many things that the heap is full. */
  void checkRoom(CsvRow row, String what, int held, int bytesEach) {
    if (held >= Runtime.getRuntime().maxMemory() / bytesEach) {
      throw table.rowError(
          row,
          "this heap has room for %d %s. Split the file, or allow more, as in JAVA_OPTS=-Xmx1g."
              .formatted(held, what));
    }
  }

  List<Integer> timeColumns() {
    return List.of(fromColumn, untilColumn);
  }

  Instant from(CsvRow row) {
    return times.at(row, fromColumn);
  }

  Instant until(CsvRow row) {
    return times.at(row, untilColumn);
  }

  double number(CsvRow row, int column) {
    return numbers.number(row, column);
  }

  private static String tooLong(String what) {
    return "a file of " + what + " has at most " + MOST_ROWS + " rows. Split it.";
  }
}
