package org.deepopf.series.internal.tables;

import java.time.Instant;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.series.internal.times.Stamp;
import org.jspecify.annotations.Nullable;

/** A table with a time in each row, and a column for each subject. */
final class WideRows implements TableSamples {
  private static final Set<String> NO_VALUE = Set.of("", "-", "N/A", "n/e");

  private final CsvTable table;
  private final SeriesCells cells;

  /** Whether rows that all have one time would show that something else tells them apart. */
  private boolean watched;

  private @Nullable Stamp onlyTime;
  private int rowsAtOnlyTime;

  WideRows(SeriesCells cells) {
    this.table = cells.table;
    this.cells = cells;
    watched =
        cells.columns.snapshotId < 0
            && cells.columns.gridId < 0
            && cells.format.ignored().isEmpty();
    if (watched && table.input().isFile()) {
      table.scanAhead(row -> !watch(row));
      refuseOneTime();
      watched = false;
    }
  }

  /** Returns whether all rows so far have had one time. */
  private boolean watch(CsvRow row) {
    Stamp stamp = watched ? cells.stampOrNull(row) : null;
    if (stamp != null) {
      watched =
          (onlyTime == null || onlyTime.equals(stamp)) && !cells.times.reader().comesTwice(stamp);
      onlyTime = stamp;
      rowsAtOnlyTime = Math.min(2, rowsAtOnlyTime + 1);
    }
    return watched;
  }

  private void refuseOneTime() {
    if (watched && rowsAtOnlyTime > 1) {
      throw table.headingError(
          cells.times.column(),
          "all rows fall on one time, so their times of day seem to be lost. Add them. If one time"
              + " is meant, add a column snapshotId, or give --ignore-columns \"*\".");
    }
  }

  @Override
  public @Nullable Sample next() {
    CsvRow row = table.next();
    while (row != null && isPlaceholder(row)) {
      row = table.next();
    }
    if (row == null) {
      refuseOneTime();
      return null;
    }
    watch(row);
    Instant time = null;
    try {
      if (cells.stampOrNull(row) == null) {
        cells.check(row);
      }
      time = cells.times.instant(row, cells.times.stamp(row));
      cells.check(row);
      return new Sample(
          cells.id(row),
          cells.gridId(row),
          time,
          table.place(row),
          cells.columns.subjects,
          values(row),
          cells.switching(row),
          null);
    } catch (BadRowException e) {
      return Sample.spoilt(cells.id(row), time, table.place(row), e);
    }
  }

  private double[] values(CsvRow row) {
    int[] columns = cells.columns.values;
    int width = cells.about.measure() == Subjects.Measure.OFFER ? 2 : 1;
    double[] values = new double[width * columns.length];
    for (int i = 0; i < columns.length; i++) {
      values[width * i] = cells.upToMw(row);
      values[width * i + width - 1] = cells.value(row, columns[i]);
    }
    return values;
  }

  /** ENTSO-E lists the hour that the clocks skip, with no values. */
  private boolean isPlaceholder(CsvRow row) {
    if (IntStream.of(cells.columns.values).anyMatch(it -> !NO_VALUE.contains(row.cell(it)))) {
      return false;
    }
    Stamp stamp = cells.stampOrNull(row);
    return stamp != null && cells.times.reader().isSkipped(stamp);
  }
}
