package org.deepopf.series.internal.loads;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A table with one bus's load in each row. Rows that follow each other with the same time and ids
 * are one snapshot, and a bad row rejects the whole of it. A row whose time cannot be read belongs
 * to the snapshot that still lacks its bus.
 */
final class LongRows implements RowReader {
  private static final int MAX_BUSES = 250_000;
  private static final int REMEMBERED_SNAPSHOTS = 100_000;
  private static final int MAX_REMEMBERED_ID_CHARS = 64;

  private final CsvTable table;
  private final LoadCells cells;
  private final LoadColumns columns;
  private final Set<Key> recent = new LinkedHashSet<>();
  private @Nullable CsvRow held;
  private int previousBuses = -1;

  private record Key(Stamp stamp, String ids) {}

  LongRows(CsvTable table, LoadCells cells) {
    this.table = table;
    this.cells = cells;
    this.columns = cells.columns;
  }

  @Override
  public LoadRow.@Nullable Read next(long position) {
    CsvRow first = held == null ? cells.nextRow() : held;
    if (first == null) {
      return null;
    }
    var group = new Group();
    CsvRow row = first;
    while (row != null && group.take(row)) {
      row = cells.nextRow();
    }
    held = row;
    previousBuses = group.loadMw.size();
    if (position == 1 && row != null && group.loadMw.size() == 1) {
      refuseIfSortedByBus(first, row);
    }
    return group.finish(first, position);
  }

  private void refuseIfSortedByBus(CsvRow first, CsvRow second) {
    String time = cells.timeText(first);
    String bus = first.cell(columns.bus);
    if (second.cell(columns.bus).equals(bus)
        && table.input().isFile()
        && table.scanAhead(
            row -> cells.timeText(row).equals(time) && !row.cell(columns.bus).equals(bus))) {
      throw new InputException(
          table.place(second) + ": the rows are sorted by bus. Sort them by time.");
    }
  }

  private @Nullable Key keyOf(CsvRow row) {
    try {
      String ids = row.cell(columns.gridId) + "\n" + row.cell(columns.snapshotId);
      return new Key(cells.stamp(row), ids);
    } catch (BadRowException e) {
      return null; // Group.add reports it.
    }
  }

  /** The rows of one snapshot. */
  private final class Group {
    private final Map<Integer, Double> loadMw = new LinkedHashMap<>();
    private final Set<Integer> branchesOut = new LinkedHashSet<>();
    private final Set<Integer> generatorsOut = new LinkedHashSet<>();
    private final Set<Integer> branchesIn = new LinkedHashSet<>();
    private final Set<Integer> generatorsIn = new LinkedHashSet<>();
    private @Nullable Key key;
    private @Nullable BadRowException fault;

    /** Takes a row, unless it starts the next snapshot. */
    boolean take(CsvRow row) {
      Key rowKey = keyOf(row);
      int bus = LoadColumns.busOf(row.cell(columns.bus));
      boolean repeats = loadMw.containsKey(bus);
      boolean startsNext =
          (rowKey == null || key == null)
              ? repeats
              : !rowKey.equals(key) || (repeats && cells.times.comesTwice(rowKey.stamp()));
      // A row with neither time nor bus, such as a total, does not spoil a snapshot that is whole.
      boolean stray = key != null && rowKey == null && bus < 0 && loadMw.size() == previousBuses;
      if (startsNext || stray) {
        return false;
      }
      key = key == null ? rowKey : key;
      if (bus >= 0 && loadMw.put(bus, Double.NaN) == null && loadMw.size() > MAX_BUSES) {
        throw new InputException(
            table.place(row) + ": a snapshot has more than the limit of " + MAX_BUSES + " buses.");
      }
      try {
        add(row, bus, repeats);
      } catch (BadRowException e) {
        fault = fault == null ? e : fault;
      }
      return true;
    }

    private void add(CsvRow row, int bus, boolean repeats) {
      table.checkComplete(row);
      cells.stamp(row);
      if (bus < 0) {
        String text = Messages.quote(row.cell(columns.bus));
        throw table.cellError(row, columns.bus, text + " is not a bus number. Correct it.");
      }
      if (repeats) {
        throw table.cellError(
            row,
            columns.bus,
            "bus %d comes twice at this time. Remove one row or, if clocks went back, give --zone and --repeated-hour in-order."
                .formatted(bus));
      }
      loadMw.put(bus, cells.loadMw(row, columns.loads[0]));
      if (branchesOut.size() + generatorsOut.size() + branchesIn.size() + generatorsIn.size()
          > MAX_BUSES) {
        throw table.rowError(
            row, "a snapshot has more than the limit of " + MAX_BUSES + " outages.");
      }
      branchesOut.addAll(cells.rowList(row, columns.branchesOut));
      generatorsOut.addAll(cells.rowList(row, columns.generatorsOut));
      branchesIn.addAll(cells.rowList(row, columns.branchesIn));
      generatorsIn.addAll(cells.rowList(row, columns.generatorsIn));
    }

    LoadRow.Read finish(CsvRow first, long position) {
      Instant time = key == null ? null : cells.time(first, key.stamp());
      boolean again = key != null && !remember(key) && !cells.times.comesTwice(key.stamp());
      if (fault != null || time == null) {
        throw fault == null ? table.rowError(first, "there is no time.") : fault;
      }
      if (again) {
        throw table.cellError(
            first,
            columns.time,
            "this time came earlier in the file. Sort the rows by time or, if clocks went back,"
                + " give --zone and --repeated-hour in-order.");
      }
      var snapshot =
          Snapshot.of(
                  loadMw.keySet().stream().mapToInt(Integer::intValue).toArray(),
                  loadMw.values().stream().mapToDouble(Double::doubleValue).toArray())
              .withBranchesOut(List.copyOf(branchesOut))
              .withGeneratorsOut(List.copyOf(generatorsOut))
              .withBranchesIn(List.copyOf(branchesIn))
              .withGeneratorsIn(List.copyOf(generatorsIn));
      return cells.read(first, position, time, snapshot);
    }
  }

  /** Returns whether a snapshot is new, as far as bounded memory can tell. */
  private boolean remember(Key key) {
    if (recent.size() == REMEMBERED_SNAPSHOTS) {
      recent.remove(recent.iterator().next());
    }
    return key.ids().length() > MAX_REMEMBERED_ID_CHARS || recent.add(key);
  }
}
