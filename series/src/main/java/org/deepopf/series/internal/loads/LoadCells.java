package org.deepopf.series.internal.loads;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.text.CsvNumbers;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/** Reads the cells that wide and long tables have in common. */
final class LoadCells {
  private static final Pattern CLOCK = Pattern.compile("\\d{1,2}:.*");
  private static final Pattern NAMES_A_ZONE =
      Pattern.compile(".*local.*|.*(?:time|stamp|date)(?!gmt)[a-z]{1,3}t|.*utc0*[1-9].*");
  private static final List<String> NO_LOAD = List.of("mw", "");
  private static final List<String> OTHER_UNITS = List.of("w", "kw", "gw", "kwh", "mwh", "pu");

  final LoadColumns columns;
  final TimeReader times;
  private final CsvTable table;
  private final CsvNumbers numbers;
  private boolean started;

  LoadCells(CsvTable table, LoadFormat format, Consumer<String> notes) {
    this.table = table;
    columns = new LoadColumns(table, notes);
    numbers = new CsvNumbers(table, columns.loads, format.decimalMark(), "--decimal-mark");
    times = new TimeReader(format, notes);
    String heading = table.headings().get(columns.time);
    if (format.zone().equals(ZoneOffset.UTC)
        && NAMES_A_ZONE.matcher(CsvTable.key(heading)).matches()) {
      notes.accept(
          "%s: under %s, times that name no zone are read as UTC. For another, give --zone."
              .formatted(table.input().name(), Messages.quote(heading)));
    }
  }

  /** Returns the next row, past a row of units under the header. */
  @Nullable CsvRow nextRow() {
    CsvRow row = table.next();
    if (started || row == null) {
      return row;
    }
    started = true;
    for (int column : columns.loads) {
      if (OTHER_UNITS.contains(CsvTable.key(row.cell(column)))) {
        throw new InputException(table.place(row, column) + ": loads must be in MW. Convert them.");
      }
    }
    boolean units =
        row.fault() == null
            && row.cells().stream().noneMatch(cell -> cell.chars().anyMatch(Character::isDigit))
            && IntStream.of(columns.loads)
                .allMatch(column -> NO_LOAD.contains(CsvTable.key(row.cell(column))));
    return units ? table.next() : row;
  }

  double loadMw(CsvRow row, int column) {
    return numbers.number(row, column);
  }

  /** Returns the time as it is written, with its date if that has a column of its own. */
  String timeText(CsvRow row) {
    String time = row.cell(columns.time);
    return columns.date >= 0 && CLOCK.matcher(time).matches()
        ? row.cell(columns.date) + " " + time
        : time;
  }

  Stamp stamp(CsvRow row) {
    try {
      return times.stamp(
          timeText(row),
          () -> table.place(row, columns.time),
          test -> table.scanAhead(later -> test.test(timeText(later))));
    } catch (DateTimeException e) {
      throw table.cellError(row, columns.time, String.valueOf(e.getMessage()));
    }
  }

  /** Returns the moment of a snapshot. Call it once for each, in file order. */
  Instant time(CsvRow row, Stamp stamp) {
    try {
      return times.instant(stamp, table.place(row));
    } catch (DateTimeException e) {
      throw table.cellError(row, columns.time, String.valueOf(e.getMessage()));
    }
  }

  List<Integer> rowList(CsvRow row, int column) {
    return column < 0 ? List.of() : CsvNumbers.rowList(table, row, column);
  }

  LoadRow.Read read(CsvRow row, long position, Instant time, Snapshot snapshot) {
    String snapshotId = row.cell(columns.snapshotId);
    String gridId = row.cell(columns.gridId);
    return new LoadRow.Read(
        snapshotId.isEmpty() ? Long.toString(position) : snapshotId,
        time,
        gridId.isEmpty() ? null : gridId,
        snapshot,
        table.place(row));
  }
}
