package org.deepopf.series.internal.loads;

import java.time.Instant;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.jspecify.annotations.Nullable;

/** A table with a snapshot in each row, and a column for each bus. */
final class WideRows implements RowReader {
  private final CsvTable table;
  private final LoadCells cells;

  WideRows(CsvTable table, LoadCells cells) {
    this.table = table;
    this.cells = cells;
  }

  @Override
  public LoadRow.@Nullable Read next(long position) {
    CsvRow row = cells.nextRow();
    if (row == null) {
      return null;
    }
    table.checkComplete(row);
    LoadColumns columns = cells.columns;
    Instant time = cells.time(row, cells.stamp(row));
    double[] loadMw = new double[columns.loads.length];
    for (int i = 0; i < loadMw.length; i++) {
      loadMw[i] = cells.loadMw(row, columns.loads[i]);
    }
    var snapshot =
        Snapshot.of(columns.busIds, loadMw)
            .withBranchesOut(cells.rowList(row, columns.branchesOut))
            .withGeneratorsOut(cells.rowList(row, columns.generatorsOut))
            .withBranchesIn(cells.rowList(row, columns.branchesIn))
            .withGeneratorsIn(cells.rowList(row, columns.generatorsIn));
    return cells.read(row, position, time, snapshot);
  }
}
